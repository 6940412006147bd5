//! SARIF 2.1.0, for code scanning.

use std::{
    collections::BTreeSet,
    io::{self, Write},
    path::Path,
};

use percent_encoding::utf8_percent_encode;
use serde_json::{Value, json};

use super::json::{printable, write_list};
use crate::{
    diagnostic::{Code, Diagnostic, Mark},
    network, paths,
    workspace::Outcome,
};

pub fn write(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let codes: BTreeSet<Code> =
        outcome.diagnostics().iter().map(|diagnostic| diagnostic.code).collect();
    let rule = |code: &Code| json!({"id": code.name(), "shortDescription": message(&code.summary()), "defaultConfiguration": {"level": code.severity().name()}});
    let tool = json!({"driver": {"name": "jsonmodel", "version": env!("CARGO_PKG_VERSION"), "rules": codes.iter().map(rule).collect::<Vec<_>>()}});
    let notifications = outcome.failures.iter().map(|reason| json!({"level": "error", "message": message(&format!("{} {}", reason.file, reason.one_line()))}));
    let invocation = json!({"executionSuccessful": outcome.failures.is_empty(), "toolExecutionNotifications": notifications.collect::<Vec<_>>()});
    writeln!(
        out,
        "{{\n  \"version\": \"2.1.0\",\n  \"runs\": [{{\n    \"tool\": {},",
        printable(&tool)?
    )?;
    write!(
        out,
        "    \"invocations\": [{}],\n    \"columnKind\": \"unicodeCodePoints\",\n    \"results\": ",
        printable(&invocation)?
    )?;
    write_list(outcome.diagnostics().iter().map(result), "    ", out)?;
    writeln!(out, "\n  }}]\n}}")
}

fn result(diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
        json!({"id": id, "physicalLocation": location(&related.file, Some(&related.mark)), "message": message(&related.label)})
    });
    json!({
        "ruleId": diagnostic.code.name(),
        "level": diagnostic.severity.name(),
        "message": message(&diagnostic.one_line()),
        "locations": [{"physicalLocation": location(&diagnostic.file, diagnostic.mark.as_ref())}],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

fn location(file: &str, mark: Option<&Mark>) -> Value {
    let uri = match file {
        _ if network::is_url(file) => file.to_owned(),
        _ if Path::new(file).is_absolute() => paths::to_uri(file.as_ref()),
        _ => utf8_percent_encode(file, paths::URI_ESCAPED).to_string().replace(':', "%3A"),
    };
    let region = mark.map_or(json!({"startLine": 1}), |Mark { start, end, .. }| {
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
    });
    json!({"artifactLocation": {"uri": uri}, "region": region})
}

/// In SARIF's messages braces mark placeholders, and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({"text": if text.contains("](") { text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { text }})
}
