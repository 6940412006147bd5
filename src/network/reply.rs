//! Reads what a server sent, and refuses what is no schema or would reach the disk.

use std::sync::Arc;

use super::{cache::Entry, url::Url};
use crate::document::{Format, Kind, Node, Source};

/// The keys of a schema whose values are URIs.
const LINKS: [&str; 6] = ["$ref", "$dynamicRef", "$recursiveRef", "$schema", "$id", "id"];
/// A model has these besides.
const MODEL_LINKS: [&str; 3] = ["ref", "url", "imports"];
/// The keys below which a schema has data, not keywords.
const DATA: [&str; 5] = ["examples", "example", "default", "const", "enum"];

pub fn read(url: &str, entry: &Entry) -> Result<Arc<Source>, String> {
    if entry.body.trim_ascii_start().starts_with(b"<") {
        return Err("the reply is an HTML page, not a schema".to_owned());
    }
    let by_name = |url: &str| Format::from_extension(url.split(['?', '#']).next()?.as_ref());
    let by_name = entry.headers.moved_to.as_deref().and_then(by_name).or(by_name(url));
    let format = by_name.unwrap_or(if entry.headers.is_yaml { Format::Yaml } else { Format::Json });
    let name = Url::parse(url).without_credentials();
    let source = Source::parse(&name, &entry.body, format).map_err(|failure| {
        let reason = failure
            .0
            .first()
            .map(|reason| format!("line {}: {}", reason.start().line, reason.message));
        format!("the reply is no schema, or was cut off ({})", reason.unwrap_or_default())
    })?;
    let root = source.root();
    if !matches!(root.kind(), Kind::Object | Kind::Boolean) {
        return Err(format!("the reply is {}, not a schema", root.described()));
    }
    if leads_to_disk(root, root.get("jsonmodel").or(root.get("models")).is_some()) {
        return Err(
            "the reply refers to a local file, which a schema from the network may not".to_owned()
        );
    }
    Ok(source)
}

/// A reference that hides among a schema's data is stopped when it is followed. One in a model is
/// not, as its importer takes it in, so all of a model is searched.
fn leads_to_disk(node: Node<'_>, is_model: bool) -> bool {
    let is_local = |node: Node<'_>| {
        node.text().trim_start().get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("file:"))
    };
    node.children().any(|child| {
        let key = child.key.map_or("", Node::text);
        (LINKS.contains(&key) && is_local(child.value))
            || (is_model
                && MODEL_LINKS.contains(&key)
                && (key != "url" || child.value.len() == 0)
                && child.value.descendants().any(is_local))
            || ((is_model || !DATA.contains(&key)) && leads_to_disk(child.value, is_model))
    })
}
