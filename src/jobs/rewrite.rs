//! The formatted text of one chunk of a file.

use crate::{
    analysis::{Analysis, Binding, Chunk, Request, Task},
    diagnostic::{Code, Finding},
    document::Format,
    emit::{self, Comments, Layout, Style},
    model,
    workspace::{Input, Outcome, Workspace},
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
        request
    }
}

/// A chunk after `fmt`.
pub struct Rewritten {
    pub outcome: Outcome,
    /// A document that cannot be formatted stands here as it was.
    pub text: String,
    pub is_changed: bool,
    /// Whether the file must be left alone.
    pub is_refused: bool,
}

pub fn rewrite(
    workspace: &Workspace,
    input: &Input,
    chunk: &Chunk<'_>,
    allowances: Allowances,
) -> Rewritten {
    let choices = workspace.layout_of(input, &input.absolute);
    let mut layout = choices.for_text(chunk.text);
    let is_lines = chunk.format == Format::JsonLines;
    if is_lines && layout.style != Style::Jcs {
        layout.style = Style::Compact;
    }
    let mut lines = chunk.text.split_inclusive('\n').filter(|line| !line.trim_ascii().is_empty());
    let mut text = String::with_capacity(chunk.text.len() + chunk.text.len() / 8);
    let mut is_refused = false;
    let analyzed =
        workspace.analyze(input, chunk, &allowances.request(input, Task::Format), |analysis| {
            let original = if is_lines { lines.next().unwrap_or_default() } else { chunk.text };
            if is_lines && original.ends_with('\n') {
                layout.is_crlf = choices.for_text(original).is_crlf;
            }
            let start = text.len();
            let is_written =
                analysis.is_ok_and(|analysis| write(analysis, input, &layout, &mut text));
            if !is_written {
                is_refused = true;
                text.replace_range(start.., original);
            } else if is_lines && layout.style == Style::Jcs {
                text.push_str(layout.newline());
            }
        });
    let is_changed = text != chunk.text || !chunk.is_plain_utf8();
    Rewritten { outcome: analyzed.outcome, text, is_changed, is_refused }
}

/// Whether `fmt` would leave alone a file that holds this document.
pub fn would_refuse(analysis: &Analysis<'_>, input: &Input) -> bool {
    is_unusable(analysis, input)
        || (input.settings.layout.style == Some(Style::Jcs)
            && !write_jcs(analysis, input, &mut String::new()).is_empty())
}

fn is_unusable(analysis: &Analysis<'_>, input: &Input) -> bool {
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
    } else if layout.sorts_keys && model::is_model(&input.name(), analysis.root()) {
        let (sorted, layout) =
            (model::sorted(analysis.root()), Layout { sorts_keys: false, ..*layout });
        emit::json::write(sorted.root(), &layout, &Comments::of(original, sorted.root(), &[]), out);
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
