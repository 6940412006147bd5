//! Applies the fixes of a chunk's diagnostics, round after round, as long as no new error comes of it.

use std::{collections::BTreeMap, ops::Range};

use ahash::{AHashMap, AHashSet};

use super::output::Rewritten;
use crate::{
    analysis::Chunk,
    diagnostic::{Code, Diagnostic, Edit, Fix, LocatedEdit, Severity, Span},
    edit,
    workspace::{Analyzed, Edits, Input},
};

/// A fix can bring the next to light: a key is renamed, and then its value can be read.
const ROUNDS: usize = 16;
/// How often a chunk is checked in one round, to find the fixes that do harm.
const TRIALS: usize = 64;
/// So many fixes that are each followed by a new error are still tried apart.
const DOUBTED: usize = 8;

/// Fixes the chunks of one file.
pub struct Fixer<'a> {
    pub input: &'a Input,
    pub allows_unsafe: bool,
    pub check: &'a (dyn Fn(&Chunk<'_>) -> Analyzed + Sync),
}

/// A text, with what `check` says of it.
struct State {
    text: String,
    analyzed: Analyzed,
    edits: Edits,
}

/// How many errors there are of each kind at each place, whatever the positions in arrays.
type Errors = AHashMap<(Code, String), usize>;

impl Fixer<'_> {
    pub fn fix(&self, chunk: &Chunk<'_>) -> Rewritten {
        let mut state = State {
            text: chunk.text.to_owned(),
            analyzed: (self.check)(chunk),
            edits: Edits::default(),
        };
        // Syntax comes first, and what it brings to light was there before.
        for _ in 0..ROUNDS {
            let fixes = self.fixes_in(&state, |code| code == Code::Syntax);
            let Some(next) = self.applied(chunk, &state, &fixes) else { break };
            state = next;
        }
        let (known, mut fixed) = (errors_in(state.analyzed.outcome.diagnostics()), None::<State>);
        let mut unproven = None;
        for _ in 0..ROUNDS {
            let Some(next) =
                self.round(chunk, unproven.as_ref().or(fixed.as_ref()).unwrap_or(&state), &known)
            else {
                break;
            };
            if is_within(&errors_in(next.analyzed.outcome.diagnostics()), &known) {
                (fixed, unproven) = (Some(next), None);
            } else {
                unproven = Some(next);
            }
        }
        let State { text, mut analyzed, edits } = fixed.unwrap_or(state);
        analyzed.outcome.edits = edits;
        for diagnostic in analyzed.outcome.diagnostics_mut() {
            if self.fix_of(diagnostic).is_some() {
                diagnostic.fix = None;
                diagnostic
                    .notes
                    .push("its fix was left out, as it would bring a new error".to_owned());
            }
        }
        Rewritten { analyzed, text, keeps_encoding: true, is_refused: false }
    }

    /// Applies all fixes at once, or else divides them until those that do harm are found.
    fn round(&self, chunk: &Chunk<'_>, state: &State, known: &Errors) -> Option<State> {
        let fixes = self.fixes_in(state, |code| code != Code::Syntax);
        let (mut accepted, mut best, mut groups) = (Vec::new(), None, vec![fixes]);
        for _ in 0..TRIALS {
            let Some(mut group) = groups.pop() else { break };
            let tried = [accepted.as_slice(), &group].concat();
            let mut blamed = AHashSet::new();
            if let Some(next) = self.applied(chunk, state, &tried) {
                // A new error that has a fix of its own is left to the next round.
                let found = next.analyzed.outcome.diagnostics();
                let lasting: Vec<_> =
                    found.iter().filter(|found| self.fix_of(found).is_none()).collect();
                if is_within(&errors_in(lasting.iter().copied()), known)
                    && next.analyzed.is_incomplete <= state.analyzed.is_incomplete
                {
                    (accepted, best) = (tried, Some(next));
                    continue;
                }
                blamed = edits_before_new_errors(&tried, state, &lasting);
            }
            let is_blamed =
                |fixed: &mut &Diagnostic| edits_of(fixed).any(|edit| blamed.contains(&edit.span));
            let mut suspects: Vec<_> = group.extract_if(.., is_blamed).collect();
            if !suspects.is_empty() && !group.is_empty() {
                groups.extend([suspects, group]);
            } else if suspects.len() <= DOUBTED && suspects.len() + group.len() > 1 {
                group.append(&mut suspects);
                groups.extend([group.split_off(group.len() / 2), group]);
            }
        }
        best
    }

    fn fix_of<'d>(&self, diagnostic: &'d Diagnostic) -> Option<&'d Fix<LocatedEdit>> {
        diagnostic.fix.as_deref().filter(|fix| fix.is_safe || self.allows_unsafe)
    }

    /// The diagnostics whose fixes can be applied together. Of two that overlap, one waits a round.
    fn fixes_in<'s>(&self, state: &'s State, is_wanted: fn(Code) -> bool) -> Vec<&'s Diagnostic> {
        let (mut taken, mut chosen) = (BTreeMap::<Span, &Edit>::new(), Vec::new());
        for diagnostic in state.analyzed.outcome.diagnostics() {
            let Some(fix) = self.fix_of(diagnostic).filter(|_| is_wanted(diagnostic.code)) else {
                continue;
            };
            let overlaps = |edit: &Edit| {
                let before = taken.range(..=edit.span).next_back().is_some_and(|(span, other)| {
                    *other != edit && (span.end > edit.span.start || *span == edit.span)
                });
                let after = taken
                    .range(edit.span..)
                    .next()
                    .is_some_and(|(span, other)| *other != edit && span.start < edit.span.end);
                before || after
            };
            if *diagnostic.file == *self.input.name()
                && !fix.edits.iter().any(|located| overlaps(&located.edit))
            {
                taken.extend(fix.edits.iter().map(|located| (located.edit.span, &located.edit)));
                chosen.push(diagnostic);
            }
        }
        chosen
    }

    fn applied(&self, chunk: &Chunk<'_>, state: &State, fixed: &[&Diagnostic]) -> Option<State> {
        if fixed.is_empty() {
            return None;
        }
        let text = edit::apply_all(&state.text, fixed.iter().copied().flat_map(edits_of))
            .filter(|text| *text != state.text)?;
        let analyzed = self.input.with_text(chunk, &text, |chunk| (self.check)(&chunk)).ok()?;
        let mut edits = state.edits;
        for diagnostic in fixed {
            match diagnostic.code {
                Code::Syntax => edits.syntax_errors += 1,
                Code::DuplicateItem => edits.repeats += 1,
                _ => edits.values += 1,
            }
        }
        Some(State { text, analyzed, edits })
    }
}

fn edits_of(diagnostic: &Diagnostic) -> impl Iterator<Item = &Edit> {
    diagnostic.fix.iter().flat_map(|fix| &fix.edits).map(|located| &located.edit)
}

/// The likely causes of the errors that the old text did not have: the last edit before each.
fn edits_before_new_errors(
    fixed: &[&Diagnostic],
    old: &State,
    found: &[&Diagnostic],
) -> AHashSet<Span> {
    /// An edit's span in the old text, and where its own text stands in the new.
    struct Placed {
        old: Span,
        new: Range<usize>,
    }

    let mut edits: Vec<&Edit> = fixed.iter().copied().flat_map(edits_of).collect();
    edits.sort_by_key(|edit| edit.span);
    edits.dedup();
    let (mut placed, mut added, mut removed) = (Vec::new(), 0, 0);
    for edit in edits {
        let start = edit.span.start as usize + added - removed;
        placed.push(Placed { old: edit.span, new: start..start + edit.text.len() });
        added += edit.text.len();
        removed += edit.span.range().len();
    }
    let place = |found: &Diagnostic| Some((found.code, found.mark.as_ref()?.span.start as usize));
    let before: AHashSet<_> = old.analyzed.outcome.diagnostics().iter().filter_map(place).collect();
    let mut blamed = AHashSet::new();
    for (code, at) in found
        .iter()
        .filter(|found| found.severity == Severity::Error)
        .filter_map(|found| place(found))
    {
        let Some(edit) = placed[..placed.partition_point(|edit| edit.new.start <= at)].last()
        else {
            continue;
        };
        let old_start = at
            .checked_sub(edit.new.end)
            .map_or(edit.old.start as usize, |gap| edit.old.end as usize + gap);
        if !before.contains(&(code, old_start)) {
            blamed.insert(edit.old);
        }
    }
    blamed
}

fn errors_in<'d>(diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> Errors {
    let mut errors = Errors::new();
    for error in diagnostics.into_iter().filter(|found| found.severity == Severity::Error) {
        let steps = error
            .pointer
            .split('/')
            .map(|step| if step.parse::<usize>().is_ok() { "*" } else { step });
        *errors.entry((error.code, steps.collect::<Vec<_>>().join("/"))).or_default() += 1;
    }
    errors
}

fn is_within(errors: &Errors, known: &Errors) -> bool {
    errors.iter().all(|(kind, count)| known.get(kind).is_some_and(|known| count <= known))
}
