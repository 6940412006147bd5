//! YAML that a reader of version 1.1 or 1.2 takes for the same values.

use std::fmt::Write;

use crate::document::{Kind, Node};

/// Beyond this a key needs a `?` in front.
const LONGEST_PLAIN_KEY: usize = 1000;

pub fn write(root: Node<'_>, out: &mut String) {
    block(root, 0, out);
}

/// Writes a value from where the cursor stands, which is in column `indent` if it is a container.
fn block(node: Node<'_>, indent: usize, out: &mut String) {
    if node.len() == 0 {
        scalar(node, indent, out);
        return out.push('\n');
    }
    let pad = |out: &mut String, width: usize| out.extend(std::iter::repeat_n(' ', width));
    for (position, item) in node.items().enumerate() {
        pad(out, if position == 0 { 0 } else { indent });
        out.push_str("- ");
        block(item, indent + 2, out);
    }
    for (position, member) in node.members().enumerate() {
        pad(out, if position == 0 { 0 } else { indent });
        let start = out.len();
        string(member.name(), out);
        if out.len() - start > LONGEST_PLAIN_KEY {
            out.insert_str(start, "? ");
            out.push('\n');
            pad(out, indent);
        }
        out.push_str(if member.value.len() == 0 { ": " } else { ":\n" });
        pad(out, if member.value.len() == 0 { 0 } else { indent + 2 });
        block(member.value, indent + 2, out);
    }
}

fn scalar(node: Node<'_>, indent: usize, out: &mut String) {
    let text = node.text();
    match (node.kind(), text) {
        (Kind::Array, _) => out.push_str("[]"),
        (Kind::Object, _) => out.push_str("{}"),
        (Kind::String, _) if indent > 0 && suits_a_block(text) => {
            out.push_str(if text.ends_with('\n') { "|" } else { "|-" });
            text.lines().for_each(|line| {
                _ = write!(
                    out,
                    "\n{:width$}{line}",
                    "",
                    width = if line.is_empty() { 0 } else { indent }
                )
            });
        }
        (Kind::String, _) => string(text, out),
        (Kind::Number, "inf" | "-inf" | "nan") => {
            out.push_str(&text.replace("inf", ".inf").replace("nan", ".nan"))
        }
        // Version 1.1 wants a point and a signed exponent. The tag decides it with the same digits.
        (Kind::Number, _)
            if text.split_once(['e', 'E']).is_some_and(|(digits, power)| {
                !digits.contains('.') || !power.starts_with(['+', '-'])
            }) =>
        {
            out.extend(["!!float ", text]);
        }
        _ => out.push_str(text),
    }
}

fn needs_escape(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

fn suits_a_block(text: &str) -> bool {
    text.trim_end().contains('\n')
        && !text.starts_with(char::is_whitespace)
        && !text.ends_with("\n\n")
        && !text.contains(|character| character != '\n' && needs_escape(character))
        && text.lines().all(|line| !line.ends_with(' '))
}

fn string(text: &str, out: &mut String) {
    if is_plain(text) { out.push_str(text) } else { quoted(text, out) }
}

/// Whether a text surely needs no quotes, outside brackets.
pub fn is_plain(text: &str) -> bool {
    const WORDS: [&str; 9] = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"];
    text.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '/' | '$'))
        && !text.ends_with(|last: char| last == ':' || last.is_whitespace())
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(needs_escape)
        && !WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// In double quotes, with escapes that YAML and TOML share.
pub fn quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(character) => _ = write!(out, "\\u{:04X}", character as u32),
            _ => out.push(character),
        }
    }
    out.push('"');
}
