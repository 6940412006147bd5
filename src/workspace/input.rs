//! One file of a run, read as chunks of text: the whole of it, or runs of lines.

use std::{
    borrow::Cow,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{Workspace, project::Project, settings::FileSettings};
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

    pub fn levels(&self) -> &Levels {
        &self.settings.levels
    }

    /// A task, with this file's settings.
    pub fn request(&self, task: Task) -> Request<'_> {
        Request { task, values: self.settings.values(), levels: self.levels() }
    }

    /// The selections of `unique` and `references` that take this file. Standard input is in none,
    /// since it cannot be read twice.
    pub fn selections(&self) -> Vec<usize> {
        if self.is_stdin {
            return Vec::new();
        }
        self.project.config.relations.selections_for(&self.settings.entries)
    }
}

impl Workspace {
    pub fn format_of(&self, input: &Input) -> Format {
        if let Some(format) = self.options.format {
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
        mut gather: impl FnMut(Decoded<T>),
    ) {
        let name = input.name();
        let blank = Chunk::new(&name, input.folder(), "", self.format_of(input));
        log::info!(
            "{name}: read as {}, {}",
            blank.format.name(),
            input.project.config.described(&input.settings.entries)
        );
        let read = if blank.format.has_records() {
            self.read_lines(input, blank, &work, &mut gather)
        } else {
            self.read_whole(input, buffer).map(|()| {
                let decoder = Decoder::detect(buffer, self.options.encoding);
                gather(Chunk { decoder, ..blank }.with_bytes(&buffer[decoder.mark..], &work));
            })
        };
        if let Err(error) = read {
            gather(Err(disk::unreadable(&name, &error).into()));
        }
    }

    fn read_whole(&self, input: &Input, buffer: &mut Vec<u8>) -> io::Result<()> {
        if input.is_stdin {
            disk::read_stdin(buffer)
        } else {
            self.options.disk.read_into(&input.path, input.known, buffer)
        }
    }
}
