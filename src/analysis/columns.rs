//! A mistake in a column of a table is one mistake, in its header, however many rows it has.

use ahash::AHashSet;

use crate::{
    canonical::LoadedSchema,
    diagnostic::{Code, Finding, wording},
    document::{Table, pointer},
};

/// The mistakes in the header that the rows of one chunk have shown.
#[derive(Default)]
pub struct HeaderMistakes {
    seen: AHashSet<(Code, String)>,
    has_judged_schema: bool,
}

impl HeaderMistakes {
    /// Moves those findings of a row to the header that are about a column, and drops their repeats.
    pub fn collect(&mut self, findings: &mut Vec<Finding>, table: &Table, loaded: &LoadedSchema) {
        if !std::mem::replace(&mut self.has_judged_schema, true) {
            findings.extend(unchecked_keywords(loaded, table));
        }
        let loaded = loaded.rows().map_or(loaded, |rows| rows);
        findings.retain_mut(|finding| {
            let column = match &finding.missing_key {
                Some(key) => pointer::join(&finding.pointer, key),
                None => finding.pointer.clone(),
            };
            let span = match (finding.code, table.header_of(&column)) {
                (Code::MissingKey, None)
                    if finding.missing_key.is_some() && is_of_columns(finding, table) =>
                {
                    if finding.meant.take().is_none() {
                        finding.help = Some("add a column for it".to_owned());
                    }
                    table.header
                }
                (Code::UnknownKey, Some(span)) if !is_declared(&column, loaded) => {
                    table.header.and(Some(span))
                }
                (Code::BadKey, Some(span)) => table.header.and(Some(span)),
                (_, Some(span)) if finding.is_about_key => table.header.and(Some(span)),
                (code, _) => {
                    // A key in a row has the place of its cell, so there is nothing to rename there.
                    finding.meant.take_if(|_| code != Code::WrongValue);
                    return true;
                }
            };
            if let Some(span) = span {
                (finding.span, finding.is_in_header) = (span, true);
                finding.fix.take_if(|fix| {
                    !fix.edits
                        .iter()
                        .all(|edit| table.header.is_some_and(|header| header.contains(edit.span)))
                });
                finding.related.clear();
            } else {
                finding.meant = None;
            }
            self.seen.insert((finding.code, column))
        });
    }
}

/// Whether the object that lacks a key is made of columns, rather than of JSON in one cell.
fn is_of_columns(finding: &Finding, table: &Table) -> bool {
    let name = pointer::segments(&finding.pointer).collect::<Vec<_>>().join(".");
    finding.pointer.is_empty()
        || (table.header_of(&finding.pointer).is_some() && !table.names.contains(&name))
}

/// Whether some other kind of row may have this column.
fn is_declared(column: &str, loaded: &LoadedSchema) -> bool {
    let graph = loaded.schema.graph();
    let mut ids = vec![graph.root];
    for key in pointer::segments(column) {
        ids = graph
            .in_place(ids)
            .into_iter()
            .flat_map(|part| graph[part].declarations(&key).collect::<Vec<_>>())
            .collect();
    }
    !ids.is_empty()
}

/// Rows are read one at a time, so what a schema asks of all of them together is not checked.
fn unchecked_keywords(loaded: &LoadedSchema, table: &Table) -> Option<Finding> {
    loaded.rows()?;
    let graph = loaded.schema.graph();
    let mut names = Vec::new();
    for part in graph.conjunction(graph.root).into_iter().map(|id| &graph[id]) {
        let has = |name: &&str| part.keywords.get(*name).is_some_and(|value| *value != false);
        names
            .extend(["minItems", "maxItems", "uniqueItems", "x-jsonmodel"].into_iter().filter(has));
        names.extend(
            part.singles()
                .into_iter()
                .filter(|(name, id)| id.is_some() && *name != "items")
                .map(|(name, _)| name),
        );
        names.extend(
            part.lists()
                .into_iter()
                .filter(|(name, ids)| !ids.is_empty() && *name != "allOf")
                .map(|(name, _)| name),
        );
    }
    if names.is_empty() {
        return None;
    }
    let names = wording::all_of(names.into_iter().map(wording::name));
    let message = format!(
        "each row is checked against the schema's `items`, and its {names} cannot apply to a table"
    );
    let finding = Finding::new(Code::IgnoredKeyword, table.header.unwrap_or_default(), message);
    Some(Finding {
        is_in_header: true,
        ..finding
            .help("convert the table to JSON to check it whole, or set `unique` in jsonmodel.toml")
    })
}
