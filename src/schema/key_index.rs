//! The keys that a schema names anywhere, read off its files at a small part of the cost of a graph.

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicU64, Ordering},
};

use ahash::{AHashMap, AHashSet};
use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::{Graph, Id, SchemaFile};
use crate::{diagnostic::typo::Dictionary, document::pointer};

/// What can be said of a key without knowing where it stands.
pub struct KeyIndex {
    declared: AHashSet<String>,
    dictionary: OnceLock<Dictionary>,
    /// The keys at or under which something may be deprecated.
    deprecating: AHashSet<String>,
    /// Whether a document may meet a deprecation without having one of those keys.
    pub deprecates_without_key: bool,
    leads_to_deprecation: OnceLock<Vec<bool>>,
    pub cleared: Cleared,
}

impl KeyIndex {
    pub(super) fn new(files: &[Arc<SchemaFile>]) -> Self {
        let mut scan = Scan::default();
        for file in files {
            scan.schema(&file.value, None);
        }
        let owners = scan.deprecating_owners();
        Self {
            cleared: Cleared::for_keys(scan.declared.len()),
            declared: scan.declared.into_iter().map(str::to_owned).collect(),
            dictionary: OnceLock::new(),
            deprecating: owners.iter().flatten().map(|&name| name.to_owned()).collect(),
            deprecates_without_key: owners.contains(&None),
            leads_to_deprecation: OnceLock::new(),
        }
    }

    /// Whether the key is declared nowhere, and is like one that is.
    pub fn may_be_typo(&self, key: &str) -> bool {
        !self.declared.contains(key)
            && self
                .dictionary
                .get_or_init(|| Dictionary::new(self.declared.iter()))
                .has_one_like(key)
    }

    pub fn may_be_deprecated(&self, key: &str) -> bool {
        self.deprecating.contains(key)
    }

    /// Whether a subschema, or one that it leads to, is deprecated.
    pub fn leads_to_deprecation(&self, graph: &Graph, id: Id) -> bool {
        let leads = || graph.leading_to(|id| graph[id].is_deprecated());
        self.leads_to_deprecation.get_or_init(leads)[id.index()]
    }
}

/// Whether a keyword with this value deprecates what its schema describes.
pub(super) fn deprecates(keyword: &str, value: &Value) -> bool {
    matches!(
        (keyword, value),
        ("deprecated", Value::Bool(true)) | ("deprecationMessage", Value::String(_))
    )
}

/// The name of the nearest property or definition around a subschema. Absent at the top of a file,
/// and where a reference may come in by another name.
type Owner<'s> = Option<&'s str>;

fn holds_names(keyword: &str) -> bool {
    matches!(keyword, "properties" | "definitions" | "$defs")
}

/// What one pass over the files collects.
#[derive(Default)]
struct Scan<'s> {
    declared: AHashSet<&'s str>,
    deprecated: Vec<Owner<'s>>,
    references: Vec<(Owner<'s>, &'s str)>,
}

impl<'s> Scan<'s> {
    fn schema(&mut self, schema: &'s Value, owner: Owner<'s>) {
        for item in schema.as_array().into_iter().flatten() {
            self.schema(item, owner);
        }
        let before = (self.deprecated.len(), self.references.len());
        let mut has_own_name = false;
        for (keyword, value) in schema.as_object().into_iter().flatten() {
            match (keyword.as_str(), value) {
                (keyword, Value::Object(named)) if holds_names(keyword) => {
                    for (name, inner) in named {
                        if keyword == "properties" {
                            self.declared.insert(name);
                        }
                        self.schema(inner, Some(name));
                    }
                }
                ("required", Value::Array(keys)) => {
                    self.declared.extend(keys.iter().filter_map(Value::as_str));
                }
                (_, Value::Object(_) | Value::Array(_)) => self.schema(value, owner),
                ("$ref" | "$dynamicRef", Value::String(to)) => self.references.push((owner, to)),
                ("$id" | "id" | "$anchor" | "$dynamicAnchor", _) => has_own_name = true,
                (keyword, _) if deprecates(keyword, value) => self.deprecated.push(owner),
                _ => {}
            }
        }
        if has_own_name && owner.is_some() {
            for found in &mut self.deprecated[before.0..] {
                found.take_if(|name| Some(*name) == owner);
            }
            for (found, _) in &mut self.references[before.1..] {
                found.take_if(|name| Some(*name) == owner);
            }
        }
    }

    /// The owners of deprecations, and those of the references that lead to them.
    fn deprecating_owners(&self) -> AHashSet<Owner<'s>> {
        let mut owners = AHashSet::new();
        if self.deprecated.is_empty() {
            return owners;
        }
        let mut users: AHashMap<String, Vec<Owner<'s>>> = AHashMap::new();
        for &(owner, reference) in &self.references {
            if let Some(name) = owner_of_target(reference) {
                users.entry(name).or_default().push(owner);
            }
        }
        let mut next = self.deprecated.clone();
        while let Some(owner) = next.pop() {
            if owners.insert(owner) {
                next.extend(owner.and_then(|name| users.get(name)).into_iter().flatten());
            }
        }
        owners
    }
}

fn owner_of_target(reference: &str) -> Option<String> {
    let fragment = percent_decode_str(reference.split_once('#')?.1).decode_utf8_lossy();
    let mut segments = pointer::segments(&fragment);
    let mut owner = None;
    while let Some(keyword) = segments.next() {
        if holds_names(&keyword) {
            owner = segments.next();
        }
    }
    owner.map(String::from)
}

/// The 64-bit fingerprints of what needs no second look. Threads share it without a lock, and when
/// it is full it takes no more.
pub struct Cleared(Box<[AtomicU64]>);

impl Cleared {
    const FEWEST_SLOTS: usize = 4096;
    const TRIES: usize = 4;

    /// So much room is left that the first try mostly decides.
    fn for_keys(count: usize) -> Self {
        let slots = (count * 8).next_power_of_two().max(Self::FEWEST_SLOTS);
        Self((0..slots).map(|_| AtomicU64::new(0)).collect())
    }

    #[inline]
    fn slots(&self, fingerprint: u64) -> impl Iterator<Item = &AtomicU64> {
        let first = (fingerprint >> 40) as usize;
        (0..Self::TRIES).map(move |step| &self.0[(first + step) & (self.0.len() - 1)])
    }

    #[inline]
    pub fn contains(&self, fingerprint: u64) -> bool {
        self.slots(fingerprint).any(|slot| slot.load(Ordering::Relaxed) == fingerprint | 1)
    }

    pub fn insert(&self, fingerprint: u64) {
        if let Some(free) = self.slots(fingerprint).find(|slot| slot.load(Ordering::Relaxed) == 0) {
            free.store(fingerprint | 1, Ordering::Relaxed);
        }
    }
}
