//! Finds the header of a table, with the help of its settings and its schema.

use std::cell::LazyCell;

use ahash::AHashSet;

use super::input::{Decoded, Input};
use crate::{
    analysis::Chunk,
    document::{CellSeparator, Detector, Format, Table},
};

/// `chunk` is the start of the file.
pub fn detect_table(input: &Input, chunk: Chunk<'_>) -> Decoded<Table> {
    let keys = LazyCell::new(|| keys_of_rows(input));
    let detector = Detector {
        text: chunk.text,
        usual: if chunk.format == Format::Tsv { b'\t' } else { b',' },
        options: &input.settings.table,
        is_key: &|header| keys.contains(&header.to_lowercase()),
    };
    let table = Table::detect(&detector).map_err(|finding| chunk.locator().locate(*finding))?;
    let separators = CellSeparator(table.dialect.separator).plural();
    log::info!("{}: has {} columns between {separators}", chunk.name, table.names.len());
    Ok(table)
}

/// In lower case. A schema that cannot be loaded has none, and is reported when it is applied.
fn keys_of_rows(input: &Input) -> AHashSet<String> {
    let Some(assigned) = &input.settings.schema else { return AHashSet::new() };
    let Ok(loaded) = &assigned.lookup(&input.settings.schemas).schema else {
        return AHashSet::new();
    };
    let graph = loaded.rows().unwrap_or(loaded).schema.graph();
    let parts = graph.in_place([graph.root]);
    parts
        .into_iter()
        .flat_map(|part| graph[part].properties.keys())
        .map(|key| key.to_lowercase())
        .collect()
}
