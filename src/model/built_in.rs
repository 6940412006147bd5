//! The names of the built-in types.

use crate::diagnostic::wording;

/// Each with its JSON type and its format.
pub const SCALARS: &[(&str, &str, &str)] = &[
    ("string", "string", ""),
    ("boolean", "boolean", ""),
    ("integer", "integer", ""),
    ("number", "number", ""),
    ("null", "null", ""),
    ("email", "string", "email"),
    ("uri", "string", "uri"),
    ("uuid", "string", "uuid"),
    ("ipv4", "string", "ipv4"),
    ("ipv6", "string", "ipv6"),
    ("hostname", "string", "hostname"),
    ("decimal", "string", "decimal"),
    ("date", "string", "date"),
    ("datetime", "string", "date-time"),
    ("time", "string", "time-local"),
];
/// What other languages call our types.
const OTHER_NAMES: &[(&[&str], &str)] = &[
    (&["int", "long"], "`integer`"),
    (&["float", "double"], "`number` or `decimal`"),
    (&["bool"], "`boolean`"),
    (&["str", "text"], "`string`"),
    (&["array"], "`list<T>`"),
    (&["object", "dict"], "`map<T>`, or `fields` in place of `type`"),
    (&["url"], "`uri`"),
    (&["timestamp"], "`datetime`"),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    SCALARS.iter().map(|scalar| scalar.0).chain(["any", "list", "set", "map", "tuple"])
}

pub fn has(name: &str) -> bool {
    names().any(|built_in| built_in == name)
}

/// The way out for an unknown type.
pub fn advice<'n>(written: &str, defined: impl Iterator<Item = &'n str>) -> String {
    let ours = OTHER_NAMES
        .iter()
        .find(|(names, _)| names.contains(&written))
        .map(|(_, ours)| format!("use {ours}"));
    ours.or_else(|| {
        wording::did_you_mean(written, defined.chain(names().map(|name| -> &str { name })))
    })
    .unwrap_or("define it under `models` or `types`, or import it".to_owned())
}
