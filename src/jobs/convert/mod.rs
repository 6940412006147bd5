//! Converts one input: its records are prepared and encoded chunk by chunk, then assembled.

mod assemble;
mod encode;
mod prepare;

pub use assemble::Assembly;
pub use encode::Target;
use encode::{Encoded, Encoder};
pub use prepare::Forms;
use prepare::Preparer;

use super::rewrite::Rewriter;
use crate::{
    choice::Choice,
    diagnostic::{Code, Finding, Severity},
    document::{Document, Format, Kind, Node},
    workspace::{Chunk, Input, Outcome},
};

pub struct Convert<'a> {
    pub rewriter: Rewriter<'a>,
    pub target: Target,
    pub forms: Forms,
}

impl Convert<'_> {
    /// The output is absent if anything went wrong.
    pub fn file(&self, input: &Input, buffer: &mut Vec<u8>) -> (Outcome, Option<Assembly>) {
        let workspace = self.rewriter.workspace;
        let encoder = Encoder::new(
            self.target,
            workspace
                .layout_of(&input.project, &input.absolute.with_extension(self.target.name()))
                .for_text(""),
            !workspace.options.cells.keeps_guards,
        );
        let (mut outcome, mut assembly, mut is_whole) =
            (Outcome { files: 1, ..Outcome::default() }, Assembly::new(encoder), true);
        workspace.read(
            input,
            buffer,
            |chunk| self.chunk(chunk, encoder),
            |read| match read {
                Ok((part, encoded)) => {
                    is_whole &= !encoded.is_refused
                        && part.failures.is_empty()
                        && part.count(Severity::Error) == 0;
                    outcome.merge(part);
                    if is_whole && let Err(clash) = assembly.add(encoded) {
                        is_whole = false;
                        outcome.diagnostics.push(*clash);
                    }
                }
                Err(reason) => {
                    is_whole = false;
                    outcome.add_unread(*reason);
                }
            },
        );
        (outcome, is_whole.then_some(assembly))
    }

    fn chunk(&self, chunk: Chunk<'_>, encoder: Encoder) -> (Outcome, Encoded) {
        let (mut outcome, mut encoded, mut findings) =
            (Outcome::default(), Encoded::default(), Vec::from_iter(chunk.notice()));
        let Some(preparer) = Preparer::new(self, chunk, &mut outcome) else {
            return (outcome, encoded);
        };
        // A YAML file is a stream of records only if it has a second document.
        let mut documents = 0;
        if chunk.format == Format::Yaml {
            chunk.each_document(|_| documents += 1);
        }
        encoded.is_stream = chunk.format.has_records() || documents > 1;
        let (locator, mut has_warned) = (chunk.locator(), false);
        chunk.each_document(|parsed| {
            outcome.documents += 1;
            let done = parsed.map_err(|finding| vec![*finding]).and_then(|document| {
                if let Some(&comment) = document
                    .comments()
                    .first()
                    .filter(|_| !std::mem::replace(&mut has_warned, true))
                {
                    findings.push(
                        Finding::new(Code::DroppedComment, comment, "comments are dropped")
                            .help("keep the source if they matter"),
                    );
                }
                self.document(document, &preparer, encoder, &mut encoded, &mut findings)
            });
            if let Err(reasons) = done {
                encoded.is_refused = true;
                outcome
                    .diagnostics
                    .extend(reasons.into_iter().map(|reason| locator.locate(reason)));
            }
        });
        encoded.locate_columns(&locator);
        outcome.add(&chunk, findings);
        (outcome, encoded)
    }

    /// An error is what no setting can turn off, since the output would be wrong.
    fn document(
        &self,
        document: &Document<'_>,
        preparer: &Preparer<'_>,
        encoder: Encoder,
        encoded: &mut Encoded,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Vec<Finding>> {
        findings.extend(document.repeated_key_findings());
        if let Some(loss) = document.loss_finding("the output") {
            return Err(vec![loss]);
        }
        let document = document.without_repeated_keys();
        let prepared = preparer.prepare(&document, findings);
        let root: Node<'_> = prepared.as_ref().unwrap_or(&document).root();
        encoder.check_representable(root)?;
        if root.kind() == Kind::Array && self.target.has_records() && !encoded.is_stream {
            root.items().try_for_each(|record| encoder.encode(record, encoded))
        } else {
            encoder.encode(root, encoded)
        }
    }
}
