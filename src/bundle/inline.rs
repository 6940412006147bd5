//! Copies definitions to where they are used, except those that contain themselves.

use ahash::{AHashMap, AHashSet};
use percent_encoding::percent_decode_str;
use serde_json::{Map, Value};

use super::also_demand;
use crate::{
    document::pointer,
    extension::objects,
    vocabulary::{self, Role},
};

const MOST_BYTES: usize = 16 << 20;

pub fn definitions(schema: &mut Value) -> Result<(), String> {
    let Some(Value::Object(mut all)) =
        schema.as_object_mut().and_then(|root| root.shift_remove("$defs"))
    else {
        return Ok(());
    };
    let uses: AHashMap<String, Vec<String>> =
        all.iter_mut().map(|(name, definition)| (name.clone(), used_in(definition))).collect();
    let is_recursive = |name: &String| {
        let (mut seen, mut next) = (AHashSet::new(), vec![name]);
        while let Some(user) = next.pop() {
            next.extend(uses.get(user).into_iter().flatten().filter(|used| seen.insert(*used)));
        }
        seen.contains(name)
    };
    let (mut kept, copied): (Map<_, _>, Map<_, _>) =
        all.into_iter().partition(|(name, _)| is_recursive(name));
    let mut bytes = 0;
    for target in kept.values_mut().chain([&mut *schema]) {
        objects::each(target, "", &mut |keywords, _| {
            while let Some(copy) = target_of(keywords)
                .and_then(|name| copied.get(&name))
                .filter(|_| bytes <= MOST_BYTES)
            {
                bytes += copy.to_string().len();
                keywords.shift_remove("$ref");
                put_in(copy.clone(), keywords);
            }
        });
    }
    if !kept.is_empty() {
        schema["$defs"] = kept.into();
    }
    if bytes > MOST_BYTES {
        Err("the copies would be larger than the limit of 16 MiB".to_owned())
    } else {
        Ok(())
    }
}

fn target_of(keywords: &Map<String, Value>) -> Option<String> {
    let at = percent_decode_str(keywords.get("$ref")?.as_str()?.split_once("#/$defs")?.1)
        .decode_utf8_lossy();
    Some(pointer::segments(&at).next()?.into_owned())
}

fn used_in(schema: &mut Value) -> Vec<String> {
    let mut names = Vec::new();
    objects::each(schema, "", &mut |keywords, _| names.extend(target_of(keywords)));
    names
}

fn put_in(mut copy: Value, keywords: &mut Map<String, Value>) {
    objects::each(&mut copy, "", &mut |copied, _| _ = copied.shift_remove("$id"));
    // What rejects nothing may override the copy's own keywords.
    let is_harmless = |name: &String| {
        name.starts_with('$')
            || vocabulary::keyword(name).is_some_and(|keyword| keyword.role == Role::Annotation)
    };
    match copy {
        Value::Object(mut copied) if keywords.keys().all(is_harmless) => {
            copied.retain(|keyword, _| !keywords.contains_key(keyword));
            keywords.extend(copied);
        }
        copy => also_demand(keywords, copy),
    }
}
