//! Respells what schemas say and the validator would refuse or misread, and undoes that for people.

use ahash::AHashMap;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use serde_json::{Map, Value};

use crate::{
    document::pointer,
    extension::KEYWORD,
    paths,
    values::pattern,
    vocabulary::{self, Draft, Holds},
};

/// A backslash is not among these: between folders it is a mistake, and is reported as one.
const NOT_IN_A_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const NOT_IN_A_PATH: &AsciiSet = &NOT_IN_A_URI.add(b'[').add(b']');
const NOT_IN_A_FRAGMENT: &AsciiSet = &NOT_IN_A_PATH.add(b'#').add(b'\\');

/// Gives another spelling of a pattern, if it has one.
type Respell = fn(&str) -> Option<String>;

/// Changes a file's patterns, references and `$schema`, but not what they mean.
pub fn for_validator(file: &mut Value) {
    let verbatim = verbatim_references(file);
    let draft = file.get("$schema").and_then(Value::as_str).and_then(Draft::named_by);
    let id = if draft == Some(Draft::V4) { "id" } else { "$id" };
    each(file, &mut |keywords| {
        let mut names_no_draft = false;
        for (keyword, value) in keywords.iter_mut() {
            let Value::String(text) = value else { continue };
            match keyword.as_str() {
                "$schema" => names_no_draft = Draft::is_unversioned(text),
                "$ref" if verbatim.contains_key(text) => *text = verbatim[text.as_str()].clone(),
                name if name == id || matches!(name, "$ref" | "$dynamicRef") => escape(text),
                _ => {}
            }
        }
        if names_no_draft {
            keywords.shift_remove("$schema");
        }
        respell_patterns(keywords, pattern::for_validator);
    });
}

/// Gives a schema back the patterns that its author wrote.
pub fn restore_patterns(schema: &mut Value) {
    each(schema, &mut |keywords| respell_patterns(keywords, pattern::original));
}

/// The pointer into a file's text, for one into the validator's value.
pub fn written_pointer(at: &str) -> Option<String> {
    respell_pointer(at, pattern::original)
}

fn respell_patterns(keywords: &mut Map<String, Value>, respell: Respell) {
    for (keyword, value) in keywords {
        match (keyword.as_str(), value) {
            ("pattern", Value::String(source)) => {
                if let Some(other) = respell(source) {
                    *source = other;
                }
            }
            ("patternProperties", Value::Object(members)) => {
                let rename =
                    |(key, member): (String, Value)| (respell(&key).unwrap_or(key), member);
                *members = std::mem::take(members).into_iter().map(rename).collect();
            }
            ("$ref", Value::String(reference)) => {
                if let Some((file, fragment)) = reference.split_once('#')
                    && let Some(at) =
                        respell_pointer(&percent_decode_str(fragment).decode_utf8_lossy(), respell)
                {
                    *reference = format!("{file}#{}", utf8_percent_encode(&at, paths::URI_ESCAPED));
                }
            }
            _ => {}
        }
    }
}

/// Absent unless the pointer leads through a key of `patternProperties` that has another spelling.
fn respell_pointer(at: &str, respell: Respell) -> Option<String> {
    if !at.contains("/patternProperties/") {
        return None;
    }
    let (mut other, mut is_pattern, mut is_changed) = (String::new(), false, false);
    for segment in pointer::segments(at) {
        let respelled = if is_pattern { respell(&segment) } else { None };
        is_changed |= respelled.is_some();
        other = pointer::join(&other, respelled.as_deref().unwrap_or(&segment));
        is_pattern = segment == "patternProperties";
    }
    is_changed.then_some(other)
}

/// Escapes what may not stand in a URI. Generators put the names of types there as they are.
fn escape(reference: &mut String) {
    if reference.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"#/$_-.:".contains(&byte)) {
        return;
    }
    let (file, fragment) = reference.split_at(reference.find('#').unwrap_or(reference.len()));
    // Brackets stand around an IPv6 address.
    let mut escaped =
        escape_part(file, if file.contains("//[") { NOT_IN_A_URI } else { NOT_IN_A_PATH });
    if let Some(fragment) = fragment.strip_prefix('#') {
        escaped.push('#');
        // In `50%fast`, the `%fa` is no escape, since it gives no text.
        escaped += &match percent_decode_str(fragment).decode_utf8() {
            Ok(_) => escape_part(fragment, NOT_IN_A_FRAGMENT),
            Err(_) => escape_part(&fragment.replace('%', "%25"), NOT_IN_A_FRAGMENT),
        };
    }
    *reference = escaped;
}

fn escape_part(part: &str, forbidden: &'static AsciiSet) -> String {
    let mut escaped = String::new();
    for (index, piece) in part.split('%').enumerate() {
        if index > 0 {
            let is_escape = piece.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
            escaped.push_str(if is_escape { "%" } else { "%25" });
        }
        escaped.extend(utf8_percent_encode(piece, forbidden));
    }
    escaped
}

/// For each reference that would lead nowhere, but ends in the very name of a definition such as
/// `text/plain`: the reference that leads there.
fn verbatim_references(file: &Value) -> AHashMap<String, String> {
    let mut references = AHashMap::new();
    for section in ["/definitions", "/$defs"] {
        let names =
            file.pointer(section).and_then(Value::as_object).into_iter().flat_map(Map::keys);
        for name in names.filter(|name| name.contains(['%', '/', '~'])) {
            let written = format!("{section}/{name}");
            if file.pointer(&percent_decode_str(&written).decode_utf8_lossy()).is_none() {
                let at = pointer::join(section, name);
                let escaped = utf8_percent_encode(&at, paths::URI_ESCAPED);
                references.insert(format!("#{written}"), format!("#{escaped}"));
            }
        }
    }
    references
}

/// Visits each schema object. Every load does this, so unlike `objects::each` it builds no pointers.
fn each(value: &mut Value, visit: &mut impl FnMut(&mut Map<String, Value>)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each(item, visit)),
        Value::Object(keywords) => {
            visit(keywords);
            for (keyword, value) in keywords {
                if keyword == KEYWORD || !(value.is_object() || value.is_array()) {
                    continue;
                }
                match (vocabulary::keyword(keyword).map(|keyword| keyword.holds), value) {
                    (Some(holds), _) if holds.is_instance_data() => {}
                    (Some(Holds::SchemaMap), Value::Object(named)) => {
                        named.values_mut().for_each(|schema| each(schema, visit))
                    }
                    (_, value) => each(value, visit),
                }
            }
        }
        _ => {}
    }
}
