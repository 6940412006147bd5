//! Formats files and makes their values canonical.

use std::{path::PathBuf, sync::Mutex};

use super::rewrite::{Rewriter, Rewritten};
use crate::{
    document::Format,
    emit::Patch,
    paths,
    workspace::{Change, Chunk, Input, Outcome, Replacement, Spool, Workspace},
};

#[derive(Clone, Copy)]
pub enum Mode<'a> {
    Diff,
    Check,
    Write,
    /// Hold the result for printing. It is withheld if some of the input is no text.
    Print(&'a Mutex<Option<Spool>>),
}

pub struct Fmt<'a> {
    pub rewriter: Rewriter<'a>,
    pub mode: Mode<'a>,
}

impl Fmt<'_> {
    fn workspace(&self) -> &Workspace {
        self.rewriter.workspace
    }

    pub fn run(&self, arguments: &[PathBuf]) -> Outcome {
        self.workspace()
            .run(arguments, |input, buffer, total| total.merge(self.file(input, buffer)))
    }

    fn file(&self, input: &Input, buffer: &mut Vec<u8>) -> Outcome {
        let format = self.workspace().format_of(input);
        if !format.can_be_formatted() {
            return Outcome { skipped: vec![input.name().into_owned()], ..Outcome::default() };
        }
        let mut outcome = Outcome { files: 1, ..Outcome::default() };
        let mut replacement =
            matches!(self.mode, Mode::Write).then(|| Replacement::of(&input.path));
        let (mut patch, mut is_changed, mut is_broken, mut is_patchable) =
            (Patch::default(), false, false, true);
        let work = |chunk: Chunk<'_>| self.rewriter.chunk(chunk, matches!(self.mode, Mode::Diff));
        self.workspace().read(input, buffer, work, |read| {
            let Rewritten { outcome: part, text, original, .. } = match read {
                Ok(chunk) => {
                    is_changed |= chunk.is_changed;
                    is_broken |= chunk.is_broken;
                    chunk
                }
                Err(reason) => {
                    is_broken = true;
                    if let Mode::Print(held) = self.mode {
                        held.lock().into_iter().for_each(|mut held| *held = None);
                    }
                    return outcome.add_unread(*reason);
                }
            };
            outcome.merge(part);
            match (self.mode, original) {
                (Mode::Print(held), _) => held
                    .lock()
                    .iter_mut()
                    .flat_map(|held| held.as_mut())
                    .for_each(|spool| spool.push(text.as_bytes())),
                _ if is_broken => {}
                (Mode::Diff, Some(old)) if format == Format::JsonLines => {
                    patch.compare_records(&old, &text)
                }
                (Mode::Diff, Some(old)) if old != text => patch.compare(&old, &text),
                (Mode::Diff, None) => is_patchable = false,
                _ => {
                    replacement.iter_mut().for_each(|replacement| replacement.push(text.as_bytes()))
                }
            }
        });
        outcome.without_schema = outcome.without_schema.min(1);
        if is_changed && !is_broken && !matches!(self.mode, Mode::Print(_)) {
            let file = input.name().into_owned();
            match replacement.map(|replacement| replacement.commit(&file)) {
                Some(Err(reason)) => outcome.failures.push(*reason),
                Some(Ok(warning)) => {
                    outcome.add_located(input, warning);
                    outcome.changes.push(Change { file, patch: None });
                }
                None => {
                    // A patch is for the file that a link leads to.
                    let name = || {
                        paths::shown(&input.path.canonicalize().unwrap_or(input.absolute.clone()))
                    };
                    let is_wanted = is_patchable && matches!(self.mode, Mode::Diff);
                    let patch = is_wanted
                        .then(|| patch.finish(&format!("a/{}", name()), &format!("b/{}", name())));
                    outcome.changes.push(Change { file, patch });
                }
            }
        }
        outcome
    }
}
