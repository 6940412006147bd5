//! Changes in keywords that the comparison does not understand.

use indexmap::IndexSet;

use super::{
    difference::Difference,
    kind::ChangeKind,
    walk::{Pair, Walker},
};
use crate::{diagnostic::wording, extension::KEYWORD, vocabulary};

/// What OpenAPI and editors add that only describes a value.
const ANNOTATIONS: [&str; 7] = [
    "example",
    "externalDocs",
    "markdownDescription",
    "enumDescriptions",
    "markdownEnumDescriptions",
    "defaultSnippets",
    "deprecationMessage",
];

impl Walker<'_, '_> {
    pub fn unknown_keywords(&mut self, pair: &Pair) {
        let is_unknown = |name: &str| {
            name == "contentSchema" || (name != KEYWORD && vocabulary::keyword(name).is_none())
        };
        let all = self.gather(pair, |part| part.keywords.iter().filter(|own| is_unknown(own.0)));
        let names: IndexSet<&str> = all.iter().flatten().map(|(_, own)| own.0.as_str()).collect();
        for name in names {
            let at = [0, 1].map(|side| {
                let mut own = all[side].iter().filter(|(_, own)| own.0 == name);
                let differing =
                    own.find(|(_, own)| all[1 - side].iter().all(|(_, other)| own != other));
                differing.map(|(id, _)| (*id, vec![name]))
            });
            let what = match at {
                [None, None] => continue,
                [None, _] => "was added",
                [_, None] => "was removed",
                _ => "changed",
            };
            let (kind, message) = if ANNOTATIONS.contains(&name) {
                (ChangeKind::AnnotationChanged, format!("`{name}` {what}"))
            } else {
                let message = format!("{} {what}, and was not compared", wording::name(name));
                (ChangeKind::NotCompared, message)
            };
            self.report(pair, Difference::harmless(kind, message, at));
        }
    }
}
