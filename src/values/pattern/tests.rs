use proptest::prelude::*;
use serde_json::json;

use super::*;

/// A pattern, a text that it matches, and one that it does not.
const READINGS: &[(&str, &str, &str)] = &[
    (r"^a[^]b$", "a\nb", "ab"),
    (r"^(a[]|b)$", "b", "a"),
    (r"^\0\101\8$", "\0A8", "01018"),
    (r"^(a)\1\2$", "aa\u{2}", "aa"),
    (r"^(a)\1\x30\<$", "aa0<", "a0<"),
    (r"^[\d-x]$", "-", "a"),
    (r"^[+--]$", ",", "."),
    (r"^[\b]\cJ\c$", "\u{8}\n\\c", "b\n\\c"),
    (r"^\uD83C\uDF32$", "🌲", "x"),
    (r"^[^\uD800-\uDFFF]$", "🌲", "ab"),
    (r"^\-[\uD800-\uDBFF][\uDC00-\uDFFF]$", "-🌲", "-x"),
    (r"^\-[^\uD800-\uDFFF]+$", "-x", "-🌲"),
    (r"^{\w+}a{,2}]$", "{id}a{,2}]", "{é}a{,2}]"),
    (r"\<b\>", "<b>", "b"),
    (r"\bcaf\b", "café", "cafe"),
    (r"a\B", "ab", "aé"),
    (r"^{\s.$", "{\u{feff}x", "{ \u{2028}"),
    (r"^{a$", "{a", "{a\n"),
    (r"^(?=\d){.|^(?!x)\d}$", "1}", "٣}"),
    (r"^(?<q>['x])\k<q>{$", "''{", "'x{"),
    (r"^\k<q>\é$", "k<q>é", "é"),
    (r"^(?=b)*(?=a)+.(?:$)?", "a", "b"),
    (r"(?<!\<)b", "ab", "<b"),
    (r"(?i)^a\b\W\d$", "A 1", "A ٣"),
    (r"(?s)^a.b$", "a\nb", "ab"),
    (r"^(?P<n>\d)(?!x)", "1", "٣"),
    (r"\A\pL\x{41}\Z", "éA", "éAZ"),
    (r"(?x) a \  b", "a b", "ab"),
];

#[test]
fn the_validator_and_our_own_matcher_read_a_pattern_alike() {
    for &(source, fitting, other) in READINGS {
        let given = for_validator(source).unwrap_or(source.to_owned());
        let validator = jsonschema::validator_for(&json!({"pattern": given})).expect(source);
        for (text, is_match) in [(fitting, true), (other, false)] {
            assert_eq!(Pattern::new(source).matches(text), is_match, "{source} on {text:?}");
            assert_eq!(validator.is_valid(&json!(text)), is_match, "{source} on {text:?}");
        }
        assert_eq!(as_written(&given), source);
    }
}

#[test]
fn an_ordinary_pattern_reaches_the_validator_as_it_is() {
    for source in [r"^[a-z0-9_-]+$", r"^\d{4}\-\d\d$", r"^(?!x)\S+\.json$", r"(?i)^\p{L}+"] {
        assert_eq!(for_validator(source), None, "{source}");
    }
}

#[test]
fn the_format_takes_either_mode_and_no_other_dialect() {
    for source in [r"[\w-.]", "a{", r"\1", "(?=a)*", "]"] {
        assert!(is_ecma(source), "{source}");
    }
    for source in [r"\a", "(?i)a{", "(?P<n>a)", "{1}", "[z-a]{", r"\b+{", "({", "a**{", "{\\"] {
        assert!(!is_ecma(source), "{source}");
    }
}

#[test]
fn an_invalid_pattern_proves_nothing() {
    assert_eq!(Pattern::new("^+++").try_matches("a"), None);
}

#[test]
fn a_quantifier_on_a_quantifier_has_no_automaton() {
    for source in ["^a*+a$", "a+{2}", "^?+{0}"] {
        assert_eq!(for_automaton(source, str::to_owned), None, "{source}");
    }
    assert!(for_automaton(r"^a*?\++$", str::to_owned).is_some());
}

proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn any_text_comes_back_as_it_was_written(source in r"[\\\[\](){}?*|^<>=,:0-2bckpuxDé-]{0,12}") {
        let given = for_validator(&source).unwrap_or(source.clone());
        prop_assert_eq!(as_written(&given), source);
    }
}
