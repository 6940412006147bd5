//! A document that a command produces: printed, or written to a file.

use std::{io, path::Path};

use super::{
    Status,
    console::{Console, Stream},
};
use crate::{
    disk::Replacement,
    paths,
    workspace::{Outcome, Workspace},
};

pub fn deliver(
    text: &str,
    file: Option<&Path>,
    workspace: &Workspace,
    console: &Console,
) -> io::Result<Status> {
    let Some(path) = file.filter(|path| *path != "-") else {
        console.write(Stream::Out, |out| out.write_all(text.as_bytes()))?;
        return Ok(Status::Clean);
    };
    if workspace.options.disk.read(path).is_ok_and(|bytes| bytes == text.as_bytes()) {
        return Ok(Status::Clean);
    }
    let mut replacement = Replacement::of(path);
    replacement.push(text.as_bytes());
    let mut outcome = Outcome::default();
    match replacement.commit(&paths::as_given(path)) {
        Ok(Some(warning)) => outcome.report(&workspace.levels_at(path), [warning]),
        Ok(None) => {}
        Err(reason) => outcome.failures.push(*reason),
    }
    console.tell_outcome(&outcome)
}
