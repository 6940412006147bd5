//! One file of a run, read as chunks of text: the whole of it, or runs of lines.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{Workspace, project::Project};
use crate::{
    canonical::{Cells, TypedRow},
    diagnostic::{Diagnostic, Finding, Locator},
    document::{self, Document, Format, Node, Parsed, Table, encoding::Decoder, input},
    paths,
    schema::Schema,
};

/// The result of work on a chunk, or why the chunk could not be read.
pub type Decoded<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone)]
pub struct Input {
    /// As the user wrote it. For standard input, the name that stands for it.
    pub path: PathBuf,
    pub absolute: PathBuf,
    pub is_stdin: bool,
    pub(super) known: input::Known,
    pub project: Arc<Project>,
}

impl Input {
    pub fn name(&self) -> Cow<'_, str> {
        paths::as_given(&self.path)
    }

    pub fn folder(&self) -> &Path {
        self.absolute.parent().unwrap_or(&self.absolute)
    }

    /// Whether `unique` or `references` is about this file. Standard input cannot be read twice.
    pub fn has_relations(&self) -> bool {
        !self.is_stdin && !self.project.config.selections_for(&self.absolute).is_empty()
    }

    pub(super) fn open(&self) -> io::Result<Box<dyn Read + Send>> {
        Ok(if self.is_stdin { Box::new(io::stdin()) } else { Box::new(File::open(&self.path)?) })
    }
}

/// Whole documents of one input.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub input: &'a Input,
    pub text: &'a str,
    pub format: Format,
    pub decoder: Decoder,
    pub first_line: usize,
    /// Whether `text` had to be converted to UTF-8.
    pub is_converted: bool,
    /// The header, for rows of a table.
    pub table: Option<&'a Table>,
}

impl<'a> Chunk<'a> {
    pub fn each_document(&self, visit: impl FnMut(Parsed<&Document<'a>>)) {
        match self.table {
            Some(table) => {
                table.read_each(self.text, if self.first_line == 1 { table.body } else { 0 }, visit)
            }
            None => document::read_each(self.text, self.format, visit),
        }
    }

    /// A row with the types that a schema gives its cells. Absent unless this is a table.
    pub fn typed<'r>(&self, row: Node<'r>, schema: &Schema) -> Option<TypedRow<'r>> {
        let has_semicolons = self.table?.separator == b';';
        Some(
            Cells {
                graph: schema.graph(),
                separator: self.input.project.assumptions.separator,
                has_semicolons,
            }
            .typed(row),
        )
    }

    /// What was skipped above or among a table's rows.
    pub fn notice(&self) -> Option<Finding> {
        self.table.filter(|_| self.first_line == 1)?.notice.clone()
    }

    pub fn locator(&self) -> Locator<'a> {
        Locator::new(self.input.name(), self.text).starting_at(self.first_line)
    }

    fn has_mark(&self) -> bool {
        self.first_line == 1 && self.decoder.mark > 0
    }

    /// Whether the file holds `text` and nothing else here.
    pub fn is_plain_utf8(&self) -> bool {
        !self.is_converted && !self.has_mark()
    }

    /// The chunk with its byte-order mark, unless it is stored in another encoding.
    pub fn as_stored(&self) -> Option<String> {
        (!self.is_converted)
            .then(|| [if self.has_mark() { "\u{FEFF}" } else { "" }, self.text].concat())
    }

    /// Decodes `bytes` into a chunk like this one.
    pub(super) fn with_bytes<T>(
        self,
        bytes: &[u8],
        work: impl FnOnce(Chunk<'_>) -> T,
    ) -> Decoded<T> {
        match self.decoder.decode(bytes) {
            Ok(text) => {
                Ok(work(Chunk { text: &text, is_converted: matches!(text, Cow::Owned(_)), ..self }))
            }
            Err(bad) => {
                Err(Chunk { text: &bad.text, ..self }.locator().locate(*bad.finding).into())
            }
        }
    }
}

impl Workspace {
    pub fn format_of(&self, input: &Input) -> Format {
        self.options.format.unwrap_or_else(|| Format::of(&input.absolute))
    }

    /// Does `work` on each chunk, perhaps in parallel, and hands the results to `gather` in order.
    /// What cannot be read or decoded arrives there as a diagnostic. `buffer` is for reuse.
    pub fn read<T: Send>(
        &self,
        input: &Input,
        buffer: &mut Vec<u8>,
        work: impl Fn(Chunk<'_>) -> T + Sync,
        mut gather: impl FnMut(Decoded<T>),
    ) {
        let format = self.format_of(input);
        let read = if format.has_records() {
            self.read_lines(input, &work, &mut gather)
        } else {
            read_whole(input, buffer).map(|()| {
                let decoder = Decoder::detect(buffer, self.options.encoding);
                let blank = Chunk {
                    input,
                    text: "",
                    format,
                    decoder,
                    first_line: 1,
                    is_converted: false,
                    table: None,
                };
                gather(blank.with_bytes(&buffer[decoder.mark..], &work));
            })
        };
        if let Err(error) = read {
            gather(Err(input::unreadable(&input.name(), &error).into()));
        }
    }
}

fn read_whole(input: &Input, buffer: &mut Vec<u8>) -> io::Result<()> {
    buffer.clear();
    if input.is_stdin {
        input::read_rest(io::stdin(), buffer)
    } else {
        input::read_file(&input.path, input.known, buffer)
    }
}
