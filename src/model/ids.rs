//! Keeps references right under `$id`, which changes what `#` means.

use serde_json::Value;

use crate::extension::objects;

/// Stands for the root's place when it has no absolute `id`, and a part of it needs one to be found.
const NOWHERE: &str = "https://schema.invalid/";

/// References below a nested `$id` get the root's id in front. The root gets one if it has none.
pub fn resolve(schema: &mut Value, root_name: &str) {
    let mut scopes: Vec<(String, String)> = Vec::new();
    objects::each(schema, "", &mut |keywords, at| match keywords
        .get("$id")
        .and_then(Value::as_str)
        .map(str::to_owned)
    {
        Some(id) if id.starts_with('#') => {
            keywords.shift_remove("$id");
            keywords.shift_insert(usize::from(at.is_empty()), "$anchor".to_owned(), id[1..].into());
        }
        // An inherited field brings its id to every child, but an id names one place.
        Some(id) if scopes.iter().any(|scope| scope.1 == id) => _ = keywords.shift_remove("$id"),
        Some(id) => scopes.push((format!("{at}/"), id)),
        None => {}
    });
    let own = scopes
        .extract_if(.., |scope| scope.0 == "/")
        .next()
        .map(|(_, id)| id.trim_end_matches('#').to_owned());
    let mut root = own.unwrap_or_else(|| {
        format!(
            "{}.schema.json",
            percent_encoding::utf8_percent_encode(root_name, crate::paths::URI_ESCAPED)
        )
    });
    let is_beside = |id: &str| !id.contains(['/', ':']);
    let can_be_found =
        root.contains(':') || (is_beside(&root) && scopes.iter().all(|scope| is_beside(&scope.1)));
    if !can_be_found {
        root = format!("{NOWHERE}{}", root.trim_start_matches('/'));
    }
    let scopes: ahash::AHashSet<&str> = scopes.iter().map(|scope| scope.0.as_str()).collect();
    let mut is_needed = false;
    objects::each(schema, "", &mut |keywords, at| {
        let at = format!("{at}/");
        if let Some(Value::String(reference)) = keywords.get_mut("$ref")
            && reference.starts_with('#')
            && at.match_indices('/').any(|(end, _)| scopes.contains(&at[..=end]))
        {
            reference.insert_str(0, &root);
            is_needed = true;
        }
    });
    if is_needed && let Value::Object(keywords) = schema {
        keywords.shift_insert(1, "$id".to_owned(), root.into());
    }
}
