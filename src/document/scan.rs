//! The readers' inner loops. Strings, cells and indentation are read a block at a time.

use wide::u8x16;

const BLOCK: usize = 16;

/// The offset of the next byte at which to stop, or of the end. `stops` gives a bit for each.
#[inline(always)]
fn next_stop(bytes: &[u8], mut at: usize, stops: impl Fn(u8x16) -> u32) -> usize {
    while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk::<BLOCK>) {
        let stops = stops(u8x16::from_array(*block));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += BLOCK;
    }
    bytes.len().min(at + stops(last_block(bytes, at)).trailing_zeros() as usize)
}

/// The last few bytes, and zeros after them.
#[inline(never)]
fn last_block(bytes: &[u8], at: usize) -> u8x16 {
    let (rest, mut block) = (bytes.get(at..).unwrap_or_default(), [0; BLOCK]);
    block[..rest.len()].copy_from_slice(rest);
    u8x16::from_array(block)
}

/// The offset of the next quote, backslash or control character, or of the end.
#[inline(always)]
pub fn past_plain_text(bytes: &[u8], at: usize, quote: u8) -> usize {
    next_stop(bytes, at, |block| {
        let controls = block.min(u8x16::splat(0x1F)).simd_eq(block);
        let marks = block.simd_eq(u8x16::splat(quote)) | block.simd_eq(u8x16::splat(b'\\'));
        (controls | marks).to_bitmask()
    })
}

#[inline(always)]
pub fn past_spaces(bytes: &[u8], at: usize) -> usize {
    next_stop(bytes, at, |block| block.simd_eq(u8x16::splat(b' ')).to_bitmask() ^ 0xFFFF)
}

/// The offset of the next separator or line ending, or of the end.
#[inline(always)]
pub fn past_bare_cell(bytes: &[u8], at: usize, separator: u8) -> usize {
    next_stop(bytes, at, |block| {
        let is = |byte| block.simd_eq(u8x16::splat(byte));
        (is(separator) | is(b'\n') | is(b'\r')).to_bitmask()
    })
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
