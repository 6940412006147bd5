//! The formatted text of one chunk of a file.

use super::instance::Instance;
use crate::{
    canonical,
    diagnostic::{Code, Finding},
    document::{Document, Format},
    emit::{self, Comments, KeyOrder, Layout, Style},
    workspace::{Bound, Chunk, Outcome, Workspace},
};

pub struct Rewriter<'a> {
    pub workspace: &'a Workspace,
    pub allows_loss: bool,
    pub fills_defaults: bool,
}

#[derive(Default)]
pub struct Rewritten {
    pub outcome: Outcome,
    /// A line of JSON Lines that cannot be formatted stands here as it was.
    pub text: String,
    /// The chunk as it is on disk, if that was asked for and is UTF-8.
    pub original: Option<String>,
    pub is_changed: bool,
    /// Whether the file must be left alone.
    pub is_broken: bool,
}

impl Rewriter<'_> {
    pub fn settings(&self, chunk: &Chunk<'_>) -> canonical::Settings {
        let project = &chunk.input.project;
        canonical::Settings {
            assumptions: project.assumptions.clone(),
            allows_loss: self.allows_loss,
            fills_defaults: self.fills_defaults,
            orders_keys: project.layout.key_order == Some(KeyOrder::Schema),
        }
    }

    pub fn chunk(&self, chunk: Chunk<'_>, keeps_original: bool) -> Rewritten {
        let mut done = Rewritten {
            text: String::with_capacity(chunk.text.len() + chunk.text.len() / 8),
            ..Rewritten::default()
        };
        let (mut binding, settings) = (self.workspace.bind(chunk), self.settings(&chunk));
        let (project, is_lines) = (&chunk.input.project, chunk.format == Format::JsonLines);
        let choices = self.workspace.layout_of(project, &chunk.input.absolute);
        let mut layout = choices.for_text(chunk.text);
        if is_lines && layout.style != Style::Jcs {
            layout.style = Style::Compact;
        }
        let mut lines =
            chunk.text.split_inclusive('\n').filter(|line| !line.trim_ascii().is_empty());
        let mut findings = Vec::new();
        chunk.each_document(|parsed| {
            done.outcome.documents += 1;
            let (line, start) = (is_lines.then(|| lines.next()).flatten(), done.text.len());
            if let Some(line) = line.filter(|line| line.ends_with('\n')) {
                layout.is_crlf = choices.for_text(line).is_crlf;
            }
            let written = parsed.map_err(|finding| vec![*finding]).and_then(|document| {
                if document.has_repeated_keys() && project.levels().is_error(Code::DuplicateKey) {
                    return Err(document.repeated_key_findings());
                }
                findings.extend(document.repeated_key_findings());
                let instance = match binding.schema_of(document, &mut done.outcome) {
                    Bound::Schema(loaded) => {
                        Some(Instance::new(document, loaded, chunk.input.folder()))
                    }
                    Bound::Nothing => None,
                    Bound::Unavailable => return Err(Vec::new()),
                };
                done.outcome.without_schema += usize::from(instance.is_none());
                let canonical = instance
                    .as_ref()
                    .map(|instance| instance.canonical(&settings))
                    .unwrap_or_default();
                findings.extend(canonical.errors);
                write(document, canonical.document.as_ref(), &layout, &mut done.text)
            });
            match written {
                Ok(()) if is_lines && layout.style == Style::Jcs => {
                    done.text.push_str(layout.newline())
                }
                Ok(()) => {}
                Err(reasons) => {
                    findings.extend(reasons);
                    done.is_broken = true;
                    done.text.replace_range(start.., line.unwrap_or_default());
                }
            }
        });
        done.outcome.add(&chunk, findings);
        done.is_changed = done.text != chunk.text || !chunk.is_plain_utf8();
        done.original = keeps_original.then(|| chunk.as_stored()).flatten();
        done
    }
}

/// Writes `changed`, or else `original`, with the comments of `original`.
fn write(
    original: &Document<'_>,
    changed: Option<&Document<'_>>,
    layout: &Layout,
    out: &mut String,
) -> Result<(), Vec<Finding>> {
    let root = changed.unwrap_or(original).root();
    let is_plain = layout.style == Style::Compact
        && !layout.sorts_keys
        && changed.is_none()
        && original.comments().is_empty();
    if let Some(text) = is_plain.then(|| original.as_compact()).flatten() {
        out.extend([text, layout.newline()]);
        return Ok(());
    }
    if layout.style != Style::Jcs {
        emit::json::write(root, layout, &Comments::of(original, root), out);
        return Ok(());
    }
    let mut reasons = emit::jcs::write(root, out);
    reasons.extend(original.loss_finding("the `jcs` style"));
    reasons.extend(original.comments().first().map(|&comment| {
        Finding::new(Code::Unrepresentable, comment, "the `jcs` style would drop the comments")
            .help("remove them, or pick another style")
    }));
    if reasons.is_empty() { Ok(()) } else { Err(reasons) }
}
