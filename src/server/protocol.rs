//! The parameters that the server reads. What it does not need is left out, so a client's
//! extensions and omissions do no harm.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Lines and characters start at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub language_id: Option<String>,
    pub text: Option<String>,
}

/// The parameters of any message about one document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Parameters {
    pub text_document: TextDocument,
    #[serde(default)]
    pub content_changes: Vec<ContentChange>,
    pub position: Option<Position>,
    pub range: Option<Range>,
    #[serde(default)]
    pub context: Value,
}

#[derive(Deserialize)]
pub struct ContentChange {
    /// Absent for the whole text.
    pub range: Option<Range>,
    pub text: String,
}

/// What a character counts in a position.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
}

/// What the editor can do.
#[derive(Clone, Copy, Default)]
pub struct Client {
    pub unit: Unit,
    pub watches_files: bool,
    pub has_versioned_edits: bool,
}

impl Client {
    pub fn of(initialize: &Value) -> Self {
        let capability = |at: &str| initialize["capabilities"].pointer(at).unwrap_or(&Value::Null);
        let encodings = capability("/general/positionEncodings").as_array();
        let offers_utf8 = encodings.is_some_and(|names| names.iter().any(|name| name == "utf-8"));
        Self {
            unit: if offers_utf8 { Unit::Utf8 } else { Unit::Utf16 },

            watches_files: capability("/workspace/didChangeWatchedFiles/dynamicRegistration")
                == true,
            has_versioned_edits: capability("/workspace/workspaceEdit/documentChanges") == true,
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(self) -> Value {
        serde_json::json!({
            "serverInfo": {"name": "jsonmodel", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": if self.unit == Unit::Utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "completionProvider": {"triggerCharacters": ["\"", ":", "<"]},
                "codeActionProvider": {"codeActionKinds": [QUICK_FIX, FIX_ALL]},
                "documentFormattingProvider": true,
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
            },
        })
    }
}

pub const QUICK_FIX: &str = "quickfix";
pub const FIX_ALL: &str = "source.fixAll.jsonmodel";
