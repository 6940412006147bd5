//! Takes the new text of a file, chunk by chunk, to where it goes: the file, a patch or a spool.

use std::borrow::Cow;

use crate::{
    analysis::Chunk,
    diagnostic::{Code, Diagnostic},
    disk::{Prepared, Replacement, Spool},
    document::Format,
    emit::Patch,
    paths,
    workspace::{Analyzed, Change, Edits, Input, Outcome, Workspace},
};

/// What becomes of a file's new text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Write,
    Diff,
    /// It is only noted that there is one.
    Check,
    /// It is held for printing, changed or not.
    Print,
}

/// A chunk after a job.
pub struct Rewritten {
    pub analyzed: Analyzed,
    pub text: String,
    /// Whether it is stored in the file's own encoding, rather than as plain UTF-8.
    pub keeps_encoding: bool,
    /// Whether the file must be left alone.
    pub is_refused: bool,
}

/// The same, as bytes.
struct Stored {
    analyzed: Analyzed,
    bytes: Vec<u8>,
    /// For a patch, if the file is UTF-8.
    compared: Option<Compared>,
    is_changed: bool,
    is_refused: bool,
}

/// What a chunk gives to the patch of its file.
enum Compared {
    /// The old text of some records, which are compared in their turn.
    Records(String),
    Whole(Patch),
}

/// The new text of a whole file, before anything has been done with it.
pub struct Output {
    pub analyzed: Analyzed,
    is_changed: bool,
    is_refused: bool,
    sink: Sink,
}

enum Sink {
    File(Replacement),
    Patch(Patch),
    Spool(Spool),
    Nowhere,
}

impl Output {
    pub fn of(
        workspace: &Workspace,
        input: &Input,
        buffer: &mut Vec<u8>,
        mode: Mode,
        rewrite: impl Fn(&Chunk<'_>) -> Rewritten + Sync,
    ) -> Self {
        let sink = match mode {
            Mode::Write => Sink::File(Replacement::of(&input.path)),
            Mode::Diff => Sink::Patch(Patch::default()),
            Mode::Print => Sink::Spool(Spool::default()),
            Mode::Check => Sink::Nowhere,
        };
        let analyzed = Analyzed::of_one_file();
        let mut output = Self { analyzed, is_changed: false, is_refused: false, sink };
        let is_lines = mode == Mode::Diff && workspace.format_of(input) == Format::JsonLines;
        let work = |chunk: Chunk<'_>| store(rewrite(&chunk), &chunk, mode, is_lines);
        workspace.read_to_edit(input, buffer, work, |read| {
            match read {
                Ok(stored) => output.add(stored),
                Err(mut reason) => {
                    (output.is_refused, output.analyzed.is_incomplete) = (true, true);
                    // What is no text cannot be printed back, and nothing may be printed without an error.
                    reason.is_fatal = mode == Mode::Print;
                    output.sink = Sink::Nowhere;
                    output.analyzed.outcome.report_unread(input.levels(), *reason);
                }
            }
            workspace.bound(input, &mut output.analyzed.outcome);
        });
        output
    }

    fn add(&mut self, stored: Stored) {
        self.analyzed.merge(stored.analyzed);
        self.is_changed |= stored.is_changed;
        self.is_refused |= stored.is_refused;
        match (&mut self.sink, stored.compared) {
            (Sink::File(replacement), _) => replacement.push(&stored.bytes),
            (Sink::Spool(spool), _) => spool.push(&stored.bytes),
            (Sink::Patch(patch), Some(Compared::Records(old))) => {
                patch.compare_records(&old, &String::from_utf8_lossy(&stored.bytes))
            }
            (Sink::Patch(patch), Some(Compared::Whole(whole))) => *patch = whole,
            // A patch is UTF-8.
            (Sink::Patch(_), None) => self.sink = Sink::Nowhere,
            (Sink::Nowhere, _) => {}
        }
    }

    /// Writes the file if that is the mode, and notes the change.
    pub fn finish(self, input: &Input) -> Outcome {
        let mut outcome = self.analyzed.outcome;
        let edits = std::mem::take(&mut outcome.edits);
        if self.is_refused || !self.is_changed {
            return outcome;
        }
        let mut change = Change { file: input.name().into_owned(), patch: None };
        match self.sink {
            Sink::File(replacement) => match replacement.commit(&change.file) {
                Ok(warning) => outcome.report(input.levels(), warning),
                Err(reason) => {
                    outcome.failures.push(*reason);
                    return outcome;
                }
            },
            Sink::Patch(patch) => {
                // A patch is for the file that a link leads to.
                let name =
                    paths::shown(&paths::real(&input.path).unwrap_or(input.absolute.clone()));
                change.patch = Some(patch.finish(&format!("a/{name}"), &format!("b/{name}")));
            }
            Sink::Spool(_) | Sink::Nowhere => {}
        }
        outcome.changes.push(change);
        outcome.edits = edits;
        outcome
    }

    /// As [`Output::finish`], but a file's new contents only wait beside it.
    pub fn prepare(self, input: &Input) -> (Outcome, Option<Prepared>) {
        match self.sink {
            Sink::File(replacement) if self.is_changed && !self.is_refused => {
                let mut outcome = self.analyzed.outcome;
                let prepared = replacement.prepare(&input.name());
                let prepared = prepared.map_err(|reason| outcome.failures.push(*reason)).ok();
                (outcome, prepared)
            }
            _ => (self.finish(input), None),
        }
    }

    /// What was held for printing, if it is a change that may be made.
    pub fn into_new_text(self) -> Option<String> {
        match self.sink {
            Sink::Spool(spool) if self.is_changed && !self.is_refused => {
                spool.into_reader().and_then(std::io::read_to_string).ok()
            }
            _ => None,
        }
    }

    /// The text to print. Absent if some of the input is no text, which the outcome then says.
    pub fn into_printed(self) -> (Outcome, Option<Spool>) {
        match self.sink {
            Sink::Spool(spool) => (self.analyzed.outcome, Some(spool)),
            _ => (self.analyzed.outcome, None),
        }
    }
}

fn store(rewritten: Rewritten, chunk: &Chunk<'_>, mode: Mode, is_lines: bool) -> Stored {
    let Rewritten { mut analyzed, text, keeps_encoding, mut is_refused } = rewritten;
    let is_changed = text != chunk.text || !(keeps_encoding || chunk.is_plain_utf8());

    let bytes = if !keeps_encoding || chunk.is_plain_utf8() {
        text.into_bytes()
    } else if let Some(bytes) = chunk.encoded(&text) {
        bytes
    } else {
        if is_changed {
            let reason = Diagnostic::in_file(
                Code::Io,
                chunk.name,
                "was not changed: its encoding cannot hold the new text",
            );
            analyzed.outcome.failures.push(reason.help("save the file as UTF-8"));
            (is_refused, analyzed.outcome.edits) = (true, Edits::default());
        }
        chunk.bytes.to_vec()
    };
    let compared = (mode == Mode::Diff && !chunk.is_converted).then(|| {
        let old = match chunk.mark() {
            "" => Cow::Borrowed(chunk.text),
            mark => [mark, chunk.text].concat().into(),
        };
        if is_lines {
            return Compared::Records(old.into_owned());
        }
        let mut patch = Patch::default();
        if is_changed {
            patch.compare(&old, &String::from_utf8_lossy(&bytes));
        }
        Compared::Whole(patch)
    });
    Stored { analyzed, bytes, compared, is_changed, is_refused }
}

/// What stands for standard input on standard output.
pub enum Printed {
    Text(Spool),
    /// It is not for this job, and has not been read.
    Skipped,
    /// The outcome has an error for that, whatever the levels.
    Withheld,
}

/// Does a job on standard input. `output` gives nothing for an input that it skips.
pub fn print(
    workspace: &Workspace,
    output: impl FnOnce(&Input, &mut Outcome) -> Option<Output>,
) -> (Outcome, Printed) {
    let (mut outcome, mut inputs) = (Outcome::default(), Vec::new());
    outcome.fail(&workspace.discover(&["-".into()], &mut |input| inputs.push(input)).failures);
    if !outcome.failures.is_empty() {
        return (outcome, Printed::Withheld);
    }
    let Some(output) = inputs.first().and_then(|input| output(input, &mut outcome)) else {
        return (outcome, Printed::Skipped);
    };
    let (mut outcome, spool) = output.into_printed();
    workspace.report_notices(&mut outcome);
    (outcome, spool.map_or(Printed::Withheld, Printed::Text))
}
