//! One file of a run, read as chunks of text: the whole of it, or runs of lines.

use std::{
    borrow::Cow,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Workspace, config::Content, project::Project, settings::FileSettings, tables::detect_table,
};
use crate::{
    analysis::{Chunk, Request, Task},
    choice::Choice,
    diagnostic::{Diagnostic, Levels},
    disk::{self, Known},
    document::{Format, encoding::Decoder},
    paths,
};

/// The result of work on a chunk, or why the chunk could not be read.
pub type Decoded<T> = Result<T, Box<Diagnostic>>;

/// A file to work on, or standard input, with what is configured for it.
#[derive(Clone)]
pub struct Input {
    /// As the user wrote it. For standard input, the name that stands for it.
    pub path: PathBuf,
    pub absolute: PathBuf,
    pub is_stdin: bool,
    pub(super) known: Known,
    pub project: Arc<Project>,
    pub settings: Arc<FileSettings>,
}

impl Input {
    pub fn name(&self) -> Cow<'_, str> {
        paths::as_given(&self.path)
    }

    pub fn folder(&self) -> &Path {
        self.absolute.parent().unwrap_or(&self.absolute)
    }

    /// Whether the file counts by its path alone, and is not read.
    pub fn is_opaque(&self) -> bool {
        self.settings.content == Some(Content::Anything)
    }

    /// Whether the config says the same of both.
    pub(super) fn is_set_like(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|input| {
            (&input.settings.entries, input.settings.schema.as_ref().map(|schema| &schema.address))
        });
        Arc::ptr_eq(&self.project, &other.project) && own == others
    }

    pub fn levels(&self) -> &Levels {
        &self.settings.levels
    }

    /// Does `work` on a chunk that has another text than `chunk`, which is a whole table if it is one.
    pub fn with_text<T>(
        &self,
        chunk: &Chunk<'_>,
        text: &str,
        work: impl FnOnce(Chunk<'_>) -> T,
    ) -> Decoded<T> {
        let chunk = Chunk { text, ..*chunk };
        if !chunk.format.is_table() {
            return Ok(work(chunk));
        }
        let table = detect_table(self, chunk)?;
        Ok(work(Chunk { table: Some(&table), ..chunk }))
    }

    /// A task, with this file's settings.
    pub fn request(&self, task: Task) -> Request<'_> {
        Request {
            task,
            values: self.settings.values(),
            layout: self.settings.layout,
            levels: self.levels(),
        }
    }

    /// The selections of `unique` and `references` that take this file. Standard input is in none,
    /// since it cannot be read twice.
    pub fn selections(&self) -> Vec<usize> {
        if self.is_stdin {
            return Vec::new();
        }
        self.project.config.relations.selections_for(&self.settings.entries)
    }

    /// Whether a file of this name would be in a selection, and this is standard input.
    pub fn is_spared_relations(&self) -> bool {
        let relations = &self.project.config.relations;
        self.is_stdin && !relations.selections_for(&self.settings.entries).is_empty()
    }
}

impl Workspace {
    pub fn format_of(&self, input: &Input) -> Format {
        if let Some(Content::Data(format)) = input.settings.content {
            return format;
        }
        let by_name = Format::of(&input.absolute);
        if by_name != Format::Json || self.options.catalog.is_none() {
            return by_name;
        }
        self.cataloged_format(input).unwrap_or(by_name)
    }

    /// Does `work` on each chunk, perhaps in parallel, and hands the results to `gather` in order.
    /// What cannot be read or decoded arrives there as a diagnostic. `buffer` is for reuse.
    pub fn read<T: Send>(
        &self,
        input: &Input,
        buffer: &mut Vec<u8>,
        work: impl Fn(Chunk<'_>) -> T + Sync,
        gather: impl FnMut(Decoded<T>),
    ) {
        self.read_chunks(input, buffer, Format::has_records, work, gather);
    }

    /// As [`Workspace::read`], but a table is one chunk, since an edit may change its header.
    pub fn read_to_edit<T: Send>(
        &self,
        input: &Input,
        buffer: &mut Vec<u8>,
        work: impl Fn(Chunk<'_>) -> T + Sync,
        gather: impl FnMut(Decoded<T>),
    ) {
        self.read_chunks(input, buffer, |format| format == Format::JsonLines, work, gather);
    }

    /// Does `work` on the whole of a file, on this thread alone.
    pub fn read_alone<T>(&self, input: &Input, work: impl FnOnce(Chunk<'_>) -> T) -> Decoded<T> {
        let name = input.name();
        self.read_whole(input, self.blank_chunk(input, &name), &mut Vec::new(), work)
    }

    fn read_chunks<T: Send>(
        &self,
        input: &Input,
        buffer: &mut Vec<u8>,
        is_streamed: fn(Format) -> bool,
        work: impl Fn(Chunk<'_>) -> T + Sync,
        mut gather: impl FnMut(Decoded<T>),
    ) {
        let name = input.name();
        let blank = self.blank_chunk(input, &name);
        if !is_streamed(blank.format) {
            gather(self.read_whole(input, blank, buffer, work));
        } else if let Err(error) = self.read_lines(input, blank, &work, &mut gather) {
            gather(Err(disk::unreadable(&name, &error).into()));
        }
    }

    fn blank_chunk<'a>(&self, input: &'a Input, name: &'a str) -> Chunk<'a> {
        let format = self.format_of(input);
        log::info!(
            "{name}: read as {}, {}",
            format.name(),
            input.project.config.described(&input.settings.entries)
        );
        Chunk::new(name, input.folder(), "", format)
    }

    fn read_whole<T>(
        &self,
        input: &Input,
        blank: Chunk<'_>,
        buffer: &mut Vec<u8>,
        work: impl FnOnce(Chunk<'_>) -> T,
    ) -> Decoded<T> {
        let read = if input.is_stdin {
            disk::read_stdin(buffer)
        } else {
            self.options.disk.read_into(&input.path, input.known, buffer)
        };
        read.map_err(|error| disk::unreadable(blank.name, &error))?;
        let decoder = Decoder::detect(buffer, self.options.encoding);
        let whole = |chunk: Chunk<'_>| input.with_text(&chunk, chunk.text, work);
        Chunk { decoder, ..blank }.with_bytes(&buffer[decoder.mark..], whole).flatten()
    }
}
