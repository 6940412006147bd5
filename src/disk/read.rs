//! Reads a whole file or pipe into memory, within the size limit.

use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use crate::{
    diagnostic::{Code, Diagnostic, wording},
    document::{MAX_BYTES, TOO_LARGE},
    memory,
};

/// Most files are smaller than this, and are read without asking for their size.
const FIRST_READ: usize = 32 * 1024;

/// What is known of a path before it is opened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    Nothing,
    RegularFile,
}

pub fn read_file(path: &Path, known: Known, buffer: &mut Vec<u8>) -> io::Result<()> {
    let file = File::open(path)?;
    let length = read_once(&file, buffer)?;
    // A regular file comes in whole blocks until its end, which saves asking again.
    if known == Known::RegularFile && length < FIRST_READ && !length.is_multiple_of(512) {
        return Ok(());
    }
    match usize::try_from(file.metadata()?.len()) {
        Ok(size @ ..=MAX_BYTES) => {
            memory::fallibly(|| buffer.try_reserve_exact(size.saturating_sub(length) + 1))?
        }
        _ => return Err(ErrorKind::FileTooLarge.into()),
    }
    read_rest(&file, buffer)
}

/// Replaces the contents of the buffer by what one call gives.
#[cfg(unix)]
fn read_once(file: &File, buffer: &mut Vec<u8>) -> io::Result<usize> {
    buffer.clear();
    // The standard library would first fill the room with zeros.
    buffer.reserve(FIRST_READ);
    Ok(rustix::io::read(file, rustix::buffer::spare_capacity(buffer))?)
}

#[cfg(not(unix))]
fn read_once(mut file: &File, buffer: &mut Vec<u8>) -> io::Result<usize> {
    buffer.resize(FIRST_READ, 0);
    let length = file.read(buffer)?;
    buffer.truncate(length);
    Ok(length)
}

pub fn read_regular_file(path: &Path) -> io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    let mut bytes = Vec::new();
    read_file(path, Known::RegularFile, &mut bytes)?;
    bytes.shrink_to_fit();
    Ok(bytes)
}

pub fn read_stdin(buffer: &mut Vec<u8>) -> io::Result<()> {
    buffer.clear();
    read_rest(io::stdin(), buffer)
}

/// A pipe gives its bytes once, but each `jsonmodel.toml` of a run compiles its own schemas.
pub fn read_pipe(path: &Path) -> io::Result<Vec<u8>> {
    static PIPES: Mutex<Vec<(PathBuf, Vec<u8>)>> = Mutex::new(Vec::new());
    let mut pipes = PIPES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, bytes)) = pipes.iter().find(|(known, _)| known == path) {
        return Ok(bytes.clone());
    }
    let mut bytes = Vec::new();
    read_file(path, Known::Nothing, &mut bytes)?;
    pipes.push((path.to_owned(), bytes.clone()));
    Ok(bytes)
}

fn read_rest(reader: impl Read, buffer: &mut Vec<u8>) -> io::Result<()> {
    let mut reader = reader.take((MAX_BYTES + 1).saturating_sub(buffer.len()) as u64);
    memory::fallibly(|| reader.read_to_end(buffer))?;
    if buffer.len() > MAX_BYTES { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}

/// Says why a file could not be read. The code is `limit` if it is too large, else `io`.
pub fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    if error.kind() == ErrorKind::FileTooLarge {
        return Diagnostic::in_file(Code::Limit, name, TOO_LARGE)
            .help("store it as JSON Lines, which is streamed at any size");
    }
    if error.kind() == ErrorKind::OutOfMemory {
        return Diagnostic::in_file(Code::Io, name, "cannot be read: out of memory")
            .help("allow more memory, or store it as JSON Lines, which is streamed at any size");
    }
    let help = match error.kind() {
        ErrorKind::NotFound => Some("check the path, and that it is no broken link"),
        ErrorKind::PermissionDenied => {
            Some("check its permissions, or leave it out with `exclude`")
        }
        _ => None,
    };
    Diagnostic::in_file(Code::Io, name, format!("cannot be read: {}", wording::cause(error)))
        .maybe_help(help.map(str::to_owned))
}
