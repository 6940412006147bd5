//! Changes of types, values, constraints and annotations.

use indexmap::IndexSet;
use serde_json::Value;

use super::{
    kind::ChangeKind,
    walk::{Difference, Pair, Walker},
};
use crate::{
    diagnostic::wording, document::Types, extension::KEYWORD, schema::Id, solver::Literal,
    vocabulary::KEYWORDS,
};

fn is_same(a: &Value, b: &Value) -> bool {
    jsonschema::json::cmp::equal(a, b)
}

impl<'a> Walker<'a, '_> {
    pub fn annotations(&mut self, pair: &Pair) {
        for annotation in KEYWORDS.iter().filter(|keyword| keyword.is_annotation()) {
            let keyword = annotation.name;
            let written = self.gather(pair, |part| part.keywords.get(keyword));
            let Some((at, sentence)) = first_difference(&written, keyword, vec![keyword]) else {
                continue;
            };
            let message = match (keyword, &at) {
                ("default" | "deprecated" | "readOnly" | "writeOnly", _) => sentence,
                (_, [None, _]) => format!("`{keyword}` was added"),
                (_, [_, None]) => format!("`{keyword}` was removed"),
                _ => format!("`{keyword}` changed"),
            };
            self.report(
                pair,
                Difference {
                    kind: ChangeKind::AnnotationChanged,
                    message,
                    at,
                    accepted: [Literal::TRUE; 2],
                    among: [Literal::TRUE; 2],
                },
            );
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
            let written = self
                .gather(pair, |part| part.keywords.get(keyword).filter(|value| **value != false));
            if let Some((at, message)) = first_difference(&written, keyword, vec![keyword]) {
                let kind = match &at {
                    [None, _] => ChangeKind::ConstraintAdded,
                    [_, None] => ChangeKind::ConstraintRemoved,
                    _ => ChangeKind::ConstraintChanged,
                };
                let found = Difference { at, ..self.of_keywords(pair, &[keyword], kind, message) };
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
            let message = if option == "rules" { "the rules changed".to_owned() } else { message };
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
    let sentence = match [old, new].map(|side| side.map(|(_, value)| wording::value(value))) {
        [None, None] => return None,
        [None, Some(new)] => format!("`{name}` of {new} was added"),
        [Some(old), None] => format!("`{name}` of {old} was removed"),
        [Some(old), Some(new)] => format!("`{name}` changed from {old} to {new}"),
    };
    Some(([old, new].map(|side| side.map(|(id, _)| (*id, way.clone()))), sentence))
}
