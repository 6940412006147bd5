//! The files that `fmt` would change: as a list, or as a patch.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::Paint;
use crate::{diagnostic::wording, workspace::Change};

/// A file that has no patch gets a line that `git apply` skips.
pub fn write(
    changes: &[Change],
    paint: Paint,
    is_terminal: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    changes.iter().try_for_each(|change| match &change.patch {
        Some(patch) => write_patch(patch, paint, is_terminal, out),
        None => {
            writeln!(out, "Would change: {}", paint.bold(wording::printable(change.file.clone())))
        }
    })
}

/// A patch must be exact for a program, and harmless for a terminal.
pub fn write_patch(
    patch: &str,
    paint: Paint,
    is_terminal: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if paint == Paint::Plain && !is_terminal {
        return out.write_all(patch.as_bytes());
    }
    for (index, line) in patch.lines().enumerate() {
        let style = match line.bytes().next() {
            _ if index < 2 => Style::new().bold(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        let harmless: Vec<String> =
            line.split('\t').map(|part| wording::printable(part.to_owned())).collect();
        writeln!(out, "{}", paint.with(style, harmless.join("\t")))?;
    }
    Ok(())
}
