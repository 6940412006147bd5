//! From the kinds of record to a model file.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value, json};

use super::{grouping::Grouping, kinds::RecordKind, maps::find_maps, meant, names, tally::Tally};

/// Below this, a type is `any`: a type expression cannot nest without end.
const DEEPEST: usize = 40;

/// The file stands for a sample of any kind. `name` says what they all are. With `is_strict`, it
/// describes what they were meant to be, and may not accept them all.
pub fn model_file(mut kinds: Vec<RecordKind>, name: &str, is_strict: bool) -> Value {
    for kind in &mut kinds {
        if is_strict {
            meant::correct(&mut kind.tally);
        }
        find_maps(&mut kind.tally, true);
        // What a map holds is seen together only now.
        if is_strict {
            meant::correct(&mut kind.tally);
        }
    }
    if let [only] = &mut kinds[..]
        && name != "data"
    {
        name.clone_into(&mut only.name);
    }
    let mut grouping = Grouping::default();
    for kind in &kinds {
        grouping.add_kind(&kind.tally, &kind.name);
    }
    let (mut types, mut roots) = (Map::new(), Vec::new());
    let mut define = |name: &str, written: String| {
        if grouping.models.contains_key(&written) || types.contains_key(&written) {
            return written;
        }
        let stem = names::model_name(name, true);
        let mut candidates = [format!("{stem}File")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}File{number}")));
        let free = candidates
            .find(|name| !grouping.models.contains_key(name) && !types.contains_key(name))
            .unwrap_or_default();
        types.insert(free.clone(), written.into());
        free
    };
    for kind in &kinds {
        roots.push(define(&kind.name, type_of(&grouping, &[&kind.tally], "", 0)));
    }
    let root = define(name, roots.join(" | "));
    let mut file = json!({"jsonmodel": 1});
    if !types.is_empty() {
        (file["root"], file["types"]) = (root.into(), types.into());
    }
    let models: Map<String, Value> = grouping
        .models
        .iter()
        .map(|(name, places)| (name.clone(), model(&grouping, places)))
        .collect();
    if !models.is_empty() {
        file["models"] = models.into();
    }
    file
}

fn model(grouping: &Grouping<'_>, places: &[&Tally]) -> Value {
    let mut members: IndexMap<&str, Vec<&Tally>> = IndexMap::new();
    for (key, member) in places.iter().flat_map(|place| &place.members) {
        members.entry(key).or_default().push(member);
    }
    let objects: usize = places.iter().map(|place| place.objects).sum();
    let mut fields = Map::new();
    for (key, mut own) in members {
        let is_required = own.iter().map(|member| member.count()).sum::<usize>() >= objects;
        // Another place of the model may have the key among its entries.
        own.extend(
            places
                .iter()
                .filter(|place| !place.members.contains_key(key))
                .filter_map(|place| place.entries.as_deref()),
        );
        let (name, field) = field(grouping, key, &own, is_required);
        fields.insert(name, field);
    }
    let mut model = json!({"fields": fields});
    let entries: Vec<&Tally> = places.iter().filter_map(|place| place.entries.as_deref()).collect();
    if !entries.is_empty() {
        model["additionalProperties"] = type_of(grouping, &entries, "", 0).into();
    }
    model
}

fn field(
    grouping: &Grouping<'_>,
    key: &str,
    places: &[&Tally],
    is_required: bool,
) -> (String, Value) {
    let (mut written, scalars) = (type_of(grouping, places, key, 0), scalars_of(places));
    let choices =
        scalars.strings.enumeration().filter(|_| written.trim_end_matches(" | null") == "string");
    if is_required {
        written.push('!');
    }
    match choices {
        // As a field's name, this key would make a variable.
        _ if key == "$role" => ("$role_".to_owned(), json!({"type": written, "name": key})),
        Some(choices) => (key.to_owned(), json!({"type": written, "enum": choices})),
        None => (key.to_owned(), written.into()),
    }
}

fn type_of(grouping: &Grouping<'_>, places: &[&Tally], key: &str, depth: usize) -> String {
    if depth > DEEPEST || places.iter().all(|place| place.count() == place.nulls) {
        return "any".to_owned();
    }
    let (scalars, mut names) = (scalars_of(places), IndexSet::<String>::new());
    if scalars.strings.count > 0 {
        names.insert(scalars.strings.type_name(key).to_owned());
    }
    if scalars.numbers() > 0 {
        names.insert(if scalars.fractions > 0 { "number" } else { "integer" }.to_owned());
    }
    if scalars.booleans > 0 {
        names.insert("boolean".to_owned());
    }
    if places.iter().any(|place| place.arrays > 0) {
        let items: Vec<&Tally> = places.iter().filter_map(|place| place.items.as_deref()).collect();
        names.insert(format!("list<{}>", type_of(grouping, &items, key, depth + 1)));
    }
    names.extend(places.iter().filter_map(|place| grouping.name_of(place)).cloned());
    let maps: Vec<&&Tally> =
        places.iter().filter(|place| place.objects > 0 && place.members.is_empty()).collect();
    if !maps.is_empty() {
        let entries: Vec<&Tally> =
            maps.iter().filter_map(|place| place.entries.as_deref()).collect();
        names.insert(format!("map<{}>", type_of(grouping, &entries, key, depth + 1)));
    }
    if scalars.nulls > 0 {
        names.insert("null".to_owned());
    }
    Vec::from_iter(names).join(" | ")
}

fn scalars_of(places: &[&Tally]) -> Tally {
    let mut scalars = Tally::default();
    for place in places {
        scalars.merge_scalars(place);
    }
    scalars
}
