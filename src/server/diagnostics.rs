//! The diagnostics of each file, and what the editor has been told of them.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde_json::{Value, json};

use super::{
    buffers::{Buffer, Buffers, path_named},
    protocol::Unit,
    text::Text,
};
use crate::{
    diagnostic::{Diagnostic, Related, Severity},
    jobs::open_files::Checked,
    paths,
};

/// An editor that is given more than this for one file becomes slow.
const MOST_SHOWN: usize = 1000;

/// The result of the latest check.
#[derive(Default)]
pub struct Published {
    /// By absolute path.
    found: BTreeMap<PathBuf, Vec<Diagnostic>>,
    /// The parameters of the latest notification for each URI.
    told: BTreeMap<String, Value>,
}

impl Published {
    pub fn of(&self, path: &Path) -> &[Diagnostic] {
        self.found.get(path).map_or(&[], Vec::as_slice)
    }

    /// After a check that broke down, the fixes are those of another text.
    pub fn drop_fixes(&mut self) {
        self.found.clear();
    }

    /// Has the next check be told for a document, even if it says what the last did.
    pub fn forget(&mut self, uri: &str) {
        if let Some(told) = self.told.get_mut(uri) {
            *told = Value::Null;
        }
    }

    /// Takes a new result, and gives the parameters of a notification for each file where it differs.
    pub fn replace(&mut self, checked: Checked, buffers: &Buffers, unit: Unit) -> Vec<Value> {
        self.found = by_file(checked, buffers);
        let mut current = BTreeMap::new();
        for (path, found) in &self.found {
            let Some(Buffer { uri, version, text }) = buffers.named(&paths::shown(path)) else {
                continue;
            };
            let text = Text::new(&text, unit);
            let shown: Vec<Value> =
                found.iter().map(|found| translate(found, &text, buffers, unit)).collect();
            let mut parameters = json!({"uri": uri, "diagnostics": shown});
            if let Some(version) = version {
                parameters["version"] = version.into();
            }
            current.insert(uri, parameters);
        }
        let gone = self.told.keys().filter(|uri| !current.contains_key(*uri));
        let mut news: Vec<Value> = gone.map(|uri| json!({"uri": uri, "diagnostics": []})).collect();
        news.extend(
            current
                .iter()
                .filter(|&(uri, new)| self.told.get(uri) != Some(new))
                .map(|(_, new)| new.clone()),
        );
        self.told = current;
        news
    }
}

fn by_file(
    Checked { mut outcome, hindered }: Checked,
    buffers: &Buffers,
) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
    let mut files: BTreeMap<PathBuf, Vec<Diagnostic>> =
        buffers.iter().map(|(path, _)| (path.clone(), Vec::new())).collect();
    for found in outcome.take(|_| true) {
        if let Some(path) = path_named(&found.file) {
            files.entry(path).or_default().push(found);
        }
    }
    for reason in outcome.failures {
        let Some(path) = path_named(&reason.file) else { continue };
        // A schema that is open has been checked by itself too.
        let own = files.entry(path).or_default();
        if !own.iter().any(|found| found.mark == reason.mark && found.message == reason.message) {
            own.push(reason);
        }
    }
    for (path, reason) in hindered {
        if path_named(&reason.file).as_ref() != Some(&path) {
            files.entry(path).or_default().insert(0, not_checked(reason));
        }
    }
    for found in files.values_mut().filter(|found| found.len() > MOST_SHOWN) {
        let rest = found.split_off(MOST_SHOWN);
        let message = format!("{} more diagnostics are not shown", rest.len());
        let notice = Diagnostic::general(rest[0].code, message)
            .help("`jsonmodel check --statistics` counts them");
        found.push(Diagnostic { mark: rest[0].mark.clone(), ..notice });
    }
    files
}

/// A file whose config or schema is broken must not look clean.
fn not_checked(reason: Diagnostic) -> Diagnostic {
    let cause = if reason.file.is_empty() {
        reason.message.clone()
    } else {
        format!("{}: {}", reason.file, reason.message)
    };
    let related =
        reason.mark.map(|mark| Related { file: reason.file, mark, label: reason.message });
    Diagnostic {
        severity: Severity::Error,
        related: related.into_iter().collect(),
        help: reason.help,
        notes: reason.notes,
        ..Diagnostic::general(
            reason.code,
            format!("this file was not validated, because of {cause}"),
        )
    }
}

/// `text` is that of the diagnostic's own file.
pub fn translate(found: &Diagnostic, text: &Text<'_>, buffers: &Buffers, unit: Unit) -> Value {
    let mut message = found.message.clone();
    message.extend(found.advice().map(|help| format!("\nhelp: {help}")));
    message.extend(found.notes.iter().map(|note| format!("\nnote: {note}")));
    let related = found.related.iter().filter_map(|Related { file, mark, label }| {
        let other = buffers.named(file)?;
        let range = if *file == found.file {
            text.between(mark.start, mark.end)
        } else {
            Text::new(&other.text, unit).between(mark.start, mark.end)
        };
        Some(json!({"location": {"uri": other.uri, "range": range}, "message": label}))
    });
    json!({
        "range": text.between(found.start(), found.end()),
        "severity": if found.severity == Severity::Error { 1 } else { 2 },
        "code": found.code.name(),
        "source": "jsonmodel",
        "message": message,
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}
