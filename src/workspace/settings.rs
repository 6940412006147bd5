//! What holds for one file: the flags, over the entries that include it, over the rest of the config.

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use super::{Options, config::Config};
use crate::{
    analysis::{Lookup, SchemaStore},
    canonical,
    diagnostic::{Code, Level, Levels},
    document::{Place, TableOptions},
    emit::{KeyOrder, LayoutChoices},
    schema::Address,
    values::Assumptions,
};

/// The settings of all files that the same entries include.
pub struct FileSettings {
    /// The places of those entries in the config.
    pub entries: Vec<usize>,
    pub schema: Option<AssignedSchema>,
    pub role: Option<String>,
    pub levels: Levels,
    pub layout: LayoutChoices,
    pub assumptions: Assumptions,
    pub table: TableOptions,
}

/// A schema that the user set for whole files, whatever those say themselves.
pub struct AssignedSchema {
    pub address: Address,
    /// Where the config names it. Absent for `--schema`.
    pub place: Option<Place>,
    /// Spares each file a look-up in the store.
    lookup: OnceLock<Arc<Lookup>>,
}

impl AssignedSchema {
    pub fn lookup(&self, store: &SchemaStore) -> &Lookup {
        self.lookup.get_or_init(|| store.get(&self.address))
    }
}

/// Its address, and who named it.
impl fmt::Display for AssignedSchema {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(out, "{}, from {place}", self.address),
            None => write!(out, "{}, from `--schema`", self.address),
        }
    }
}

impl FileSettings {
    pub(super) fn new(options: &Options, config: &Config, entries: Vec<usize>) -> Self {
        let mut levels = config.levels.clone();
        for &code in &options.ignored {
            levels.set(code, Level::Off);
        }
        let mut schema = options.schema.clone().map(|address| (address, None));
        let mut role = options.role.clone();
        let mut table = options.table.clone();
        for entry in entries.iter().rev().map(|&entry| &config.entries[entry]) {
            table = table.or(&entry.table);
            // A role belongs to its entry's schema, or to any if the entry has none.
            match &entry.schema {
                Some(_) if schema.is_some() => continue,
                Some((address, place)) => schema = Some((address.clone(), Some(place.clone()))),
                None => {}
            }
            role = role.or_else(|| entry.role.clone());
        }
        Self {
            entries,
            schema: schema.map(|(address, place)| AssignedSchema {
                address: address.in_role(role.as_deref()),
                place,
                lookup: OnceLock::new(),
            }),
            role,
            levels,
            table,
            layout: options.layout.or(config.layout),
            assumptions: options.assumptions.or(&config.assumptions),
        }
    }

    /// Whether a file that repeats a key is worked on all the same. This is the one thing that a
    /// level decides besides the report: turning `duplicate-key` down is how a user asks for it.
    pub fn allows_repeated_keys(&self) -> bool {
        self.levels.of(Code::DuplicateKey) < Level::Error
    }

    /// How values are made canonical, unless a flag allows more.
    pub fn values(&self) -> canonical::Settings {
        canonical::Settings {
            assumptions: self.assumptions.clone(),
            orders_keys: self.layout.key_order == Some(KeyOrder::Schema),
            ..canonical::Settings::default()
        }
    }
}
