//! `ignored-keyword`: a keyword that has no effect in its draft, or where it stands.

use super::members::SchemaMember;
use crate::{
    choice::Choice,
    diagnostic::{Code, Finding, wording},
    document::{Kind, Types},
    vocabulary::{Draft, Keyword, Role},
};

pub fn check(member: &SchemaMember<'_>) -> Option<Finding> {
    let keyword = member.keyword?;
    if !matches!(keyword.role, Role::Assertion | Role::Applicator | Role::Reference) {
        return None;
    }
    let help = why_ignored(keyword, member)?;
    let message = format!("{} has no effect here", wording::name(keyword.name));
    Some(Finding::new(Code::IgnoredKeyword, member.key.span(), message).help(help))
}

fn why_ignored(keyword: &Keyword, member: &SchemaMember<'_>) -> Option<String> {
    let draft = member.draft;
    let reason = match keyword.name {
        "dependencies" if !keyword.is_in(draft) => {
            "most validators ignore it after draft 7; use `dependentRequired` or `dependentSchemas`"
                .to_owned()
        }
        _ if !keyword.is_in(draft) => format!(
            "draft {} does not have it; change `$schema`, or use that draft's keywords",
            draft.name()
        ),
        // A `type` beside a reference nearly always repeats that of its target.
        "$ref" | "type" => return None,
        _ if draft <= Draft::V7 && member.has_sibling("$ref") => format!(
            "draft {} ignores all beside `$ref`; put the reference in an `allOf`",
            draft.name()
        ),
        "then" | "else" if !member.has_sibling("if") => "it needs an `if` beside it".to_owned(),
        "minContains" | "maxContains" if !member.has_sibling("contains") => {
            "it needs a `contains` beside it".to_owned()
        }
        "additionalItems"
            if !member.has_sibling("items") && member.value.kind() == Kind::Object =>
        {
            "it needs a list under `items` beside it".to_owned()
        }
        _ if keyword.role == Role::Assertion => return for_another_type(keyword, member),
        _ => return None,
    };
    Some(reason)
}

fn for_another_type(keyword: &Keyword, member: &SchemaMember<'_>) -> Option<String> {
    let types = Types::from_keyword(&member.schema.get("type")?.to_value());
    if types == Types::NONE || types.meets(keyword.applies_to) {
        return None;
    }
    Some(format!(
        "it is about {}, and `type` allows only {}",
        wording::any_of(keyword.applies_to.nouns()),
        wording::any_of(types.nouns())
    ))
}

#[cfg(test)]
mod tests {
    use crate::lint::reported;

    #[test]
    fn a_keyword_of_another_draft_is_reported() {
        let found = reported(r#"{"dependencies": {}}"#);
        assert_eq!(found, ["ignored-keyword: `dependencies` has no effect here"]);
    }

    #[test]
    fn a_keyword_without_its_partner_is_reported() {
        let found = reported(r#"{"then": {}}"#);
        assert_eq!(found, ["ignored-keyword: `then` has no effect here"]);
        let found = reported(r#"{"if": {}, "then": {}}"#);
        assert!(found.is_empty(), "{found:?}");
    }

    #[test]
    fn a_bound_for_a_type_that_is_not_allowed_is_reported() {
        let found = reported(r#"{"type": ["array", "null"], "maximum": 3, "maxItems": 3}"#);
        assert_eq!(found, ["ignored-keyword: `maximum` has no effect here"]);
        let found = reported(r#"{"type": "integer", "maximum": 3}"#);
        assert!(found.is_empty(), "{found:?}");
    }

    #[test]
    fn draft_7_ignores_an_assertion_beside_a_reference() {
        let found = reported(
            r##"{"$schema": "http://json-schema.org/draft-07/schema#",
            "items": {"$ref": "#", "type": "array", "title": "T", "minItems": 1}}"##,
        );
        assert_eq!(found, ["ignored-keyword: `minItems` has no effect here"]);
    }
}
