//! Standard input, as `fmt` and `check --fix` give it back.

use std::{io, path::PathBuf};

use super::console::{Console, Stream};
use crate::{
    diagnostic::{Code, Diagnostic},
    jobs::output::Printed,
};

/// Why `-` cannot be printed, if it stands among other paths.
pub fn misuse(paths: &[PathBuf]) -> Option<Diagnostic> {
    let reason =
        Diagnostic::general(Code::Usage, "`-` prints the result, so it cannot be mixed with files");
    (paths.len() > 1).then(|| reason.help("run the command once for each, or add `--diff`"))
}

/// An editor replaces its text with the output, so what was skipped must come back.
pub fn write(printed: Printed, console: &Console) -> io::Result<()> {
    console.write(Stream::Out, |out| match printed {
        Printed::Text(spool) => io::copy(&mut spool.into_reader()?, out).map(drop),
        Printed::Skipped => io::copy(&mut io::stdin(), out).map(drop),
        Printed::Withheld => Ok(()),
    })
}
