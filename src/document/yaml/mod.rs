//! Reads YAML 1.2, with the looser indentation that libyaml allows.

mod events;
mod merges;
mod numbers;
mod scalars;
mod syntax_errors;
#[cfg(test)]
mod tests;
mod values;

use granit_parser::Event;

use super::{Document, Format, Kind, Parsed, directives, foreign, tree::Slot};
use crate::diagnostic::Span;
use events::Events;
use values::Composer;

const EXPANSION: usize = 100;
const EXPANSION_AT_LEAST: usize = 1_000_000;

/// Visits each document of the stream, up to the first that is broken.
pub fn read_each<'t>(text: &'t str, mut visit: impl FnMut(Parsed<Document<'t>>)) {
    let mut stream = Stream {
        text,
        events: Events::new(text),
        room: EXPANSION_AT_LEAST.max(EXPANSION * text.len()),
        schema_line: None,
    };
    if let Err(finding) = stream.each_document(&mut |document| visit(Ok(document))) {
        visit(Err(finding));
    }
}

/// What lasts from one document of a text to the next.
struct Stream<'t> {
    text: &'t str,
    events: Events<'t>,
    /// How much more the aliases may expand to.
    room: usize,
    /// Holds for a document that has none of its own.
    schema_line: Option<Span>,
}

impl<'t> Stream<'t> {
    fn each_document(&mut self, visit: &mut dyn FnMut(Document<'t>)) -> Parsed<()> {
        let mut comments = Vec::new();
        let mut next = self.next_root(&mut comments)?;
        if next.is_none() {
            let mut document = Document::new(self.text);
            document.slots.push(Slot::new(Kind::Null, 0, Span::default(), 0));
            document.schema_line = self.schema_line;
            document.comments = comments;
            visit(document);
            return Ok(());
        }
        let mut is_first = true;
        while let Some(root) = next {
            let mut document =
                Composer::new(self.text, &mut self.events, &mut self.room).compose(root)?;
            self.events.next()?;
            refuse_conflict(&document)?;
            document.schema_line = self.take_schema_line(document.root().span().end, &mut comments);
            document.comments = std::mem::take(&mut comments);

            let following = self.next_root(&mut comments);
            let is_last = matches!(following, Ok(None));
            if is_last {
                document.comments.append(&mut comments);
            }
            document.is_one_of_several = !(is_first && is_last);
            visit(document);
            (next, is_first) = (following?, false);
        }
        Ok(())
    }

    /// The first event of the next document that is not empty.
    fn next_root(&mut self, comments: &mut Vec<Span>) -> Parsed<Option<(Event<'t>, Span)>> {
        loop {
            match self.events.next()? {
                (Event::StreamEnd { .. }, _) => {
                    self.take_schema_line(u32::MAX, comments);
                    return Ok(None);
                }
                (Event::DocumentEnd { .. }, _) => _ = self.take_schema_line(u32::MAX, comments),
                (Event::StreamStart { .. } | Event::DocumentStart { .. }, _) => {}
                (Event::Scalar { style, tag: None, .. }, _) if style.is_omitted() => {}
                root => return Ok(Some(root)),
            }
        }
    }

    /// The schema line of the document that has just ended, whose comments go to `comments`.
    /// A further line after its last value stands above the next document, and is meant for that.
    fn take_schema_line(&mut self, end_of_values: u32, comments: &mut Vec<Span>) -> Option<Span> {
        let mut own = None;
        let mut for_the_next = None;
        for comment in self.events.comments.drain(..) {
            comments.push(comment);
            let form = ["yaml-language-server:", "$schema="];
            let Some(line) = directives::schema_line(self.text, comment, &form) else { continue };
            own = own.or(Some(line));
            if line.start > end_of_values {
                for_the_next = Some(line);
            }
        }
        let holding = own.or(self.schema_line);
        self.schema_line = for_the_next.or(holding);
        holding
    }
}

/// A conflict over a whole list is valid YAML: one long string.
fn refuse_conflict(document: &Document<'_>) -> Parsed<()> {
    let root = document.root();
    if root.text().starts_with("<<<<<<< ")
        && let Some(conflict) =
            foreign::explain(root.source(), root.span().start as usize, Format::Yaml)
    {
        return Err(conflict.into());
    }
    Ok(())
}
