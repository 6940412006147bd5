//! From a tally to a model file.

use ahash::AHashMap;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value, json};

use super::{Tally, names};

/// Below this, a type is `any`: a type expression cannot nest without end.
const DEEPEST: usize = 40;

/// `name` says what the samples are, such as the name of their folder.
pub fn model_file(mut samples: Tally, name: &str) -> Value {
    find_maps(&mut samples, true);
    let (mut grouper, root_name) = (Grouper::default(), names::model_name(name, true));
    grouper.group(&samples, &root_name, &mut Vec::new());
    let root = grouper.type_of(&[&samples], "", 0);
    let mut file = json!({"jsonmodel": 1});
    if !grouper.models.contains_key(&root) {
        let name = (1..)
            .map(|count| format!("{root_name}{}", "File".repeat(count)))
            .find(|name| !grouper.models.contains_key(name))
            .unwrap_or_default();
        (file["root"], file["types"]) = (name.clone().into(), json!({name: root}));
    }
    let models: Map<String, Value> = grouper
        .models
        .iter()
        .map(|(name, places)| (name.clone(), json!({"fields": grouper.fields(places)})))
        .collect();
    if !models.is_empty() {
        file["models"] = models.into();
    }
    file
}

/// Keys are data if they look it, or if they are many, rare and hold values of one kind.
fn find_maps(tally: &mut Tally, is_root: bool) {
    let keys = tally.members.len();
    let presence = tally.members.values().map(Tally::count).sum::<usize>() as f64
        / (keys * tally.objects).max(1) as f64;
    let most_of = |test: &dyn Fn(&String, &Tally) -> bool| {
        tally.members.iter().filter(|(key, member)| test(key, member)).count() * 10 >= keys * 8
    };
    let is_flags = most_of(&|_, member| member.booleans == member.count());
    let shapes: IndexSet<Vec<&String>> =
        tally.members.values().map(|member| member.members.keys().collect()).collect();
    let holds_records = most_of(&|_, member| member.objects > 0);
    let is_uniform = holds_records
        || most_of(&|_, member| member.strings.count > 0)
        || most_of(&|_, member| member.integers + member.fractions > 0)
        || most_of(&|_, member| member.arrays > 0);
    let is_map = keys > 0 && most_of(&|key, _| names::looks_like_data(key))
        || (keys >= 12 && presence < 0.25 && is_uniform && !is_flags && !is_root)
        || (keys >= 40 && presence < 0.15 && !is_root)
        || (keys >= 4
            && presence < 0.8
            && !is_root
            && most_of(&|key, _| names::looks_like_a_name(key)))
        || (keys >= 5 && holds_records && shapes.len() * 3 <= keys);
    if is_map {
        tally.become_map();
    }
    tally
        .members
        .values_mut()
        .chain(tally.items.as_deref_mut())
        .chain(tally.entries.as_deref_mut())
        .for_each(|inner| find_maps(inner, false));
}

/// Groups the places that hold objects into models.
#[derive(Default)]
struct Grouper<'a> {
    models: IndexMap<String, Vec<&'a Tally>>,
    /// By the address of each place.
    model_of: AHashMap<*const Tally, usize>,
    /// The models that each name was wanted for.
    wanted: AHashMap<String, Vec<usize>>,
}

impl<'a> Grouper<'a> {
    /// `around` are the models that the place is inside of.
    fn group(&mut self, tally: &'a Tally, name: &str, around: &mut Vec<usize>) {
        let single = names::model_name(name, true);
        tally
            .items
            .iter()
            .chain(&tally.entries)
            .for_each(|inner| self.group(inner, &single, around));
        if tally.members.is_empty() {
            return;
        }
        let shared = |model: usize| {
            tally
                .members
                .keys()
                .filter(|key| {
                    self.models[model].iter().any(|place| place.members.contains_key(*key))
                })
                .count()
        };
        let is_alike = |model: &usize| {
            shared(*model) * 2 >= tally.members.len()
                && shared(*model) * 3 >= self.models[*model][0].members.len()
        };
        let is_recursion = |model: &usize| {
            shared(*model) == tally.members.len() && shared(*model) >= 2 && is_alike(model)
        };
        let is_twin = |model: &usize| {
            tally.members.len() >= 2
                && shared(*model) == tally.members.len()
                && self.models[*model][0].members.len() == tally.members.len()
        };
        let namesake = self.wanted.get(name).into_iter().flatten().copied().find(is_alike);
        let known = namesake
            .or(around.iter().copied().rfind(is_recursion))
            .or((0..self.models.len()).find(is_twin));
        let model = known.unwrap_or_else(|| {
            let outer = around
                .last()
                .and_then(|outer| self.models.get_index(*outer))
                .map_or("", |outer| outer.0);
            let mut candidates = [name.to_owned(), format!("{outer}{name}")]
                .into_iter()
                .chain((2..).map(|number| format!("{outer}{name}{number}")));
            let free = candidates
                .find(|candidate| !self.models.contains_key(candidate))
                .unwrap_or_default();
            self.wanted.entry(name.to_owned()).or_default().push(self.models.len());
            self.models.insert_full(free, Vec::new()).0
        });
        self.models[model].push(tally);
        self.model_of.insert(tally, model);
        around.push(model);
        tally
            .members
            .iter()
            .for_each(|(key, member)| self.group(member, &names::model_name(key, false), around));
        around.pop();
    }

    fn fields(&self, places: &[&Tally]) -> Map<String, Value> {
        let mut members: IndexMap<&str, Vec<&Tally>> = IndexMap::new();
        places
            .iter()
            .flat_map(|place| &place.members)
            .for_each(|(key, member)| members.entry(key).or_default().push(member));
        let objects: usize = places.iter().map(|place| place.objects).sum();
        let field = |(key, tally): (&str, Vec<&Tally>)| {
            let (mut written, scalars) = (self.type_of(&tally, key, 0), scalars_of(&tally));
            let choices = scalars
                .strings
                .enumeration()
                .filter(|_| written.trim_end_matches(" | null") == "string");
            written.push_str(
                if tally.iter().map(|member| member.count()).sum::<usize>() == objects {
                    "!"
                } else {
                    ""
                },
            );
            match choices {
                // As a field's name, this key would make a variable.
                _ if key == "$role" => ("$role_".to_owned(), json!({"type": written, "name": key})),
                Some(choices) => (key.to_owned(), json!({"type": written, "enum": choices})),
                None => (key.to_owned(), written.into()),
            }
        };
        members.into_iter().map(field).collect()
    }

    fn type_of(&self, places: &[&Tally], key: &str, depth: usize) -> String {
        let (scalars, mut names) = (scalars_of(places), IndexSet::<String>::new());
        let inner = |pick: fn(&Tally) -> Option<&Tally>| {
            self.type_of(
                &places.iter().filter_map(|place| pick(place)).collect::<Vec<_>>(),
                key,
                depth + 1,
            )
        };
        if depth > DEEPEST || places.iter().all(|place| place.count() == place.nulls) {
            return "any".to_owned();
        }
        names
            .extend((scalars.strings.count > 0).then(|| scalars.strings.type_name(key).to_owned()));
        names.extend(
            (scalars.integers + scalars.fractions > 0)
                .then(|| if scalars.fractions > 0 { "number" } else { "integer" }.to_owned()),
        );
        names.extend((scalars.booleans > 0).then(|| "boolean".to_owned()));
        names.extend(
            places
                .iter()
                .any(|place| place.arrays > 0)
                .then(|| format!("list<{}>", inner(|place| place.items.as_deref()))),
        );
        let models = places.iter().filter_map(|place| {
            self.models.get_index(*self.model_of.get(&std::ptr::from_ref(*place))?)
        });
        names.extend(models.map(|(name, _)| name.clone()));
        names.extend(
            places
                .iter()
                .any(|place| place.objects > 0 && place.members.is_empty())
                .then(|| format!("map<{}>", inner(|place| place.entries.as_deref()))),
        );
        names.extend((scalars.nulls > 0).then(|| "null".to_owned()));
        Vec::from_iter(names).join(" | ")
    }
}

fn scalars_of(places: &[&Tally]) -> Tally {
    let mut scalars = Tally::default();
    places.iter().for_each(|place| scalars.merge_scalars(place));
    scalars
}
