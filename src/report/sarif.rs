//! SARIF 2.1.0, for code scanning.

use std::{
    io::{self, Write},
    path::Path,
};

use percent_encoding::utf8_percent_encode;
use serde_json::{Value, json};

use super::{
    fingerprint::with_fingerprints,
    json::{printable, write_list},
};
use crate::{
    diagnostic::{Code, Diagnostic, Fix, LocatedEdit, Position, wording},
    network, paths,
    workspace::Outcome,
};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

pub fn write(
    outcome: &Outcome,
    diagnostics: impl Iterator<Item = Diagnostic>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rules: Vec<Value> = outcome.tally().by_code.into_keys().map(rule).collect();
    let driver = json!({"name": "jsonmodel", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
    let notifications: Vec<Value> = outcome.failures.iter().map(notification).collect();
    let invocation = json!({
        "executionSuccessful": outcome.failures.is_empty(),
        "toolExecutionNotifications": notifications,
    });
    writeln!(out, "{{\n  \"$schema\": \"{SCHEMA}\",\n  \"version\": \"2.1.0\",\n  \"runs\": [{{")?;
    writeln!(out, "    \"tool\": {},", printable(&json!({"driver": driver}))?)?;
    writeln!(out, "    \"invocations\": [{}],", printable(&invocation)?)?;
    write!(out, "    \"columnKind\": \"unicodeCodePoints\",\n    \"results\": ")?;
    write_list(with_fingerprints(diagnostics).map(result), "    ", out)?;
    writeln!(out, "\n  }}]\n}}")
}

/// GitHub takes descriptions of up to 1,024 characters.
fn rule(code: Code) -> Value {
    let explanation = code.explanation();
    let opening = explanation.split("\n\n").next().unwrap_or_default().replace('\n', " ");
    json!({
        "id": code.name(),
        "shortDescription": message(&code.summary()),
        "fullDescription": message(&wording::shorten(&opening, 900)),
        "help": message(explanation),
        "defaultConfiguration": {"level": code.severity().name()},
    })
}

fn notification(reason: &Diagnostic) -> Value {
    let text = format!("{} {}", reason.file, reason.one_line());
    json!({"level": "error", "message": message(text.trim_start())})
}

fn result((diagnostic, fingerprint): (Diagnostic, String)) -> Value {
    let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
        let place = location(&related.file, related.mark.start, related.mark.end);
        json!({"id": id, "physicalLocation": place, "message": message(&related.label)})
    });
    let place = location(&diagnostic.file, diagnostic.start(), diagnostic.end());
    let mut result = json!({
            "ruleId": diagnostic.code.name(),
            "level": diagnostic.severity.name(),
            "message": message(&diagnostic.one_line()),
            "locations": [{"physicalLocation": place}],
            "relatedLocations": related.collect::<Vec<_>>(),
            "partialFingerprints": {"jsonmodel/v1": fingerprint},
    });
    if let Some(own) = &diagnostic.fix {
        result["fixes"] = json!([fix(own, &diagnostic.file)]);
    }
    result
}

fn fix(fix: &Fix<LocatedEdit>, file: &str) -> Value {
    let replacements = fix.edits.iter().map(|LocatedEdit { edit, start, end }| {
        json!({"deletedRegion": region(*start, *end), "insertedContent": {"text": edit.text}})
    });
    json!({
        "description": message(&fix.action.title()),
        "artifactChanges": [{"artifactLocation": artifact(file), "replacements": replacements.collect::<Vec<_>>()}],
        "properties": {"safe": fix.is_safe},
    })
}

fn location(file: &str, start: Position, end: Position) -> Value {
    json!({"artifactLocation": artifact(file), "region": region(start, end)})
}

fn artifact(file: &str) -> Value {
    let uri = match file {
        _ if network::is_url(file) => file.to_owned(),
        _ if Path::new(file).is_absolute() => paths::to_uri(file.as_ref()),
        _ => utf8_percent_encode(file, paths::URI_ESCAPED).to_string().replace(':', "%3A"),
    };
    json!({"uri": uri})
}

fn region(start: Position, end: Position) -> Value {
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

/// In SARIF's messages braces mark placeholders, and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({"text": if text.contains("](") { text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { text }})
}
