//! The keys under `$defs` in a schema that is being written.

use ahash::AHashSet;
use percent_encoding::utf8_percent_encode;

use super::pointer;
use crate::paths;

/// Takes the first of `stem`, `stem2`, `stem3` and so on that is free.
pub fn claim_key(stem: &str, taken: &mut AHashSet<String>) -> String {
    std::iter::once(stem.to_owned())
        .chain((2..).map(|number| format!("{stem}{number}")))
        .find(|key| taken.insert(key.clone()))
        .unwrap_or_default()
}

/// The `$ref` that leads to the definition under `key`.
pub fn reference(key: &str) -> String {
    format!("#{}", utf8_percent_encode(&pointer::join("/$defs", key), paths::URI_ESCAPED))
}
