//! `fmt` in the `keep` style: canonical values and order, as edits to the text that is there.

use super::{
    entry_rules,
    output::Rewritten,
    rewrite::{Allowances, count_edits, is_unusable},
};
use crate::{
    analysis::{Analysis, Chunk, Task},
    diagnostic::{Code, Edit, Finding},
    document::{self, Format},
    edit::{self, Order},
    rules::FileRules,
    workspace::{Edits, Input, Workspace},
};

pub fn rewrite_in_place(
    workspace: &Workspace,
    input: &Input,
    chunk: &Chunk<'_>,
    allowances: Allowances,
    rules: Option<&FileRules<'_, '_>>,
) -> Rewritten {
    let mut rewritten = edit_values(workspace, input, chunk, allowances, rules);
    // A default is put last, and finds its place among the keys only when it is there.
    if allowances.fills_defaults
        && input.settings.layout.key_order.is_some()
        && rewritten.text != chunk.text
    {
        let again =
            |chunk: Chunk<'_>| edit_values(workspace, input, &chunk, allowances, rules).text;
        rewritten.text = input.with_text(chunk, &rewritten.text, again).unwrap_or(rewritten.text);
    }
    let choices = workspace.layout_of(input, &input.absolute);
    if chunk.is_last
        && !rewritten.is_refused
        && let Some(ending) = choices.final_newline
    {
        let mut ended = rewritten.text.clone();
        ending.apply(
            &mut ended,
            chunk.text,
            if chunk.text.contains("\r\n") { "\r\n" } else { "\n" },
        );
        if ended == rewritten.text || chunk.format != Format::Yaml || !ends_in_block_scalar(&ended)
        {
            rewritten.text = ended;
        }
    }
    rewritten
}

fn edit_values(
    workspace: &Workspace,
    input: &Input,
    chunk: &Chunk<'_>,
    allowances: Allowances,
    rules: Option<&FileRules<'_, '_>>,
) -> Rewritten {
    let (mut edits, mut counts, mut is_refused) = (Vec::new(), Edits::default(), false);
    let mut analyzed =
        workspace.analyze(input, chunk, &allowances.request(input, Task::Format), |analysis| {
            match analysis {
                Ok(analysis) if !is_unusable(analysis, input) => {
                    count_edits(analysis, chunk, &mut counts);
                    entry_rules::sort(analysis, chunk, rules, entry_rules::sorts_keys(input));
                    add_edits(analysis, chunk, &mut edits);
                }
                _ => is_refused = true,
            }
        });
    analyzed.outcome.edits = counts;
    let mut text = edit::apply_all(chunk.text, &edits).unwrap_or_else(|| chunk.text.to_owned());
    if let Some(clash) = header_clash(input, chunk, &text) {
        analyzed.outcome.report(input.levels(), chunk.locate(vec![clash]));
        (text, is_refused) = (chunk.text.to_owned(), true);
    }
    Rewritten { analyzed, text, keeps_encoding: true, is_refused }
}

/// No row need have both an old key and its new one, for their columns to get one header.
fn header_clash(input: &Input, chunk: &Chunk<'_>, new: &str) -> Option<Finding> {
    let header = chunk.table.filter(|_| new != chunk.text)?.header?;
    let reason = input.with_text(chunk, new, |_| ()).err()?;
    let message = format!("with its old keys renamed, this could not be read: {}", reason.message);
    let finding = Finding::new(Code::AmbiguousValue, header, message);
    Some(finding.help("join the columns with `jsonmodel migrate --move`").fatal())
}

fn add_edits(analysis: &mut Analysis<'_>, chunk: &Chunk<'_>, edits: &mut Vec<Edit>) {
    let Some(changed) = &analysis.changed else { return };
    let changes = analysis.original(chunk).changes_to(changed.root(), Order::Follow);
    edits.extend(changes.edits().cloned());
    analysis
        .findings
        .extend(changes.refused.iter().map(|(span, obstacle)| obstacle.finding(*span)));
}

/// The last line break of such a text is part of a value.
fn ends_in_block_scalar(yaml: &str) -> bool {
    let mut is_block = false;
    document::read_each(yaml, Format::Yaml, |parsed| {
        let last = parsed.ok().and_then(|document| document.root().descendants().last());
        is_block = last.is_some_and(|last| yaml[last.span().range()].starts_with(['|', '>']));
    });
    is_block
}
