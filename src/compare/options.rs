//! Changes in the options and rules of `x-jsonmodel`.

use indexmap::IndexSet;
use serde_json::Value;

use super::{
    keywords::first_difference,
    kind::ChangeKind,
    walk::{Pair, Walker},
};
use crate::{
    diagnostic::wording,
    extension::{KEYWORD, Options},
};

/// The options that can make a value invalid, beside the bounds.
const DEMANDING: [&str; 6] =
    ["rules", "scale", "precision", "storedAs", "format", "assumeTimezone"];

impl Walker<'_, '_> {
    pub fn options(&mut self, pair: &Pair) {
        let all = self.gather(pair, |part| part.keywords.get(KEYWORD).and_then(Value::as_object));
        let names: IndexSet<&String> =
            all.iter().flatten().flat_map(|&(_, options)| options.keys()).collect();
        for name in names.into_iter().map(String::as_str) {
            let written = self.gather(pair, |part| part.keywords.get(KEYWORD)?.get(name));
            let Some((at, mut message)) = first_difference(&written, name, vec![KEYWORD, name])
            else {
                continue;
            };
            if name == "rules" {
                let Some(in_words) = self.changed_rules(pair) else { continue };
                message = in_words;
            }
            let is_demanding = DEMANDING.contains(&name) || Options::is_bound(name);
            let keywords: &[&str] = if is_demanding { &[KEYWORD] } else { &[] };
            let found = self.of_keywords(pair, keywords, ChangeKind::OptionChanged, message);
            self.report(pair, found.at(at));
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
