//! Keywords that do nothing: misspelt ones, and those that the draft ignores.

use crate::{
    choice::Choice,
    diagnostic::{Code, Finding, wording},
    document::{Kind, Member, Node, pointer::Paths},
    extension::KEYWORD,
    schema::Draft::{self, *},
};

/// What a keyword holds.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    /// A value that constrains.
    Demand,
    /// One subschema, or a list of them.
    Schemas,
    NamedSchemas,
    /// Subschemas that only references reach.
    Definitions,
    Annotation,
}

use Holds::*;

/// Each with the first and the last draft that heeds it.
const KEYWORDS: &[(&str, Holds, Draft, Draft)] = &[
    (
        "type enum required multipleOf minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern",
        Demand,
        V4,
        V2020,
    ),
    ("minItems maxItems uniqueItems minProperties maxProperties", Demand, V4, V2020),
    ("const", Demand, V6, V2020),
    ("dependentRequired minContains maxContains", Demand, V2019, V2020),
    ("$recursiveRef", Demand, V2019, V2019),
    ("$dynamicRef", Demand, V2020, V2020),
    ("allOf anyOf oneOf not items additionalProperties", Schemas, V4, V2020),
    ("additionalItems", Schemas, V4, V2019),
    ("contains propertyNames", Schemas, V6, V2020),
    ("if then else", Schemas, V7, V2020),
    ("unevaluatedItems unevaluatedProperties", Schemas, V2019, V2020),
    ("prefixItems", Schemas, V2020, V2020),
    ("properties patternProperties", NamedSchemas, V4, V2020),
    ("dependencies", NamedSchemas, V4, V7),
    ("dependentSchemas", NamedSchemas, V2019, V2020),
    ("$defs definitions", Definitions, V4, V2020),
    (
        "$schema $id id $ref $anchor $dynamicAnchor $recursiveAnchor $vocabulary $comment title description default examples",
        Annotation,
        V4,
        V2020,
    ),
    (
        "format deprecated readOnly writeOnly contentEncoding contentMediaType contentSchema",
        Annotation,
        V4,
        V2020,
    ),
];
/// Near a keyword, but in wide use for something else.
const CUSTOMS: &[&str] = &[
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

fn all() -> impl Iterator<Item = (&'static str, Holds, Draft, Draft)> {
    KEYWORDS.iter().flat_map(|&(names, holds, first, last)| {
        names.split(' ').map(move |name| (name, holds, first, last))
    })
}

pub fn findings(root: Node<'_>, draft: Draft) -> Vec<Finding> {
    let (known, paths): (ahash::AHashMap<_, _>, _) =
        (all().map(|keyword| (keyword.0, keyword)).collect(), Paths::new(root));
    let (mut findings, mut schemas) = (Vec::new(), vec![(root, draft)]);
    while let Some((schema, outer)) = schemas.pop() {
        let draft =
            schema.get("$schema").and_then(|own| Draft::from_uri(own.text())).unwrap_or(outer);
        for member in schema.members() {
            let Some(&(_, holds, first, last)) = known.get(member.name()) else {
                findings.extend(
                    misspelt(member, schema)
                        .map(|finding| finding.pointer(paths.pointer_to(member.key))),
                );
                continue;
            };
            let inner: Vec<Node<'_>> = match holds {
                Schemas => member.value.items().chain([member.value]).collect(),
                NamedSchemas | Definitions => {
                    member.value.members().map(|named| named.value).collect()
                }
                _ => Vec::new(),
            };
            schemas.extend(inner.into_iter().map(|inner| (inner, draft)));
            if let Some(help) = why_ignored(member, schema, draft, first..=last)
                .filter(|_| !matches!(holds, Annotation | Definitions))
            {
                let message = format!("{} has no effect here", wording::name(member.name()));
                findings.push(
                    Finding::new(Code::IgnoredKeyword, member.key.span(), message)
                        .help(help)
                        .pointer(paths.pointer_to(member.key)),
                );
            }
        }
    }
    findings
}

fn misspelt(member: Member<'_>, schema: Node<'_>) -> Option<Finding> {
    let written = member.name();
    let candidates = all()
        .map(|keyword| keyword.0)
        .chain([KEYWORD])
        .filter(|keyword| schema.get(keyword).is_none());
    // A short word is near too many others, and `x-` marks an extension.
    let is_typo = |meant: &&str| {
        strsim::osa_distance(
            &written.to_lowercase().replace(['_', '-'], ""),
            &meant.to_lowercase().replace('-', ""),
        ) <= 1 + meant.len() / 10
    };
    let meant = wording::nearest(written, candidates).filter(is_typo).filter(|meant| {
        !CUSTOMS.contains(&written) && written.starts_with("x-") == (*meant == KEYWORD)
    })?;
    let finding = Finding::new(
        Code::MisspeltKeyword,
        member.key.span(),
        format!("{} is no keyword, so it is ignored", wording::name(written)),
    );
    Some(finding.help(format!("did you mean `{meant}`?")))
}

fn why_ignored(
    member: Member<'_>,
    schema: Node<'_>,
    draft: Draft,
    drafts: std::ops::RangeInclusive<Draft>,
) -> Option<String> {
    let has = |keyword| schema.get(keyword).is_some();
    Some(match member.name() {
        "dependencies" if draft > V7 => {
            "most validators ignore it after draft 7; use `dependentRequired` or `dependentSchemas`"
                .to_owned()
        }
        _ if !drafts.contains(&draft) => format!(
            "draft {} does not have it; change `$schema`, or use that draft's keywords",
            draft.name()
        ),
        // A `type` beside a reference nearly always repeats that of its target.
        keyword if draft <= V7 && has("$ref") && keyword != "type" => format!(
            "draft {} ignores all beside `$ref`; put the reference in an `allOf`",
            draft.name()
        ),
        "then" | "else" if !has("if") => "it needs an `if` beside it".to_owned(),
        "minContains" | "maxContains" if !has("contains") => {
            "it needs a `contains` beside it".to_owned()
        }
        "additionalItems" if !has("items") && member.value.kind() == Kind::Object => {
            "it needs a list under `items` beside it".to_owned()
        }
        _ => return None,
    })
}
