//! JSON scalars, which are the same in every style.

use std::fmt::Write;

use crate::document::Node;

#[inline]
pub fn write_scalar(node: Node<'_>, out: &mut String) {
    match node.token() {
        Some(token) => out.push_str(token),
        None => write_string(node.text(), out),
    }
}

/// With only the escapes that JSON demands.
pub fn write_string(text: &str, out: &mut String) {
    out.push('"');
    let mut rest = text;
    while let Some(at) = next_escaped(rest.as_bytes()) {
        out.push_str(&rest[..at]);
        let byte = rest.as_bytes()[at];
        match b"\"\\\x08\x0C\n\r\t".iter().position(|short| *short == byte) {
            Some(short) => out.extend(['\\', char::from(b"\"\\bfnrt"[short])]),
            None => _ = write!(out, "\\u{byte:04x}"),
        }
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
    out.push('"');
}

#[inline]
fn next_escaped(bytes: &[u8]) -> Option<usize> {
    const IS_ESCAPED: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = byte < 0x20 || byte == b'"' as usize || byte == b'\\' as usize;
            byte += 1;
        }
        table
    };
    bytes.iter().position(|&byte| IS_ESCAPED[usize::from(byte)])
}
