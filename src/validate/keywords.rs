//! Words for a broken bound, size, pattern, format or negation.

use jsonschema::error::ValidationErrorKind as Error;
use serde_json::Value;

use super::{explainer::Explainer, violation::Violation};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::Kind,
    schema::{ExtensionViolation, Id, formats},
    values::pattern,
};

impl<'a> Explainer<'a> {
    pub fn keyword(&self, violation: &Violation<'a>, noun: &str, error: &Error) -> Finding {
        let node = violation.node;
        let must =
            |code, demand: String| Finding::new(code, node.span(), format!("{noun} must {demand}"));
        let bound = |code, words: &str, limit: &Value| {
            must(code, format!("be {words} {}, not {}", wording::value(limit), node.shown()))
        };
        let size = |code, words: &str, limit: u64, noun: &str| {
            let actual = node.as_str().map_or(node.len(), |text| text.chars().count());
            match (words, limit) {
                ("at least", 1) => must(code, "not be empty".to_owned()),
                _ => must(
                    code,
                    format!("have {words} {}, not {actual}", wording::count(limit as usize, noun)),
                ),
            }
        };
        let matching = |code, words: &str, limit: u64| {
            let wanted = violation.origin.and_then(|rule| self.graph[rule.schema].contains);
            let kind = wanted
                .and_then(|id| self.summary(id))
                .map_or("of the kind that `contains` describes".to_owned(), |what| {
                    format!("that is {what}")
                });
            must(code, format!("have {words} {} {kind}", wording::count(limit as usize, "item")))
        };
        match error {
            Error::Minimum { limit } => bound(Code::TooSmall, "at least", limit),
            Error::ExclusiveMinimum { limit } => bound(Code::TooSmall, "more than", limit),
            Error::Maximum { limit } => bound(Code::TooLarge, "at most", limit),
            Error::ExclusiveMaximum { limit } => bound(Code::TooLarge, "less than", limit),
            Error::MultipleOf { multiple_of } => {
                bound(Code::NotMultiple, "a multiple of", multiple_of)
            }
            Error::MinLength { limit } => size(Code::TooShort, "at least", *limit, "character"),
            Error::MaxLength { limit } => size(Code::TooLong, "at most", *limit, "character"),
            Error::MinItems { limit } => size(Code::TooFewItems, "at least", *limit, "item"),
            Error::MaxItems { limit } => size(Code::TooManyItems, "at most", *limit, "item"),
            Error::AdditionalItems { limit } => {
                size(Code::TooManyItems, "at most", *limit as u64, "item")
            }
            Error::MinProperties { limit } => size(Code::TooFewKeys, "at least", *limit, "key")
                .maybe_help(self.keys_to_add(node, violation.origin.map(|rule| rule.schema))),
            Error::MaxProperties { limit } => size(Code::TooManyKeys, "at most", *limit, "key"),
            Error::Contains => matching(Code::MissingItem, "at least", 1),
            Error::MinContains { limit } => matching(Code::MissingItem, "at least", *limit),
            Error::MaxContains { limit } => matching(Code::ExtraItem, "at most", *limit),
            Error::UnevaluatedItems { unexpected } => {
                let extra = wording::count(unexpected.len(), "item");
                Finding::new(
                    Code::ExtraItem,
                    node.span(),
                    format!("{noun} has {extra} that the schema does not allow"),
                )
            }
            Error::Pattern { pattern } => {
                let pattern = wording::shorten(&pattern::as_written(pattern), 160);
                must(
                    Code::PatternMismatch,
                    format!("match `{pattern}`, and {} does not", node.shown()),
                )
                .maybe_help(self.example(violation))
            }
            Error::Format { format } => {
                let (noun, example) = formats::noun_and_example(format);
                let example =
                    example.map(|example| format!("write it like {}", wording::string(example)));
                must(Code::BadFormat, format!("be {noun}, not {}", node.shown()))
                    .maybe_help(unescaped_character(node.text(), format).or(example))
            }
            Error::ContentEncoding { content_encoding: kind }
            | Error::ContentMediaType { content_media_type: kind } => {
                must(Code::BadContent, format!("hold valid {kind}"))
            }
            Error::FromUtf8 { .. } => must(Code::BadContent, "hold encoded UTF-8 text".to_owned()),
            Error::BacktrackLimitExceeded { .. } => {
                let message = format!(
                    "matching {noun} against its pattern takes more than the limit of 1,000,000 steps"
                );
                Finding::new(Code::Limit, node.span(), message)
                    .help("simplify the pattern: look for a repetition inside a repetition")
            }
            Error::Custom { .. } if let Some(violation) = ExtensionViolation::of(error) => {
                match violation.is_of_a_rule() {
                    true => {
                        let item = violation.culprit.and_then(|id| node.descendant(id));
                        let mut finding = Finding::new(
                            violation.code,
                            item.unwrap_or(node).span(),
                            violation.words,
                        );
                        finding.pointer.extend(item.map(|item| self.paths.pointer_to(item)));
                        Finding {
                            recurrence: violation.recurrence,
                            ..finding.maybe_help(violation.help.map(str::to_owned))
                        }
                    }
                    false => {
                        must(violation.code, format!("{}, not {}", violation.words, node.shown()))
                    }
                }
            }
            Error::Not { .. } => self.negation(violation, noun),
            other => must(Code::Forbidden, format!("meet the schema's `{}`", other.keyword())),
        }
    }

    fn example(&self, violation: &Violation<'_>) -> Option<String> {
        let schema = violation.origin?.schema;
        let example =
            self.graph.annotation(schema, "examples").and_then(|examples| examples.get(0));
        let example = example.or_else(|| self.graph.annotation(schema, "default"))?;
        Some(format!(
            "write it like {}",
            wording::string(example.as_str().filter(|text| !text.is_empty())?)
        ))
    }

    fn negation(&self, violation: &Violation<'a>, noun: &str) -> Finding {
        let node = violation.node;
        let finding = |message: String| Finding::new(Code::Forbidden, node.span(), message);
        let negated = violation.origin.and_then(|rule| self.graph[rule.schema].not);
        let parts = self.graph.in_place(negated);
        let present = |id: &Id| {
            self.graph[*id].required.iter().map(|key| node.member(key)).collect::<Option<Vec<_>>>()
        };
        let is_bare = |id: &&Id| self.graph[**id].properties.is_empty();
        match parts
            .iter()
            .filter(is_bare)
            .filter_map(present)
            .find(|keys| !keys.is_empty())
            .as_deref()
        {
            Some([only]) => self
                .forbidden(only.value, &wording::name(only.name()))
                .pointer(self.paths.pointer_to(only.key)),
            Some(keys) => {
                let keys = wording::all_of(keys.iter().map(|member| wording::name(member.name())));
                finding(format!("{keys} are not allowed together")).help("remove one of them")
            }
            None if node.kind() < Kind::Array => {
                finding(format!("{noun} must not be {}", node.shown()))
            }
            None => finding(format!("{noun} has a form that the schema forbids"))
                .help("change it so that it does not fit the schema under `not`"),
        }
    }
}

/// Names the first character that a URI or an IRI may hold only with percent signs.
fn unescaped_character(text: &str, format: &str) -> Option<String> {
    let is_ascii_only = match format {
        "uri" | "uri-reference" => true,
        "iri" | "iri-reference" => false,
        _ => return None,
    };
    let fragment = text.find('#');
    let is_bad = |at: usize, character: char| match character {
        '%' => text.bytes().skip(at + 1).take(2).filter(u8::is_ascii_hexdigit).count() < 2,
        '#' => Some(at) != fragment,
        ' ' | '"' | '<' | '>' | '\\' | '^' | '`' | '{' | '|' | '}' => true,
        _ => character.is_control() || (is_ascii_only && !character.is_ascii()),
    };
    let (at, character) = text.char_indices().find(|&(at, character)| is_bad(at, character))?;
    let character = character.to_string();
    Some(format!(
        "character {} is {}, which must be written {}",
        text[..at].chars().count() + 1,
        wording::string(&character),
        percent_encoding::utf8_percent_encode(&character, percent_encoding::NON_ALPHANUMERIC)
    ))
}
