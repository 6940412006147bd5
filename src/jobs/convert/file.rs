//! Converts one input: its records are prepared and encoded chunk by chunk, then assembled.

use super::{
    assemble::Assembly,
    encode::{Encoded, Encoder, Target},
    lossy::ReadBack,
    prepare::{Forms, Preparer, Schemas},
};
use crate::{
    analysis::{Analysis, Chunk, Request, Task, analyze},
    diagnostic::{Code, Finding},
    document::{Kind, Node},
    emit::{Layout, Style},
    model,
    values::Separator,
    workspace::{Input, Outcome, Workspace},
};

/// All that is settled for one input before it is read.
pub struct Conversion<'a> {
    pub input: &'a Input,
    pub request: Request<'a>,
    pub forms: &'a Forms,
    pub schemas: Schemas,
    pub encoder: Encoder,
}

impl Conversion<'_> {
    /// The output is absent if an error was reported. What would make it wrong always is.
    pub fn run(&self, workspace: &Workspace) -> (Outcome, Option<Assembly>) {
        let (mut outcome, levels) = (Outcome::of_one_file(), self.input.levels());
        let mut assembly = Some(Assembly::new(self.encoder));
        workspace.read(
            self.input,
            &mut Vec::new(),
            |chunk| self.chunk(&chunk),
            |read| {
                let mut part = Outcome::default();
                match read {
                    Ok((own, encoded)) => {
                        part = own;
                        if let Some(assembly) = &mut assembly
                            && part.is_sound()
                            && let Err(clash) = assembly.add(encoded)
                        {
                            part.report(levels, [*clash]);
                        }
                    }
                    Err(reason) => part.report_unread(levels, reason.fatal()),
                }
                if !part.is_sound() {
                    assembly = None;
                }
                outcome.merge(part);
                workspace.bound(self.input, &mut outcome);
            },
        );
        (outcome, assembly)
    }

    fn chunk(&self, chunk: &Chunk<'_>) -> (Outcome, Encoded) {
        let mut encoded = Encoded { is_stream: chunk.format.has_records(), ..Encoded::default() };
        if self.encoder.target.is_table()
            && let Some(table) = chunk.table
        {
            encoded.headers = table.names.clone();
        }
        let preparer = Preparer {
            chunk: Chunk { table: None, ..*chunk },
            request: &self.request,
            forms: self.forms,
            schemas: &self.schemas,
        };
        let mut has_warned = false;
        let reading = Request { task: Task::Read, ..self.request.clone() };
        let mut summary =
            analyze(chunk, &mut self.schemas.from.clone(), &reading, |read| match read {
                Ok(analysis) => {
                    if !has_warned && let Some(&comment) = analysis.parsed.comments().first() {
                        has_warned = true;
                        let dropped =
                            Finding::new(Code::DroppedComment, comment, "comments are dropped");
                        analysis.findings.push(dropped.help("keep the source if they matter"));
                    }
                    analysis.findings.extend(analysis.parsed.ambiguous_number_findings());
                    encoded.is_stream |= analysis.parsed.is_one_of_several();
                    self.document(analysis, &preparer, &mut encoded);
                }
                Err(error) => error.is_fatal = true,
            });
        summary.findings.extend(encoded.loss.take());
        encoded.locate_columns(&chunk.locator());
        let mut outcome = Outcome::default();
        outcome.documents = summary.documents;
        outcome.report(self.input.levels(), chunk.locate(summary.findings));
        (outcome, encoded)
    }

    fn document(
        &self,
        analysis: &mut Analysis<'_>,
        preparer: &Preparer<'_>,
        encoded: &mut Encoded,
    ) {
        let mut findings = std::mem::take(&mut analysis.findings);
        let written = match analysis.parsed.loss_finding("the output") {
            Some(loss) => Err(vec![loss]),
            None => preparer
                .prepare(analysis.document(), &mut findings, |root| self.encode(root, encoded)),
        };
        if let Err(reasons) = written {
            findings.extend(reasons.into_iter().map(Finding::fatal));
        }
        analysis.findings = findings;
    }

    fn encode(&self, root: Node<'_>, encoded: &mut Encoded) -> Result<(), Vec<Finding>> {
        self.encoder.check_representable(root)?;
        let Encoder { layout, target, .. } = self.encoder;
        let is_sorted = matches!(target, Target::Json | Target::Jsonl)
            && (layout.sorts_keys || layout.style == Style::Jcs);
        if is_sorted && model::is_model(&self.input.name(), root) {
            let obstacles = model::obstacles_to_jcs(root);
            if layout.style == Style::Jcs && !obstacles.is_empty() {
                return Err(obstacles);
            }
            let encoder =
                Encoder { layout: Layout { sorts_keys: false, ..layout }, ..self.encoder };
            return encoder.encode(model::sorted(root).root(), encoded);
        }
        if root.kind() == Kind::Array && self.encoder.target.has_records() && !encoded.is_stream {
            root.items().try_for_each(|record| self.record(record, encoded))
        } else {
            self.record(root, encoded)
        }
    }

    fn record(&self, record: Node<'_>, encoded: &mut Encoded) -> Result<(), Vec<Finding>> {
        if !self.encoder.target.is_table() {
            return self.encoder.encode(record, encoded);
        }
        let (mark, separator) =
            (self.request.values.assumptions.separator, self.encoder.table.separator as u8);
        let loaded =
            self.schemas.to.loaded().or(self.schemas.from.loaded()).filter(|_| !self.forms.decodes);
        let cells = loaded.map(|loaded| loaded.rows().map_or(loaded, |rows| rows).cells(mark));
        let has_commas = mark == Some(Separator::Comma) || !matches!(separator, b',' | b'\t');
        let localized =
            cells.as_ref().filter(|_| has_commas).map(|cells| cells.localized(record, separator));
        let written = localized.as_ref().map_or(record, |localized| localized.root());
        if encoded.loss.is_none() {
            let read_back = ReadBack {
                cells: cells.as_ref(),
                nests: self.input.settings.table.nests,
                lacks_mark: separator == b';' && mark.is_none(),
            };
            encoded.loss = read_back.loss_in(written).or_else(|| read_back.lost_type(record));
        }
        self.encoder.encode(written, encoded)
    }
}
