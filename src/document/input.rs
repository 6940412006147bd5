//! Reads a whole file or pipe into memory, within the size limit.

use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    path::Path,
};

use super::MAX_BYTES;
use crate::diagnostic::{Code, Diagnostic, wording};

/// Most files are smaller than this, and are read without asking for their size.
const FIRST_READ: usize = 64 * 1024;

pub fn read_file(path: &Path, buffer: &mut Vec<u8>) -> io::Result<()> {
    let file = File::open(path)?;
    buffer.clear();
    buffer.reserve(FIRST_READ);
    if (&file).take(FIRST_READ as u64).read_to_end(buffer)? < FIRST_READ {
        return Ok(());
    }
    match usize::try_from(file.metadata()?.len()) {
        Ok(size @ ..=MAX_BYTES) => buffer.reserve_exact(size.saturating_sub(FIRST_READ) + 1),
        _ => return Err(ErrorKind::FileTooLarge.into()),
    }
    read_rest(&file, buffer)
}

pub fn read_rest(reader: impl Read, buffer: &mut Vec<u8>) -> io::Result<()> {
    reader.take((MAX_BYTES + 1 - buffer.len()) as u64).read_to_end(buffer)?;
    if buffer.len() > MAX_BYTES { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}

/// Says why a file could not be read. The code is `limit` if it is too large, else `io`.
pub fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    if error.kind() == ErrorKind::FileTooLarge {
        return Diagnostic::in_file(
            Code::Limit,
            name,
            "the document is larger than the limit of 1 GiB",
        )
        .help("store it as JSON Lines, which is streamed at any size");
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
