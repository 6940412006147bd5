//! `misspelt-keyword`: a key that is nearly a keyword, and so does nothing.

use super::members::SchemaMember;
use crate::{
    diagnostic::{Code, Finding, wording},
    extension::KEYWORD,
    vocabulary::KEYWORDS,
};

/// Near a keyword, but in wide use for something else.
const COMMON_EXTENSIONS: &[&str] = &[
    "comment",
    "comments",
    "$comments",
    "_comment",
    "example",
    "$description",
    "descriptions",
    "readonly",
    "$title",
    "$type",
    "hint",
    "note",
];

pub fn check(member: &SchemaMember<'_>) -> Option<Finding> {
    let written = member.key.text();
    if member.keyword.is_some() || COMMON_EXTENSIONS.contains(&written) {
        return None;
    }
    let names = KEYWORDS.iter().map(|keyword| keyword.name).chain([KEYWORD]);
    let meant = wording::nearest(written, names.filter(|name| !member.has_sibling(name)))?;
    if !is_typo(written, meant) {
        return None;
    }
    let message = format!("{} is no keyword, so it is ignored", wording::name(written));
    let finding = Finding::new(Code::MisspeltKeyword, member.key.span(), message);
    Some(finding.help(format!("did you mean `{meant}`?")))
}

/// A short word is near too many others, and `x-` marks an extension.
fn is_typo(written: &str, meant: &str) -> bool {
    let distance = strsim::osa_distance(
        &written.to_lowercase().replace(['_', '-'], ""),
        &meant.to_lowercase().replace('-', ""),
    );
    distance <= 1 + meant.len() / 10 && written.starts_with("x-") == (meant == KEYWORD)
}

#[cfg(test)]
mod tests {
    use crate::lint::reported;

    #[test]
    fn a_typo_in_a_subschema_is_reported() {
        let found = reported(r#"{"items": {"minLenght": 1}}"#);
        assert_eq!(found, ["misspelt-keyword: `minLenght` is no keyword, so it is ignored"]);
    }

    #[test]
    fn extensions_and_the_names_of_properties_are_no_typos() {
        let found = reported(r#"{"example": 1, "x-type": 1, "properties": {"minLenght": {}}}"#);
        assert!(found.is_empty(), "{found:?}");
    }
}
