//! Fixes as code actions.

use serde_json::{Value, json};

use super::{
    diagnostics::translate,
    protocol::{FIX_ALL, QUICK_FIX, Range},
    requests::Request,
};
use crate::{
    diagnostic::{Diagnostic, wording},
    edit::edits_between,
    jobs::{
        check::{Check, Fixing},
        output::Mode,
    },
};

/// The `triggerKind` of a request that the user did not ask for.
const AUTOMATIC: u64 = 2;

impl Request<'_> {
    /// `found` are the diagnostics of this very version of the text.
    pub fn code_actions(&self, found: &[Diagnostic]) -> Value {
        let context = &self.parameters.context;
        let only = context["only"].as_array().filter(|kinds| !kinds.is_empty());
        let is_wanted = |kind: &str| {
            let covers = |asked: &str| {
                kind.strip_prefix(asked)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            };
            only.is_none_or(|kinds| kinds.iter().filter_map(Value::as_str).any(covers))
        };
        let mut actions = Vec::new();
        if let Some(range) = self.parameters.range.filter(|_| is_wanted(QUICK_FIX)) {
            actions.extend(found.iter().filter_map(|found| self.quick_fix(found, range)));
        }
        // Editors ask at each move of the cursor, and fixing takes several checks.
        let is_asked_for = only.is_some() || context["triggerKind"] != AUTOMATIC;
        let has_safe_fix =
            found.iter().any(|found| found.fix.as_ref().is_some_and(|fix| fix.is_safe));
        if is_wanted(FIX_ALL) && is_asked_for && has_safe_fix {
            actions.extend(self.fix_all());
        }
        actions.into()
    }

    fn quick_fix(&self, found: &Diagnostic, asked: Range) -> Option<Value> {
        let fix = found.fix.as_ref()?;
        let marked = self.text.between(found.start(), found.end());
        if marked.end < asked.start || asked.end < marked.start {
            return None;
        }
        let edits = fix.edits.iter().map(
            |own| json!({"range": self.text.between(own.start, own.end), "newText": own.edit.text}),
        );
        Some(json!({
            "title": wording::showable(fix.action.title()),
            "kind": QUICK_FIX,
            "isPreferred": fix.is_safe,
            "diagnostics": [translate(found, &self.text, self.buffers, self.client.unit)],
            "edit": self.workspace_edit(edits.collect()),
        }))
    }

    /// What `check --fix` would write.
    fn fix_all(&self) -> Option<Value> {
        let fixing = Fixing { mode: Mode::Print, allows_unsafe: false };
        let new = Check::plain(self.workspace)
            .fixed(self.input, &mut Vec::new(), fixing)
            .into_new_text()?;
        let edits = self.text.edits(&edits_between(&self.buffer.text, &new));
        Some(
            json!({"title": "apply all safe fixes", "kind": FIX_ALL, "edit": self.workspace_edit(edits)}),
        )
    }

    fn workspace_edit(&self, edits: Vec<Value>) -> Value {
        let uri = &self.buffer.uri;
        if self.client.has_versioned_edits {
            json!({"documentChanges": [{"textDocument": {"uri": uri, "version": self.buffer.version}, "edits": edits}]})
        } else {
            json!({"changes": {uri: edits}})
        }
    }
}
