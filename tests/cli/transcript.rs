//! Markdown whose `console` blocks show commands with what they print.

use std::{fmt::Write, ops::Range};

use similar::TextDiff;

use crate::sandbox::Sandbox;

/// A fenced block.
pub struct Block<'p> {
    pub language: &'p str,
    /// What follows the language in the info string. Most blocks have none.
    pub path: &'p str,
    pub body: &'p str,
    /// Where the body is in the page.
    pub range: Range<usize>,
}

/// A `##` heading with the blocks below it. A page's first section has no heading.
#[derive(Default)]
pub struct Section<'p> {
    pub heading: Option<&'p str>,
    pub blocks: Vec<Block<'p>>,
}

/// Whether a transcript has the line `[exit N]` after a command that fails.
#[derive(Clone, Copy, PartialEq)]
pub enum ExitCodes {
    Shown,
    Hidden,
}

pub fn sections(page: &str) -> Result<Vec<Section<'_>>, String> {
    let mut sections = Vec::new();
    let mut section = Section::default();
    let mut lines = page.split_inclusive('\n');
    let mut offset = 0;
    while let Some(line) = lines.next() {
        offset += line.len();
        if let Some(heading) = line.strip_prefix("## ") {
            sections.push(section);
            section = Section { heading: Some(heading.trim()), blocks: Vec::new() };
        }
        if !line.trim_start().starts_with("```") {
            continue;
        }
        let Some(info) = line.strip_prefix("```") else {
            return Err(format!("the block {} must not be indented", line.trim()));
        };
        let info = info.trim_start_matches('`');
        let fence = &line[..line.len() - info.len()];
        let start = offset;
        let range = loop {
            let Some(inner) = lines.next() else {
                return Err(format!("the block {} is never closed", line.trim()));
            };
            offset += inner.len();
            if inner.trim_end() == fence {
                break start..offset - inner.len();
            }
        };
        let (language, path) = info.trim().split_once(' ').unwrap_or((info.trim(), ""));
        section.blocks.push(Block { language, path, body: &page[range.clone()], range });
    }
    sections.push(section);
    Ok(sections)
}

pub fn blocks(page: &str) -> Vec<Block<'_>> {
    sections(page).unwrap().into_iter().flat_map(|section| section.blocks).collect()
}

/// Runs the `$` lines of a `console` block, and gives the body that it should have.
pub fn replay(body: &str, sandbox: &Sandbox, exit_codes: ExitCodes) -> String {
    let folder = sandbox.folder().display().to_string();
    let mut transcript = String::new();
    for command in body.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let output = sandbox.shell(command);
        transcript += &format!("$ {command}\n");
        transcript += &visible(&output.stdout).replace(&folder, "⟨TMP⟩");
        match output.status.code() {
            None => transcript += "⟨killed⟩\n",
            Some(code) if code != 0 && exit_codes == ExitCodes::Shown => {
                transcript += &format!("[exit {code}]\n");
            }
            Some(_) => {}
        }
    }
    transcript
}

/// Output as whole lines of plain text. No two outputs look the same, since `⟨` is escaped too.
fn visible(output: &[u8]) -> String {
    let mut shown = String::new();
    for line in output.split_inclusive(|byte| *byte == b'\n') {
        let text = line.strip_suffix(b"\n").unwrap_or(line);
        let mut looks_like_markup =
            text.starts_with(b"$ ") || text.starts_with(b"[exit ") || text.starts_with(b"```");
        for chunk in text.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\r' => shown += "⟨CR⟩",
                    '\t' => shown += "⟨TAB⟩",
                    '\x1b' => shown += "⟨ESC⟩",
                    _ if looks_like_markup || character == '⟨' || is_invisible(character) => {
                        write!(shown, "⟨U+{:04X}⟩", u32::from(character)).unwrap();
                    }
                    _ => shown.push(character),
                }
                looks_like_markup = false;
            }
            for byte in chunk.invalid() {
                write!(shown, "⟨0x{byte:02X}⟩").unwrap();
            }
        }
        if !line.ends_with(b"\n") {
            shown += "⟨no newline⟩";
        }
        shown.push('\n');
    }
    shown
}

/// Controls, and the marks for width, direction and byte order.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

pub fn diff(expected: &str, actual: &str) -> String {
    TextDiff::from_lines(expected, actual).unified_diff().header("expected", "actual").to_string()
}

pub fn is_updating() -> bool {
    std::env::var_os("UPDATE").is_some()
}

#[test]
fn output_is_shown_without_ambiguity() {
    assert_eq!(visible(b""), "");
    assert_eq!(visible(b"a\r\n\n\t\x1b\0\xe9"), "a⟨CR⟩\n\n⟨TAB⟩⟨ESC⟩⟨U+0000⟩⟨0xE9⟩⟨no newline⟩\n");
    assert_eq!(visible("é\u{feff}⟨CR⟩\n".as_bytes()), "é⟨U+FEFF⟩⟨U+27E8⟩CR⟩\n");
    assert_eq!(visible(b"$ a\n[exit 1]\n```\n"), "⟨U+0024⟩ a\n⟨U+005B⟩exit 1]\n⟨U+0060⟩``\n");
}
