//! The text that is analysed at a time: a whole file, or a run of its records.

use std::{borrow::Cow, path::Path};

use super::request::{Request, Task};
use crate::{
    diagnostic::{Diagnostic, Finding, Locator},
    document::{self, Document, Format, Parsed, Table, encoding::Decoder},
    memory,
};

/// Whole documents of one file, decoded.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    /// What reports call the file.
    pub name: &'a str,
    /// What a path in a document is relative to.
    pub folder: &'a Path,
    pub text: &'a str,
    pub format: Format,
    pub decoder: Decoder,
    pub first_line: usize,
    pub is_last: bool,
    /// What `text` was decoded from.
    pub bytes: &'a [u8],
    /// Whether `text` had to be converted to UTF-8.
    pub is_converted: bool,
    /// The header, for rows of a table.
    pub table: Option<&'a Table>,
}

impl<'a> Chunk<'a> {
    /// A whole text that was UTF-8 all along.
    pub fn new(name: &'a str, folder: &'a Path, text: &'a str, format: Format) -> Self {
        let decoder = Decoder::detect(&[], None);
        Self {
            name,
            folder,
            text,
            format,
            decoder,
            first_line: 1,
            is_last: true,
            bytes: text.as_bytes(),
            is_converted: false,
            table: None,
        }
    }

    /// Decodes `bytes` into a chunk like this one, and does `work` on that.
    pub fn with_bytes<T>(
        self,
        bytes: &[u8],
        work: impl FnOnce(Chunk<'_>) -> T,
    ) -> Result<T, Box<Diagnostic>> {
        memory::note_text(self.name, bytes.len());
        match self.decoder.decode(bytes) {
            Ok(text) => Ok(work(Chunk {
                text: &text,
                bytes,
                is_converted: matches!(text, Cow::Owned(_)),
                ..self
            })),
            Err(bad) => {
                Err(Chunk { text: &bad.text, ..self }.locator().locate(*bad.finding).into())
            }
        }
    }

    /// Gives the warnings that belong to no one document.
    pub(super) fn each_document(&self, visit: impl FnMut(Parsed<&Document<'a>>)) -> Vec<Finding> {
        let Some(table) = self.table else {
            document::read_each(self.text, self.format, visit);
            return Vec::new();
        };
        let start = if self.first_line == 1 { table.body } else { 0 };
        table.read_each(self.text, start.min(self.text.len()), visit)
    }

    /// What is said once of the whole file: its encoding, and what a table skipped.
    pub(super) fn notices(&self, request: &Request<'_>) -> Vec<Finding> {
        let mut notices = Vec::new();
        if self.first_line > 1 {
            return notices;
        }
        if request.task == Task::Check
            && let Some(warning) = self.decoder.warning()
        {
            notices.push(Finding {
                fixable: self.format.can_be_formatted() && !request.layout.is_kept(),
                ..warning
            });
        }
        notices.extend(self.table.into_iter().flat_map(|table| table.notices.clone()));
        notices
    }

    pub fn locator(&self) -> Locator<'a> {
        let locator = Locator::new(self.name, self.text).starting_at(self.first_line);
        if self.format == Format::JsonLines { locator.by_line_feeds() } else { locator }
    }

    pub fn locate(&self, findings: Vec<Finding>) -> impl Iterator<Item = Diagnostic> + use<'a> {
        let locator = self.locator();
        let in_header = Locator::new(self.name, self.table.map_or("", |table| &table.start));
        findings.into_iter().map(move |finding| {
            if finding.is_in_header { in_header.locate(finding) } else { locator.locate(finding) }
        })
    }

    fn has_mark(&self) -> bool {
        self.first_line == 1 && self.decoder.mark > 0
    }

    /// Whether the file holds `text` and nothing else here.
    pub fn is_plain_utf8(&self) -> bool {
        !self.is_converted && !self.has_mark()
    }

    /// The byte-order mark that stands before `text`, as a character.
    pub fn mark(&self) -> &'static str {
        if self.has_mark() { "\u{FEFF}" } else { "" }
    }

    /// Another text for this chunk, as its file stores text. Absent if that would lose anything.
    pub fn encoded(&self, text: &str) -> Option<Vec<u8>> {
        let marked = [self.mark(), text].concat();
        if !self.is_converted {
            return Some(marked.into_bytes());
        }
        // Some encodings have two ways to write a character.
        if self.decoder.encode(self.text)? != self.bytes {
            return None;
        }
        self.decoder.encode(&marked)
    }
}
