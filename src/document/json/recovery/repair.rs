//! Makes one finding of the errors in a text: that of the first, with the edits for all.

use super::{
    Damage,
    error::{Cause, SyntaxError},
};
use crate::diagnostic::{Action, Code, Edit, Finding, Fix};

/// `stop` is where the parser stopped.
pub fn first_error(from_parser: Finding, stop: u32, damage: &Damage, text: &str) -> Finding {
    let mut seen = damage.errors.iter().take_while(|error| error.span.start <= stop);
    let Some(first) = seen.clone().next().filter(|_| !damage.is_foreign) else {
        return from_parser;
    };
    // A bracket explains the commas around it.
    let first = seen.find(|error| error.cause.is_about_brackets()).unwrap_or(first);
    let is_explained = damage.obstacle.is_none_or(|obstacle| obstacle.at > stop);
    if !is_explained || (first.cause.is_about_brackets() && damage.has_unfinished_string) {
        return from_parser;
    }
    // On one line, the parser stops as near to the cause as anything can tell.
    let has_lines = text[stop as usize..].trim_ascii_end().contains(['\n', '\r'])
        || text[..stop as usize].ends_with(['\n', '\r']);
    let finding = if has_lines || !first.edits.is_empty() { own_finding(first) } else { None };
    Finding { fix: fix(first, damage).map(Box::new), ..finding.unwrap_or(from_parser) }
}

fn fix(first: &SyntaxError, damage: &Damage) -> Option<Fix> {
    let mut limit = damage.obstacle.map_or(u32::MAX, |obstacle| obstacle.doubt_from);
    // Brackets are placed by counting all of them, so all of the text must be understood.
    let is_in_doubt =
        damage.obstacle.is_some() || damage.errors.iter().any(|error| error.edits.is_empty());
    if is_in_doubt
        && let Some(error) = damage.errors.iter().find(|error| error.cause.is_about_brackets())
    {
        limit = limit.min(error.span.start);
    }
    let is_safe = first.cause.is_safe();
    let is_taken =
        |error: &SyntaxError| error.span.start < limit && (error.cause.is_safe() || !is_safe);
    if !is_taken(first) {
        return None;
    }
    let errors: Vec<_> = damage.errors.iter().filter(|error| is_taken(error)).collect();
    let title = match errors.len() {
        1 => first.cause.title(),
        2 => format!("{}, and repair 1 more place", first.cause.title()),
        count => format!("{}, and repair {} more places", first.cause.title(), count - 1),
    };
    Some(Fix { action: Action::Repair(title), is_safe, edits: merged(&errors)? })
}

/// The edits in order, with those that touch made one. Absent if two overlap.
fn merged(errors: &[&SyntaxError]) -> Option<Vec<Edit>> {
    let mut edits: Vec<&Edit> = errors.iter().flat_map(|error| &error.edits).collect();
    edits.sort_by_key(|edit| edit.span);
    let mut merged: Vec<Edit> = Vec::new();
    for edit in edits {
        match merged.last_mut() {
            Some(last) if last.span.end > edit.span.start => return None,
            Some(last) if last.span.end == edit.span.start => {
                last.span.end = edit.span.end;
                last.text.push_str(&edit.text);
            }
            _ => merged.push(edit.clone()),
        }
    }
    Some(merged)
}

/// Absent where the parser names the cause well.
fn own_finding(error: &SyntaxError) -> Option<Finding> {
    let syntax = |message: String| Finding::new(Code::Syntax, error.span, message);
    Some(match error.cause {
        Cause::MissingComma => {
            syntax("missing comma".to_owned()).help("put a `,` after this value")
        }
        Cause::LostCloser { bracket, opener } => {
            let (noun, closer) = (bracket.noun(), bracket.closer());
            syntax(format!("missing `{closer}`"))
                .related(opener, format!("the {noun} starts here"))
                .help(format!("close the {noun} with `{closer}`; what follows stands outside it"))
        }
        Cause::LostOpener { bracket, closer } => {
            let (noun, opener) = (bracket.noun(), bracket.opener());
            syntax(format!("missing `{opener}`"))
                .related(closer, format!("the {noun} ends here"))
                .help(format!("open the {noun} with `{opener}`"))
        }
        Cause::SurplusCloser { bracket, open } => {
            let (opener, closer) = (bracket.opener(), bracket.closer());
            let finding = syntax(format!("this `{closer}` has no `{opener}`"))
                .help(format!("remove it, or add the `{opener}` that it should close"));
            match open {
                Some(open) => finding.related(open, "what starts here goes on after it"),
                None => finding,
            }
        }
        Cause::WrongCloser { wanted, opener } => {
            let (noun, closer) = (wanted.noun(), wanted.closer());
            syntax(format!("the wrong bracket closes this {noun}"))
                .related(opener, format!("the {noun} starts here"))
                .help(format!("close the {noun} with `{closer}`"))
        }
        Cause::WrongOpener { wanted, closer } => {
            let (noun, opener) = (wanted.noun(), wanted.opener());
            syntax(format!("the wrong bracket opens this {noun}"))
                .related(closer, format!("the {noun} ends here"))
                .help(format!("open the {noun} with `{opener}`"))
        }
        _ => return None,
    })
}
