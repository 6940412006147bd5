//! The formatted text of one chunk of a file.

use super::{entry_rules, output::Rewritten};
use crate::{
    analysis::{Analysis, Binding, Chunk, Request, Task},
    diagnostic::{Code, Finding},
    document::Format,
    edit,
    emit::{self, Comments, Layout, Style},
    model,
    rules::FileRules,
    workspace::{Edits, Input, Workspace},
};

/// What the user allows a rewrite to do, beyond what is always safe.
#[derive(Clone, Copy, Default)]
pub struct Allowances {
    pub allows_loss: bool,
    pub fills_defaults: bool,
}

impl Allowances {
    pub fn request(self, input: &Input, task: Task) -> Request<'_> {
        let mut request = input.request(task);
        request.values.allows_loss = self.allows_loss;
        request.values.fills_defaults = self.fills_defaults;
        request.values.keeps_values =
            task == Task::Format && request.layout.layout_only == Some(true);
        request
    }
}

/// Counts what became of the values of a document.
pub fn count_edits(analysis: &Analysis<'_>, chunk: &Chunk<'_>, edits: &mut Edits) {
    if analysis.changed.is_some() {
        edits.values += edit::count_rewritten(analysis.original(chunk).root, analysis.root());
        edits.repeats += analysis.dropped.len();
    }
}

pub fn rewrite(
    workspace: &Workspace,
    input: &Input,
    chunk: &Chunk<'_>,
    allowances: Allowances,
    rules: Option<&FileRules<'_, '_>>,
) -> Rewritten {
    let choices = workspace.layout_of(input, &input.absolute);
    let mut layout = choices.for_text(chunk.text);
    let is_lines = chunk.format == Format::JsonLines;
    if is_lines && layout.style != Style::Jcs {
        layout.style = Style::Compact;
    }
    let mut lines = chunk.text.split_inclusive('\n').filter(|line| !line.trim_ascii().is_empty());
    let mut text = String::with_capacity(chunk.text.len() + chunk.text.len() / 8);
    let (mut is_refused, mut edits) = (false, Edits::default());
    let mut analyzed =
        workspace.analyze(input, chunk, &allowances.request(input, Task::Format), |analysis| {
            let original = if is_lines { lines.next().unwrap_or_default() } else { chunk.text };
            if is_lines && original.ends_with('\n') {
                layout.is_crlf = choices.for_text(original).is_crlf;
            }
            let start = text.len();
            let is_written = analysis.is_ok_and(|analysis| {
                count_edits(analysis, chunk, &mut edits);
                // The writer sorts keys by itself, unless some must stand in another order.
                let mut layout = layout;
                if rules.is_some()
                    || (layout.sorts_keys && model::is_model(chunk.name, analysis.root()))
                {
                    entry_rules::sort(
                        analysis,
                        chunk,
                        rules,
                        std::mem::take(&mut layout.sorts_keys),
                    );
                }
                write(analysis, input, &layout, &mut text)
            });
            if !is_written {
                is_refused = true;
                text.replace_range(start.., original);
            } else if is_lines && layout.style == Style::Jcs {
                text.push_str(layout.newline());
            }
        });
    if chunk.is_last
        && !is_refused
        && let Some(ending) = choices.final_newline
    {
        ending.apply(&mut text, chunk.text, layout.newline());
    }
    analyzed.outcome.edits = edits;
    Rewritten { analyzed, text, keeps_encoding: false, is_refused }
}

/// Whether `fmt` would leave alone a file that holds this document.
pub fn would_refuse(analysis: &Analysis<'_>, input: &Input) -> bool {
    is_unusable(analysis, input)
        || (input.settings.layout.style == Some(Style::Jcs)
            && !write_jcs(analysis, input, &mut String::new()).is_empty())
}

pub fn is_unusable(analysis: &Analysis<'_>, input: &Input) -> bool {
    matches!(analysis.binding, Binding::Unavailable)
        || (analysis.parsed.has_repeated_keys() && !input.settings.allows_repeated_keys())
}

/// Writes the canonical document with the comments of the original, and tells whether it could.
fn write(analysis: &mut Analysis<'_>, input: &Input, layout: &Layout, out: &mut String) -> bool {
    if is_unusable(analysis, input) {
        return false;
    }
    if layout.style == Style::Jcs {
        let reasons = write_jcs(analysis, input, out);
        let is_whole = reasons.is_empty();
        analysis.findings.extend(reasons);
        return is_whole;
    }
    let original = analysis.parsed;
    if layout.style == Style::Compact
        && !layout.sorts_keys
        && analysis.changed.is_none()
        && original.comments().is_empty()
        && let Some(text) = original.as_compact()
    {
        out.extend([text, layout.newline()]);
    } else {
        let comments = Comments::of(original, analysis.root(), &analysis.dropped);
        emit::json::write(analysis.root(), layout, &comments, out);
    }
    true
}

/// Gives the reasons why what it wrote is not the whole document.
fn write_jcs(analysis: &Analysis<'_>, input: &Input, out: &mut String) -> Vec<Finding> {
    let (root, mut reasons) = (analysis.root(), Vec::new());
    if model::is_model(&input.name(), root) {
        reasons.extend(model::obstacles_to_jcs(root));
        reasons.extend(emit::jcs::write(model::sorted(root).root(), out));
    } else {
        reasons.extend(emit::jcs::write(root, out));
    }
    reasons.extend(analysis.parsed.loss_finding("the `jcs` style"));
    if let Some(&comment) = analysis.parsed.comments().first() {
        let message = "the `jcs` style would drop the comments";
        reasons.push(
            Finding::new(Code::Unrepresentable, comment, message)
                .help("remove them, or pick another style"),
        );
    }
    reasons
}
