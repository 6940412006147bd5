//! Decides which places are one model, and names it.

use std::hash::{BuildHasher, Hash, Hasher};

use ahash::{AHashMap, RandomState};
use indexmap::IndexMap;

use super::{names, tally::Tally};

/// The places that hold objects, by model.
#[derive(Default)]
pub struct Grouping<'a> {
    pub models: IndexMap<String, Vec<&'a Tally>>,
    /// By the address of each place.
    model_of: AHashMap<*const Tally, usize>,
    /// The model of each shape. One of a single key is shared only under the same name.
    by_shape: AHashMap<(u64, Option<String>), usize>,
    /// The model under each key of each model, since one field holds one kind of thing.
    by_field: AHashMap<(usize, &'a str), usize>,
    hasher: RandomState,
}

/// A model that a place is inside of, and the key by which it was left.
struct Outer<'a> {
    model: usize,
    key: &'a str,
}

impl<'a> Grouping<'a> {
    /// A kind of record has a model of its own, even if another is just like it.
    pub fn add_kind(&mut self, tally: &'a Tally, name: &str) {
        self.add(tally, &names::model_name(name, true), &mut Vec::new());
    }

    pub fn name_of(&self, place: &Tally) -> Option<&String> {
        Some(self.models.get_index(*self.model_of.get(&std::ptr::from_ref(place))?)?.0)
    }

    fn add(&mut self, tally: &'a Tally, name: &str, around: &mut Vec<Outer<'a>>) {
        let single = names::model_name(name, true);
        for inner in
            tally.items.iter().chain(tally.entries.iter().filter(|_| tally.members.is_empty()))
        {
            self.add(inner, &single, around);
        }
        if tally.members.is_empty() {
            return;
        }
        let shape = (self.shape(tally, ""), (tally.members.len() < 2).then(|| name.to_owned()));
        let recursion =
            around.iter().rfind(|outer| self.is_recursion(tally, outer)).map(|outer| outer.model);
        let twin = self.by_shape.get(&shape).copied().filter(|_| !around.is_empty());
        let field = around.last().map(|outer| (outer.model, outer.key));
        let known = field.and_then(|field| self.by_field.get(&field).copied()).or(recursion);
        let model = known.or(twin).unwrap_or_else(|| self.new_model(name, around.last()));
        self.by_field.extend(field.map(|field| (field, model)));
        if known.is_none() {
            self.by_shape.entry(shape).or_insert(model);
        }
        self.models[model].push(tally);
        self.model_of.insert(tally, model);
        let members = tally
            .members
            .iter()
            .map(|(key, member)| (key.as_str(), member, names::model_name(key, false)));
        let entries =
            tally.entries.iter().map(|entries| ("", &**entries, format!("{single}Entry")));
        for (key, inner, name) in members.chain(entries) {
            around.push(Outer { model, key });
            self.add(inner, &name, around);
            around.pop();
        }
    }

    fn new_model(&mut self, name: &str, outer: Option<&Outer<'_>>) -> usize {
        let outer =
            outer.and_then(|outer| self.models.get_index(outer.model)).map_or("", |outer| outer.0);
        // Names that grow with each level would be of no use to anyone.
        let outer = if outer.len() > 40 { "" } else { outer };
        let longer =
            if outer.ends_with(name) { format!("{outer}Entry") } else { format!("{outer}{name}") };
        let numbered = (2..).map(|number| format!("{longer}{number}"));
        let mut candidates = [name.to_owned(), longer.clone()].into_iter().chain(numbered);
        let free =
            candidates.find(|candidate| !self.models.contains_key(candidate)).unwrap_or_default();
        self.models.insert_full(free, Vec::new()).0
    }

    /// A place is the model around it again if it has no other keys, and lacks none that is
    /// required but the one that leads to it. If it goes on in the same way, half its keys will do.
    fn is_recursion(&self, tally: &Tally, outer: &Outer<'_>) -> bool {
        let places = &self.models[outer.model];
        let shared = tally
            .members
            .keys()
            .filter(|key| places.iter().any(|place| place.members.contains_key(*key)))
            .count();
        let goes_on = tally.members.contains_key(outer.key)
            || (outer.key.is_empty() && tally.entries.is_some());
        let keeps_required = places[0]
            .required()
            .all(|key| key == outer.key || tally.required().any(|own| own == key));
        if goes_on {
            shared * 2 >= tally.members.len() && shared * 2 >= places[0].required().count()
        } else {
            shared == tally.members.len() && (shared >= 2 || outer.key.is_empty()) && keeps_required
        }
    }

    /// Equal for places that accept the same, so that one model for both loosens neither.
    fn shape(&self, tally: &Tally, key: &str) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        let counts = [
            tally.nulls,
            tally.booleans,
            tally.numbers(),
            tally.fractions,
            tally.arrays,
            tally.objects,
        ];
        counts.map(|count| count > 0).hash(&mut hasher);
        let strings = &tally.strings;
        (strings.count > 0)
            .then(|| (strings.type_name(key), strings.enumeration()))
            .hash(&mut hasher);
        [&tally.items, &tally.entries]
            .map(|inner| inner.as_ref().map(|inner| self.shape(inner, key)))
            .hash(&mut hasher);
        let members = tally
            .members
            .iter()
            .map(|(key, member)| (key, member.count() >= tally.objects, self.shape(member, key)));
        let mut members: Vec<_> = members.collect();
        members.sort_unstable();
        members.hash(&mut hasher);
        hasher.finish()
    }
}
