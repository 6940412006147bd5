//! Keys that went while a like one came.

use indexmap::IndexMap;

use super::walk::{Pair, Walker};
use crate::{
    document::Types,
    schema::{Graph, Id},
    solver::Literal,
};

/// Beyond this many keys that went or came, only declared renames are looked for.
const MOST_KEYS: usize = 200;

/// A key of the old schema that has another name in the new one.
#[derive(Clone, Copy)]
pub struct Rename<'a> {
    pub from: &'a str,
    pub to: &'a str,
    /// Whether `aliases` says so, by which `fmt` renames it too.
    pub is_alias: bool,
}

/// A key that only one side declares, with what it is recognized by.
struct Lone<'a> {
    key: &'a str,
    /// In lower case, and only its letters and digits.
    letters: String,
    aliases: Vec<&'a str>,
    /// What a model calls it.
    field: &'a str,
    description: Option<&'a str>,
    types: Types,
    accepted: Literal,
    is_required: bool,
    /// The nearest key before it that both sides declare.
    follows: Option<&'a str>,
}

/// The signs that an old and a new key are one, surest first.
const SIGNS: [fn(&Lone<'_>, &Lone<'_>) -> bool; 7] = [
    |old, new| new.aliases.contains(&old.key),
    |old, new| old.field == new.field,
    |old, new| old.types.meets(new.types) && !old.letters.is_empty() && old.letters == new.letters,
    |old, new| {
        old.types == new.types && old.description.is_some() && old.description == new.description
    },
    |old, new| old.types == new.types && are_alike(&old.letters, &new.letters),
    |old, new| have_one_schema(old, new) && old.follows == new.follows,
    have_one_schema,
];

fn have_one_schema(old: &Lone<'_>, new: &Lone<'_>) -> bool {
    old.accepted == new.accepted
        && old.accepted != Literal::TRUE
        && old.is_required == new.is_required
}

fn are_alike(old: &str, new: &str) -> bool {
    old.len().min(new.len()) >= 3
        && (old.contains(new) || new.contains(old) || strsim::jaro_winkler(old, new) >= 0.9)
}

impl<'a> Walker<'a, '_> {
    /// `lone` has the keys that only that side declares. A sign counts only if it fits one way.
    pub fn renames(
        &mut self,
        pair: &Pair,
        lone: &[Vec<&'a str>; 2],
        shifted: &[Rename<'a>],
    ) -> Vec<Rename<'a>> {
        let mut renames = Vec::new();
        if lone.iter().any(Vec::is_empty) {
            return renames;
        }
        let [mut went, mut came] = [0, 1].map(|side| {
            lone[side].iter().map(|key| self.lone(pair, side, key)).collect::<Vec<_>>()
        });
        // A field that is still there under a key of the other side became no other.
        went.retain(|old| shifted.iter().all(|own| own.from != old.key));
        came.retain(|new| shifted.iter().all(|own| own.to != new.key));
        let signs = if went.len().max(came.len()) > MOST_KEYS { &SIGNS[..2] } else { &SIGNS };
        for is_one in signs {
            let mut found = Vec::new();
            let mut split = Vec::new();
            for old in &went {
                let fitting: Vec<_> = came.iter().filter(|new| is_one(old, new)).collect();
                if let [new] = fitting[..]
                    && (new.aliases.contains(&old.key)
                        || went.iter().filter(|other| is_one(other, new)).count() == 1)
                {
                    let is_alias = new.aliases.contains(&old.key);
                    found.push(Rename { from: old.key, to: new.key, is_alias });
                } else if fitting.len() > 1
                    && fitting.iter().all(|new| are_alike(&old.letters, &new.letters))
                {
                    // As `name` to `firstName` and `lastName`, which must not hide another rename.
                    split.push(old.key);
                    split.extend(fitting.iter().map(|new| new.key));
                }
            }
            went.retain(|old| {
                !split.contains(&old.key) && found.iter().all(|own| own.from != old.key)
            });
            came.retain(|new| {
                !split.contains(&new.key) && found.iter().all(|own| own.to != new.key)
            });
            renames.append(&mut found);
        }
        renames
    }

    /// The fields of a model that gave their key to another field, or took that of another.
    pub fn shifted_fields(&self, pair: &Pair, lone: &[Vec<&'a str>; 2]) -> Vec<Rename<'a>> {
        let [old, new] = [0, 1].map(|side| {
            let graph: &'a Graph = self.graphs[side];
            let declared = pair.parts[side].iter().flat_map(|&id| &graph[id].properties);
            let fields = declared.map(|(key, &id)| {
                (graph[id].options().field.as_deref().unwrap_or(key), key.as_str())
            });
            fields.collect::<IndexMap<&str, &str>>()
        });
        let moves = old.iter().filter_map(|(field, &from)| Some((from, *new.get(field)?)));
        let shifts = moves
            .filter(|(from, to)| from != to && !(lone[0].contains(from) && lone[1].contains(to)));
        shifts.map(|(from, to)| Rename { from, to, is_alias: false }).collect()
    }

    fn lone(&mut self, pair: &Pair, side: usize, key: &'a str) -> Lone<'a> {
        let graph: &'a Graph = self.graphs[side];
        let declared: Vec<Id> = self
            .schemas(pair, side)
            .filter_map(|(_, part)| part.properties.get(key).copied())
            .collect();
        let parts = graph.conjunction_of(&declared);
        let aliases = parts.iter().flat_map(|&id| &graph[id].options().aliases);
        let keys = self.schemas(pair, side).flat_map(|(_, part)| part.properties.keys());
        let is_kept = |key: &&String| {
            pair.parts[1 - side]
                .iter()
                .any(|&id| self.graphs[1 - side][id].properties.contains_key(*key))
        };
        let follows = keys.take_while(|own| *own != key).filter(is_kept).last();
        Lone {
            follows: follows.map(String::as_str),
            key,
            letters: key.to_lowercase().chars().filter(|own| own.is_alphanumeric()).collect(),
            aliases: aliases.map(String::as_str).collect(),
            field: declared
                .iter()
                .find_map(|&id| graph[id].options().field.as_deref())
                .unwrap_or(key),
            description: declared.iter().find_map(|&id| graph[id].text("description")),
            types: declared.iter().fold(Types::ALL, |types, &id| {
                types & graph.possible_types(id, &mut Default::default())
            }),
            accepted: self.literal(side, &declared),
            is_required: self.requires(pair, side, key),
        }
    }
}
