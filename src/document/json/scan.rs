//! The parser's inner loops. Strings and indentation are read a block at a time.

const BLOCK: usize = 16;

/// The offset of the next byte at which to stop, or of the end.
#[inline(always)]
fn next_stop(bytes: &[u8], mut at: usize, is_stop: impl Fn(u8) -> bool) -> usize {
    while let Some(block) = bytes.get(at..at + BLOCK) {
        // Without a branch for each byte, the compiler makes vector instructions of this.
        let mut marks = [0; BLOCK];
        for (mark, &byte) in marks.iter_mut().zip(block) {
            *mark = if is_stop(byte) { u8::MAX } else { 0 };
        }
        let marks = u128::from_le_bytes(marks);
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / 8;
        }
        at += BLOCK;
    }
    while bytes.get(at).is_some_and(|&byte| !is_stop(byte)) {
        at += 1;
    }
    at
}

/// The offset of the next quote, backslash or control character, or of the end.
#[inline(always)]
pub fn past_plain_text(bytes: &[u8], at: usize, quote: u8) -> usize {
    next_stop(bytes, at, |byte| (byte == quote) | (byte == b'\\') | (byte < b' '))
}

#[inline(always)]
pub fn past_spaces(bytes: &[u8], at: usize) -> usize {
    next_stop(bytes, at, |byte| byte != b' ')
}

/// The end of the JSON number that starts at `at`, if there is one.
#[inline]
pub fn past_number(bytes: &[u8], mut at: usize) -> Option<usize> {
    let past_digits = |start: usize| {
        let digits = bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (digits > 0).then_some(start + digits)
    };
    at += usize::from(bytes.get(at) == Some(&b'-'));
    let whole = at;
    at = past_digits(at)?;
    if bytes[whole] == b'0' && at > whole + 1 {
        return None;
    }
    if bytes.get(at) == Some(&b'.') {
        at = past_digits(at + 1)?;
    }
    if let Some(b'e' | b'E') = bytes.get(at) {
        at = past_digits(at + 1 + usize::from(matches!(bytes.get(at + 1), Some(b'+' | b'-'))))?;
    }
    Some(at)
}
