//! Changes of annotations and constraints, which each hold one plain value.

use serde_json::Value;

use super::{
    change::Line,
    difference::{Difference, Places},
    kind::ChangeKind,
    walk::{Pair, Walker},
};
use crate::{
    diagnostic::{passwords, wording},
    schema::{Id, Subschema},
    vocabulary::KEYWORDS,
};

pub fn is_same(a: &Value, b: &Value) -> bool {
    jsonschema::json::cmp::equal(a, b)
}

impl Walker<'_, '_> {
    pub fn annotations(&mut self, pair: &Pair) {
        // A subschema that is compared with a branch has been compared with the union before.
        let is_wrapped = [0, 1].map(|side| {
            pair.parts[side].first().is_some_and(|id| pair.enclosing(side).contains(id))
        });
        for annotation in KEYWORDS.iter().filter(|keyword| keyword.is_annotation()) {
            let keyword = annotation.name;
            let written = self.gather(pair, |part| part.keywords.get(keyword));
            if (0..2).any(|side| is_wrapped[side] && written[1 - side].is_empty()) {
                continue;
            }
            let Some((at, sentence)) = first_difference(&written, keyword, vec![keyword]) else {
                continue;
            };
            let message = match (keyword, &at) {
                ("default" | "deprecated" | "readOnly" | "writeOnly", _) => sentence,
                (_, [None, _]) => format!("`{keyword}` was added"),
                (_, [_, None]) => format!("`{keyword}` was removed"),
                _ => format!("`{keyword}` changed"),
            };
            let found = Difference::harmless(ChangeKind::AnnotationChanged, message, at);
            if let Some(change) = self.report(pair, found)
                && keyword == "default"
            {
                change.line = Line::Own;
            }
        }
    }

    pub fn constraints(&mut self, pair: &Pair) {
        let skips_pattern = self.has_pattern_from_changed_places(pair);
        for constraint in KEYWORDS.iter().filter(|keyword| keyword.is_constraint()) {
            let keyword = constraint.name;
            if skips_pattern && keyword == "pattern" {
                continue;
            }
            let written = self.gather(pair, |part| {
                part.keywords.get(keyword).filter(|value| {
                    **value != false && !part.keywords_from_format().contains(&keyword)
                })
            });
            let Some((at, message)) = first_difference(&written, keyword, vec![keyword]) else {
                continue;
            };
            let kind = match &at {
                [None, _] => ChangeKind::ConstraintAdded,
                [_, None] => ChangeKind::ConstraintRemoved,
                _ => ChangeKind::ConstraintChanged,
            };
            let mut demands =
                vec![if keyword.ends_with("Contains") { "contains" } else { keyword }];
            if keyword == "format" {
                let implied = self.gather(pair, Subschema::keywords_from_format).concat();
                demands.extend(implied.iter().map(|own| own.1));
            }
            let found = self.of_keywords(pair, &demands, kind, message);
            self.report(pair, found.at(at));
        }
    }

    /// A model writes the pattern of a decimal or a time from its places, whose change is listed.
    fn has_pattern_from_changed_places(&self, pair: &Pair) -> bool {
        let [old, new] = self
            .gather(pair, |part| part.options().value.as_ref().map(|rules| rules.places))
            .map(|own| own.first().map(|(_, places)| *places));
        let is_model = |side: usize| {
            self.graphs[side].file_of(pair.parts[side][0]).is_some_and(|file| file.model.is_some())
        };
        old.zip(new).is_some_and(|(old, new)| old != new) && is_model(0) && is_model(1)
    }
}

/// Two values in words. Where they start alike for long, that is left out so that the difference shows.
fn contrasted(values: [&Value; 2]) -> [String; 2] {
    const CONTEXT: usize = 15;
    let whole = values.map(wording::value);
    let texts = values.map(|value| {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        passwords::masked(&text).into_owned()
    });
    let common = texts[0].chars().zip(texts[1].chars()).take_while(|(a, b)| a == b).count();
    if common <= 2 * CONTEXT || !whole.iter().any(|text| text.contains('…')) {
        return whole;
    }
    [0, 1].map(|side| {
        let rest: String = "…".chars().chain(texts[side].chars().skip(common - CONTEXT)).collect();
        if values[side].is_string() { wording::string(&rest) } else { wording::shorten(&rest, 60) }
    })
}

/// The first value that only the old side has, and the first that only the new one has, in words.
pub fn first_difference<'a>(
    written: &[Vec<(Id, &Value)>; 2],
    name: &str,
    way: Vec<&'a str>,
) -> Option<(Places<'a>, String)> {
    let [old, new] = [0, 1].map(|side| {
        written[side]
            .iter()
            .find(|(_, own)| !written[1 - side].iter().any(|(_, other)| is_same(own, other)))
    });
    let sentence = match [old, new].map(|side| side.map(|(_, value)| *value)) {
        [None, None] => return None,
        [None, Some(new)] => format!("`{name}` of {} was added", wording::value(new)),
        [Some(old), None] => format!("`{name}` of {} was removed", wording::value(old)),
        [Some(old), Some(new)] => {
            let [old, new] = contrasted([old, new]);
            format!("`{name}` changed from {old} to {new}")
        }
    };
    Some(([old, new].map(|side| side.map(|(id, _)| (*id, way.clone()))), sentence))
}
