//! Changes of types, values, constraints and annotations.

use indexmap::IndexSet;
use serde_json::Value;

use super::{
    change::Line,
    kind::ChangeKind,
    walk::{Difference, Pair, Walker},
};
use crate::{
    diagnostic::{passwords, wording},
    document::Types,
    extension::KEYWORD,
    schema::{Id, Subschema},
    solver::Literal,
    vocabulary::KEYWORDS,
};

pub fn is_same(a: &Value, b: &Value) -> bool {
    jsonschema::json::cmp::equal(a, b)
}

impl<'a> Walker<'a, '_> {
    pub fn annotations(&mut self, pair: &Pair) {
        // A subschema that is compared with a branch has been compared with the union before.
        let is_wrapped = [0, 1].map(|side| {
            let outer = pair.outer.as_ref().map_or(&[][..], |outer| &outer[side]);
            pair.parts[side].first().is_some_and(|id| outer.contains(id))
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
            let listed = self.report(
                pair,
                Difference {
                    kind: ChangeKind::AnnotationChanged,
                    message,
                    at,
                    accepted: [Literal::TRUE; 2],
                    among: [Literal::TRUE; 2],
                },
            );
            if let Some(change) = listed.filter(|_| keyword == "default") {
                change.line = Line::Own;
            }
        }
    }

    /// Tells whether the two sides still have a type in common, and so are worth comparing further.
    pub fn types_and_values(&mut self, pair: &Pair) -> bool {
        let types = [0, 1].map(|side| {
            self.schemas(pair, side).fold(Types::ALL, |types, (_, part)| types & part.types)
        });
        let possible = [0, 1].map(|side| {
            self.schemas(pair, side)
                .fold(Types::ALL, |types, (_, part)| types & part.possible_types())
        });
        if types[0] != types[1] && possible[0] != possible[1] {
            let message = match types.map(|types| (types, wording::any_of(types.nouns()))) {
                [_, (Types::NONE, _)] => "nothing is allowed here any more".to_owned(),
                [(Types::NONE, _), _] => "a value is now allowed here".to_owned(),
                [(Types::ALL, _), (_, new)] => format!("it must now be {new}"),
                [(_, old), (Types::ALL, _)] => format!("it need no longer be {old}"),
                [(_, old), (_, new)] => format!("the type changed from {old} to {new}"),
            };
            let at = self
                .gather(pair, |part| (part.types != Types::ALL).then_some(()))
                .map(|typed| Some((typed.first()?.0, vec!["type"])));
            let found = Difference {
                at,
                ..self.of_keywords(pair, &["type"], ChangeKind::TypeChanged, message)
            };
            self.report(pair, found);
        }
        let has_common_type = types[0].meets(types[1]);
        if has_common_type {
            self.values(pair);
        }
        has_common_type
    }

    fn values(&mut self, pair: &Pair) {
        let lists = self.gather(pair, |part| part.values.as_ref());
        let at = || {
            [0, 1].map(|side| {
                lists[side]
                    .first()
                    .map(|(id, _)| (*id, vec![self.graphs[side].values_keyword(*id)]))
            })
        };
        let (at, mut general) =
            (at(), self.of_keywords(pair, &["enum"], ChangeKind::EnumAdded, String::new()));
        if general.accepted[0] == general.accepted[1] {
            return;
        }
        let listed = |values: &[Value]| wording::any_of(values.iter().map(wording::value));
        general.at.clone_from(&at);
        match (lists[0].first(), lists[1].first()) {
            (None, Some((_, new))) => {
                _ = self.report(
                    pair,
                    Difference {
                        kind: ChangeKind::EnumAdded,
                        message: format!("it must now be {}", listed(new)),
                        ..general
                    },
                )
            }
            (Some((_, old)), None) => {
                _ = self.report(
                    pair,
                    Difference {
                        kind: ChangeKind::EnumRemoved,
                        message: format!("it need no longer be {}", listed(old)),
                        ..general
                    },
                )
            }
            _ => {
                for (side, kind, words) in [
                    (0, ChangeKind::EnumValueRemoved, "no longer"),
                    (1, ChangeKind::EnumValueAdded, "now"),
                ] {
                    let is_in = |value: &Value, side: usize| {
                        lists[side]
                            .iter()
                            .all(|(_, list)| list.iter().any(|own| is_same(own, value)))
                    };
                    let own = lists[side].first().into_iter().flat_map(|(_, list)| *list);
                    for value in own.filter(|value| !is_in(value, 1 - side) && is_in(value, side)) {
                        let only = self
                            .solver
                            .terms
                            .one_of_values(std::slice::from_ref(value))
                            .unwrap_or(Literal::TRUE);
                        let among = general.among.map(|whole| self.solver.terms.all([whole, only]));
                        let message = format!("{} is {words} allowed", wording::value(value));
                        let found = Difference {
                            kind,
                            message,
                            at: at.clone(),
                            accepted: general.accepted,
                            among,
                        };
                        self.report_about(pair, found, value.to_string());
                    }
                }
            }
        }
    }

    pub fn keywords(&mut self, pair: &Pair) {
        // A model writes the pattern of a decimal or a time from its places, whose change is listed.
        let [old, new] = self
            .gather(pair, |part| part.options().value.as_ref().map(|rules| rules.places))
            .map(|own| own.first().map(|own| own.1));
        let is_from_places = old.zip(new).is_some_and(|(old, new)| old != new)
            && (0..2).all(|side| {
                self.graphs[side]
                    .file_of(pair.parts[side][0])
                    .is_some_and(|file| file.model.is_some())
            });
        for constraint in KEYWORDS.iter().filter(|keyword| keyword.is_constraint()) {
            let keyword = constraint.name;
            if is_from_places && keyword == "pattern" {
                continue;
            }
            let written = self.gather(pair, |part| {
                part.keywords.get(keyword).filter(|value| {
                    **value != false && !part.keywords_from_format().contains(&keyword)
                })
            });
            if let Some((at, message)) = first_difference(&written, keyword, vec![keyword]) {
                let kind = match &at {
                    [None, _] => ChangeKind::ConstraintAdded,
                    [_, None] => ChangeKind::ConstraintRemoved,
                    _ => ChangeKind::ConstraintChanged,
                };
                let demand = if keyword.ends_with("Contains") { "contains" } else { keyword };
                let mut demands = vec![demand];
                if keyword == "format" {
                    demands.extend(
                        self.gather(pair, Subschema::keywords_from_format)
                            .concat()
                            .iter()
                            .map(|own| own.1),
                    );
                }
                let found = Difference { at, ..self.of_keywords(pair, &demands, kind, message) };
                self.report(pair, found);
            }
        }
        let options = self.gather(pair, |part| {
            part.keywords.get(KEYWORD).and_then(Value::as_object).into_iter().flatten()
        });
        for option in options
            .iter()
            .flatten()
            .map(|(_, (option, _))| option.as_str())
            .collect::<IndexSet<_>>()
        {
            let written = [0, 1].map(|side| {
                options[side]
                    .iter()
                    .filter(|own| own.1.0 == option)
                    .map(|(id, (_, value))| (*id, *value))
                    .collect()
            });
            let Some((at, message)) = first_difference(&written, option, vec![KEYWORD, option])
            else {
                continue;
            };
            let demands = ["rules", "scale", "precision", "storedAs", "format", "assumeTimezone"]
                .contains(&option)
                || option.ends_with("imum");
            let message = if option == "rules" { self.changed_rules(pair) } else { Some(message) };
            let Some(message) = message else { continue };
            let found = Difference {
                at,
                ..self.of_keywords(
                    pair,
                    if demands { &[KEYWORD] } else { &[] },
                    ChangeKind::OptionChanged,
                    message,
                )
            };
            self.report(pair, found);
        }
    }

    /// In words. Absent if the rules are only spaced or ordered in another way.
    fn changed_rules(&self, pair: &Pair) -> Option<String> {
        let rules = self.gather(pair, |part| &part.options().rules);
        let [old, new] = [0, 1].map(|side| {
            let mut own = Vec::new();
            for (_, (rule, _)) in &rules[side] {
                if rules[1 - side].iter().all(|(_, (other, _))| other.shape() != rule.shape()) {
                    own.push(format!("`{}`", wording::shorten(&rule.source, 120)));
                }
            }
            own
        });
        let [old_words, new_words] = [0, 1].map(|side| {
            rules[side]
                .iter()
                .map(|(_, (rule, words))| (rule.shape(), words))
                .collect::<IndexSet<_>>()
        });
        let named = |rules: &[String], verb: &str| match rules {
            [only] => format!("the rule {only} was {verb}"),
            _ => format!("the rules {} were {verb}", wording::all_of(rules)),
        };
        match (old.is_empty(), new.is_empty()) {
            (true, true) => (old_words != new_words).then(|| "a rule's message changed".to_owned()),
            (true, false) => Some(named(&new, "added")),
            (false, true) => Some(named(&old, "removed")),
            (false, false) => {
                Some(format!("{} by {}", named(&old, "replaced"), wording::all_of(new)))
            }
        }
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

/// On each side: a subschema, and the path to a keyword below it.
type Places<'a> = [Option<(Id, Vec<&'a str>)>; 2];

/// The first value that only the old side has, and the first that only the new one has, in words.
fn first_difference<'a>(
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
