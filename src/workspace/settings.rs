//! What holds for one file: the flags, over the entries that include it, over the rest of the config.

use std::{
    fmt,
    path::Path,
    sync::{Arc, OnceLock},
};

use super::{
    Options,
    config::{Config, Content, Overrides},
};
use crate::{
    analysis::{Binding, Lookup, SchemaStore},
    canonical,
    diagnostic::{Code, Level, Levels},
    document::{Place, TableOptions},
    emit::{KeyOrder, LayoutChoices},
    paths,
    schema::Address,
    values::Assumptions,
};

/// The settings of all files that the same entries include.
pub struct FileSettings {
    /// The places of those entries in the config.
    pub entries: Vec<usize>,
    pub schema: Option<AssignedSchema>,
    pub schemas: Arc<SchemaStore>,
    pub role: Option<String>,
    pub content: Option<Content>,
    pub expects_invalid: bool,
    /// Whether an entry has assertions or orders.
    pub has_rules: bool,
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
    /// What that comes to, which all its files borrow.
    pub(super) binding: OnceLock<Binding>,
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
    /// `relative` is a file's path from the config. `store` gives the schemas for some overrides.
    pub(super) fn new(
        options: &Options,
        config: &Config,
        entries: Vec<usize>,
        relative: &Path,
        store: impl FnOnce(&Overrides) -> Arc<SchemaStore>,
    ) -> Self {
        let matching = || entries.iter().map(|&entry| &config.entries[entry]);
        let overrides =
            matching().fold(config.overrides.clone(), |weaker, entry| entry.overrides.over(weaker));
        let mut overrides = options.overrides.over(overrides);
        let mut schema = options.schema.clone().map(|address| (address, None));
        let (mut role, mut table) = (options.role.clone(), options.table.clone());
        for entry in matching().rev() {
            table = table.or(&entry.table);
            // A role belongs to its entry's schema, or to any if the entry has none.
            match &entry.schema {
                Some(_) if schema.is_some() => continue,
                Some((written, span)) => {
                    schema = Some((
                        Address::parse(&filled(written, relative), &config.folder),
                        config.place(*span),
                    ))
                }
                None => {}
            }
            role = role.or_else(|| entry.role.clone());
        }
        let expects_invalid =
            matching().rev().find_map(|entry| entry.expects_invalid) == Some(true);
        if expects_invalid {
            // Canonical values might make such a file valid.
            overrides.layout.layout_only = Some(true);
        }
        Self {
            schema: schema.map(|(address, place)| AssignedSchema {
                address: address.in_role(role.as_deref()),
                place,
                lookup: OnceLock::new(),
                binding: OnceLock::new(),
            }),
            schemas: store(&overrides),
            role,
            content: options
                .format
                .map(Content::Data)
                .or_else(|| matching().rev().find_map(|entry| entry.content)),
            expects_invalid,
            has_rules: matching()
                .any(|entry| !entry.assertions.is_empty() || !entry.orders.is_empty()),
            levels: overrides.levels,
            layout: overrides.layout,
            assumptions: overrides.assumptions,
            table,
            entries,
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

/// Whether a schema's name differs from file to file.
pub fn is_template(written: &str) -> bool {
    written.contains("{stem}") || written.contains("{dir}")
}

fn filled(written: &str, relative: &Path) -> String {
    let folder = relative.parent().map(paths::with_slashes).filter(|folder| !folder.is_empty());
    let stem = relative.file_stem().unwrap_or_default().to_string_lossy();
    let parts = written.split("{dir}").map(|part| part.replace("{stem}", &stem));
    parts.collect::<Vec<_>>().join(folder.as_deref().unwrap_or("."))
}
