//! The answers about one open document, in the protocol's terms.

use serde_json::{Value, json};

use super::{
    buffers::{Buffer, Buffers},
    protocol::{Client, Parameters},
    text::Text,
};
use crate::{
    assist::{self, Completion, CompletionKind, Question, Target},
    edit::edits_between,
    jobs::{fmt::Fmt, rewrite::Allowances},
    rules::Rules,
    workspace::{Input, Workspace},
};

/// A request about a document that is open and not excluded.
pub struct Request<'a> {
    pub parameters: &'a Parameters,
    pub buffer: &'a Buffer,
    pub text: Text<'a>,
    pub input: &'a Input,
    pub workspace: &'a Workspace,
    pub buffers: &'a Buffers,
    pub client: Client,
}

impl Request<'_> {
    fn question(&self) -> Option<Question<'_>> {
        let offset =
            self.text.offset(self.parameters.position?).saturating_sub(self.text.bom_length());
        Some(Question { workspace: self.workspace, input: self.input, offset })
    }

    fn range(&self, range: &std::ops::Range<usize>) -> Value {
        json!(
            self.text
                .range(range.start + self.text.bom_length()..range.end + self.text.bom_length())
        )
    }

    pub fn completion(&self) -> Option<Value> {
        let completions = assist::complete(self.question()?);
        let items: Vec<Value> =
            completions.iter().enumerate().map(|(rank, own)| self.item(rank, own)).collect();
        Some(json!({"isIncomplete": false, "items": items}))
    }

    /// It is no snippet, since Neovim's own completion would put in only the label of one.
    fn item(&self, rank: usize, completion: &Completion) -> Value {
        let Completion { label, text, range, suffix, .. } = completion;
        let is_quoted = self.buffer.text[self.text.bom_length()..]
            .get(range.clone())
            .is_some_and(|typed| typed.starts_with(['"', '\'']));
        let mut item = json!({
            "label": label,
            "kind": match completion.kind {
                CompletionKind::Key => 10,
                CompletionKind::Value => 12,
                CompletionKind::Id => 18,
                CompletionKind::Type => 22,
            },
            "sortText": format!("{rank:07}"),
            "filterText": if is_quoted { text } else { label },
            "textEdit": {"range": self.range(range), "newText": format!("{text}{suffix}")},
        });
        for (name, said) in
            [("detail", &completion.detail), ("documentation", &completion.documentation)]
        {
            if let Some(said) = said {
                item[name] = said.as_str().into();
            }
        }
        if completion.is_deprecated {
            item["tags"] = json!([1]);
        }
        item
    }

    pub fn hover(&self) -> Option<Value> {
        let (text, range) = assist::hover(self.question()?)?;
        Some(json!({"contents": {"kind": "plaintext", "value": text}, "range": self.range(&range)}))
    }

    pub fn definition(&self) -> Option<Value> {
        Some(self.locations(&assist::definition(self.question()?)))
    }

    pub fn references(&self) -> Option<Value> {
        let includes_id = self.parameters.context["includeDeclaration"] == true;
        Some(self.locations(&assist::references(self.question()?, includes_id)))
    }

    fn locations(&self, targets: &[Target]) -> Value {
        let mut locations = Vec::new();
        for in_file in targets.chunk_by(|a, b| a.file == b.file) {
            let Some(file) = self.buffers.named(&in_file[0].file) else { continue };
            let text = Text::new(&file.text, self.client.unit);
            locations.extend(
                in_file
                    .iter()
                    .map(|own| json!({"uri": file.uri, "range": text.between(own.start, own.end)})),
            );
        }
        locations.into()
    }

    /// The editor's own options are not heeded, since `fmt --check` would not know of them.
    pub fn formatting(&self) -> Option<Value> {
        // A workspace reads each `.editorconfig` once, and gives up for good on a slow rule.
        let workspace = Workspace::new(self.workspace.options.clone());
        let input = workspace.named(&self.input.path).ok()?;
        let job = Fmt {
            workspace: &workspace,
            allowances: Allowances::default(),
            rules: Rules::new(&workspace, &[]),
        };
        let edits = job.new_text(&input).map(|new| edits_between(&self.buffer.text, &new));
        Some(self.text.edits(&edits.unwrap_or_default()).into())
    }
}
