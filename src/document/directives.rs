//! The comments by which YAML and TOML files name their schemas.

use crate::diagnostic::Span;

/// What a schema line says to have no schema.
pub const NO_SCHEMA: &str = "none";

/// The path or URL in a comment, if that is a schema line. `own_form` is the format's own way to
/// start one, word by word.
pub fn schema_line(text: &str, comment: Span, own_form: &[&str]) -> Option<Span> {
    let content = text[comment.range()].strip_prefix('#')?.trim_end();
    let after = |words: &[&str]| {
        let mut rest = content;
        for word in words {
            rest = rest.trim_start().strip_prefix(word)?;
        }
        Some(rest.trim_start())
    };
    // With more than one word, the short form is more likely prose.
    let address =
        after(own_form).or_else(|| after(&["$schema:"]).filter(|rest| !rest.contains(' ')))?;
    let before = text[..comment.start as usize].rsplit(['\n', '\r']).next()?.trim();
    if !matches!(before, "" | "---") {
        return None;
    }
    let bare = address.trim_matches(['"', '\'']);
    let start = bare.as_ptr().addr() - text.as_ptr().addr();
    (!bare.is_empty()).then(|| Span::new(start, start + bare.len()))
}
