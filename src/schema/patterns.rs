//! Compiles the patterns of a large schema on a second thread, while the first does the rest.
//!
//! The validator compiles every pattern when it is built, which can be half of that work. It finds
//! those that are done in a cache, and does the others itself, so no result depends on the race.

use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};

use ahash::AHashSet;
use jsonschema::PatternCache;
use serde_json::{Value, json};

use super::{Draft, SchemaFile, Settings};
use crate::document::Tree;

/// A smaller schema is compiled by the time that a thread has started.
const LARGE: usize = 64 * 1024;

/// Runs `build`, which compiles `file` with these settings and this cache.
pub fn compiled_beside<T>(
    file: &SchemaFile,
    settings: &Settings,
    cache: &PatternCache,
    build: impl FnOnce() -> T,
) -> T {
    let size = file.source.as_ref().map_or(0, |source| source.document.source().len());
    if size < LARGE || !settings.may_start_threads {
        return build();
    }
    let is_built = AtomicBool::new(false);
    thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(crate::stack::BYTES);
        _ = helper
            .spawn_scoped(scope, || compile_until(&is_built, &file.value, settings.draft, cache));
        let built = build();
        is_built.store(true, Relaxed);
        built
    })
}

fn compile_until(is_built: &AtomicBool, schema: &Value, default: Draft, cache: &PatternCache) {
    // Another draft would have the validator compile another meta-schema.
    let draft = schema["$schema"].as_str().and_then(Draft::from_uri).unwrap_or(default);
    let options = jsonschema::options_for::<Tree>()
        .with_draft(draft.for_validator())
        .with_pattern_cache(cache.clone());
    let (mut patterns, mut seen) = (Vec::new(), AHashSet::new());
    collect(schema, &mut patterns);
    for pattern in patterns.into_iter().filter(|pattern| seen.insert(*pattern)) {
        if is_built.load(Relaxed) {
            return;
        }
        _ = options.build(&json!({"pattern": pattern}));
    }
}

/// One that is no keyword, as in an example, only costs its time.
fn collect<'s>(value: &'s Value, patterns: &mut Vec<&'s str>) {
    for item in value.as_array().into_iter().flatten() {
        collect(item, patterns);
    }
    for (key, value) in value.as_object().into_iter().flatten() {
        match (key.as_str(), value) {
            ("pattern", Value::String(pattern)) => patterns.push(pattern),
            ("patternProperties", Value::Object(named)) => {
                patterns.extend(named.keys().map(String::as_str));
            }
            _ => {}
        }
        collect(value, patterns);
    }
}

#[cfg(test)]
mod tests {
    use std::{path::Path, sync::Arc};

    use super::*;
    use crate::{
        document::{Format, Source, read},
        schema::{Address, Schema},
    };

    /// Whether a large schema with one more keyword accepts each text. Absent if it is refused.
    fn verdicts(keywords: &str, texts: &[&str], may_start_threads: bool) -> Option<Vec<bool>> {
        let property = |n| format!(r#""k{n}": {{"pattern": "^(a|b{n})+c$"}}"#);
        let properties = (0..50).map(property).collect::<Vec<_>>().join(",");
        let text =
            format!(r#"{{"properties": {{{properties}}}, {keywords}{}}}"#, " ".repeat(LARGE));
        let source: Arc<Source> = Source::of("s.json", &read(&text, Format::Json).unwrap());
        let settings = Settings { may_start_threads, ..Settings::default() };
        let address = Address::parse("s.json", Path::new("/"));
        let schema = Schema::load_source(source, &address, &settings).ok()?;
        let accepts = |text: &&str| schema.accepts(read(text, Format::Json).unwrap().root());
        Some(texts.iter().map(accepts).collect())
    }

    #[test]
    fn a_second_thread_changes_no_result() {
        let texts = [r#"{"k7": "ab7c", "k49": "b49c"}"#, r#"{"k7": "ab8c"}"#, r#"{"k49": "c"}"#];
        for threads in [false, true] {
            let in_example = r#""examples": [{"pattern": "("}]"#;
            assert_eq!(verdicts(in_example, &texts, threads), Some(vec![true, false, false]));
            assert_eq!(verdicts(r#""pattern": "(""#, &texts, threads), None);
        }
    }
}
