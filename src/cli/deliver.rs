//! A document that a command produces: printed, or written to a file.

use std::{io, path::Path};

use super::{
    Status,
    console::{Console, Stream},
};
use crate::{paths, workspace::Replacement};

pub fn deliver(text: &str, file: Option<&Path>, console: &Console) -> io::Result<Status> {
    let Some(path) = file.filter(|path| *path != "-") else {
        return console
            .write(Stream::Out, |out| out.write_all(text.as_bytes()))
            .map(|()| Status::Clean);
    };
    if holds(path, text) {
        return Ok(Status::Clean);
    }
    let mut replacement = Replacement::of(path);
    replacement.push(text.as_bytes());
    match replacement.commit(&paths::as_given(path)) {
        Ok(warning) => console.tell(warning.as_slice()).map(|()| Status::Clean),
        Err(reason) => console.fail(&[*reason]),
    }
}

fn holds(path: &Path, text: &str) -> bool {
    path.is_file() && std::fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
}
