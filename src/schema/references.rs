//! Shows a reference that leads nowhere at its place. The validator reports only its target.

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use referencing::{Error, Uri, uri};
use serde_json::Value;

use super::{Draft, SchemaFile};
use crate::{
    diagnostic::{Code, Diagnostic, Failure, wording},
    document::pointer,
    network::{self, Attempt},
    paths,
};

/// Stands in the place of a reference that was left out.
pub const UNRESOLVED: &str = "$unresolved";

/// The file's value without its references to URLs that are neither inside it nor `is_on_disk`.
pub fn without_remote(file: &Arc<SchemaFile>, is_on_disk: impl Fn(&str) -> bool) -> Value {
    let (references, mut value) = (all(std::slice::from_ref(file)), Value::clone(&file.value));
    let is_inside = |uri: &str| {
        file.id().as_deref() == Some(uri)
            || references.iter().any(|other| other.base.as_str() == uri)
    };
    let is_remote = |uri: String| {
        network::is_url(&uri)
            && Draft::from_uri(&uri).is_none()
            && !is_inside(&uri)
            && !is_on_disk(&uri)
    };
    for reference in references.iter().filter(|reference| {
        !reference.written.starts_with('#') && reference.file_uri().is_some_and(is_remote)
    }) {
        let (holder, keyword) = reference.pointer.rsplit_once('/').unwrap_or_default();
        if let Some(Value::Object(keywords)) = value.pointer_mut(holder) {
            keywords.shift_remove(keyword);
            keywords.insert(UNRESOLVED.to_owned(), true.into());
        }
    }
    value
}

/// Says that there is no schema at a URI, and what was tried.
pub fn missing(uri: &str, attempts: &[Attempt]) -> Diagnostic {
    let (name, help) = match paths::from_uri(uri) {
        Some(path) => (
            paths::shown(&path),
            "check the path, which in a file is relative to that file's folder",
        ),
        None => {
            (uri.to_owned(), "say where it is on disk, with `--resolve PREFIX=DIR` or `[resolve]`")
        }
    };
    let code = if attempts.iter().any(|attempt| attempt.error.is_limit) {
        Code::Limit
    } else {
        Code::BadSchema
    };
    let message = match attempts.iter().find(|attempt| attempt.is_download) {
        Some(download) => format!("cannot download the schema `{name}`: {}", download.error.reason),
        None => format!("cannot find the schema `{name}`"),
    };
    let mut reason = Diagnostic::general(code, message).help(help);
    for attempt in attempts.iter().filter(|attempt| !attempt.is_download) {
        reason = reason.note(format!("tried {}: {}", attempt.place, attempt.error.reason));
    }
    reason
}

/// Whether one of the files refers to the file at `uri`.
pub fn leads_to(files: &[Arc<SchemaFile>], uri: &str) -> bool {
    all(files).iter().any(|reference| reference.file_uri().as_deref() == Some(uri))
}

pub fn to_missing_file(files: &[Arc<SchemaFile>], uri: &str, attempts: &[Attempt]) -> Failure {
    let reason = missing(uri, attempts);
    let leads_there = |reference: &&Reference<'_>| reference.file_uri().as_deref() == Some(uri);
    match all(files).iter().find(leads_there) {
        Some(reference) => reference.blamed_for(reason).into(),
        None => reason.into(),
    }
}

pub fn dangling(files: &[Arc<SchemaFile>], error: &Error) -> Failure {
    let references = all(files);
    let fragment = match error {
        Error::PointerToNowhere { pointer } | Error::InvalidArrayIndex { pointer, .. } => pointer,
        Error::NoSuchAnchor { anchor } | Error::InvalidAnchor { anchor } => anchor,
        _ => {
            let reason = Diagnostic::general(Code::BadSchema, error.to_string());
            return match references.iter().find(|reference| reference.file_uri().is_none()) {
                Some(reference) => reference
                    .blamed_for(reason.help(
                        "a reference is a URI: write a space as `%20`, and `/` between folders",
                    ))
                    .into(),
                None => in_first_file(files, reason),
            };
        }
    };
    let fragment = percent_decode_str(fragment).decode_utf8_lossy();
    let reason = |files: &[&Arc<SchemaFile>]| {
        Diagnostic::general(Code::BadSchema, format!("there is nothing at `#{fragment}`"))
            .maybe_help(files.iter().find_map(|file| nearest_pointer(&file.value, &fragment)))
    };
    let blame = |reference: &Reference<'_>| {
        let uri = reference.file_uri();
        let is_target =
            |file: &&Arc<SchemaFile>| uri.as_ref() == Some(&file.uri) || uri == file.id();
        let targets: Vec<_> = files.iter().filter(is_target).collect();
        let dangles = !targets.iter().any(|file| file.value.pointer(&fragment).is_some());
        (dangles && reference.fragment() == fragment)
            .then(|| reference.blamed_for(reason(&targets)))
    };
    match references.iter().find_map(blame) {
        Some(reason) => reason.into(),
        None => in_first_file(files, reason(&files.iter().collect::<Vec<_>>())),
    }
}

fn in_first_file(files: &[Arc<SchemaFile>], reason: Diagnostic) -> Failure {
    let source = files.first().and_then(|file| file.source.as_ref());
    Diagnostic { file: source.map_or("", |source| &source.name).into(), ..reason }.into()
}

/// The pointer that exists, if `pointer` is a typo away from it.
fn nearest_pointer(root: &Value, pointer: &str) -> Option<String> {
    let (mut value, mut corrected) = (root, "#".to_owned());
    let segments: Vec<_> = match pointer.starts_with('/') {
        true => pointer::segments(pointer).collect(),
        false => vec!["$defs".into(), pointer.into()],
    };
    for segment in segments {
        let members = value.as_object()?;
        let key = match segment.as_ref() {
            known if members.contains_key(known) => known,
            "$defs" => "definitions",
            "definitions" => "$defs",
            typo => wording::nearest(typo, members.keys().map(String::as_str))?,
        };
        (value, corrected) = (members.get(key)?, pointer::join(&corrected, key));
    }
    Some(format!("did you mean `{corrected}`?"))
}

struct Reference<'f> {
    file: &'f SchemaFile,
    pointer: String,
    base: Uri<String>,
    written: &'f str,
}

impl Reference<'_> {
    /// Absent if the reference is no valid URI.
    fn file_uri(&self) -> Option<String> {
        let file = self.written.split('#').next()?;
        uri::resolve_against(&self.base.borrow(), file).ok().map(|uri| uri.to_string())
    }

    fn fragment(&self) -> std::borrow::Cow<'_, str> {
        percent_decode_str(self.written.split_once('#').unwrap_or_default().1).decode_utf8_lossy()
    }

    fn blamed_for(&self, reason: Diagnostic) -> Diagnostic {
        let Some(place) = self.file.place(&self.pointer) else { return reason };
        place
            .source
            .locator()
            .relocate(Diagnostic { pointer: self.pointer.clone(), ..reason }, place.span)
    }
}

fn all(files: &[Arc<SchemaFile>]) -> Vec<Reference<'_>> {
    fn collect<'f>(
        file: &'f SchemaFile,
        value: &'f Value,
        at: &str,
        base: &Uri<String>,
        found: &mut Vec<Reference<'f>>,
    ) {
        let id = value.get("$id").or_else(|| value.get("id")).and_then(Value::as_str);
        let own =
            id.and_then(|id| uri::resolve_against(&base.borrow(), id.split('#').next()?).ok());
        let base = own.as_ref().unwrap_or(base);
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            collect(file, item, &pointer::join(at, index), base, found);
        }
        for (key, child) in value.as_object().into_iter().flatten() {
            let pointer = pointer::join(at, key);
            match (key.as_str(), child) {
                ("$ref" | "$dynamicRef" | "$schema", Value::String(written)) => {
                    found.push(Reference { file, pointer, base: base.clone(), written });
                }
                _ => collect(file, child, &pointer, base, found),
            }
        }
    }
    let mut found = Vec::new();
    for file in files {
        if let Ok(base) = uri::from_str(&file.uri) {
            collect(file, &file.value, "", &base, &mut found);
        }
    }
    found
}
