//! The groups of flags that several commands share.

use std::{num::NonZero, path::PathBuf};

use clap::Args;

use super::choices::choice;
use crate::{
    diagnostic::{Code, Level},
    document::{CellSeparator, Format, Header, TableOptions, encoding::Encoding},
    emit::{Indent, KeyOrder, LayoutChoices, LineEnding, Style},
    jobs::rewrite::Allowances,
    schema::{self, Address, Draft},
    values::{Assumptions, DateOrder, Separator, Zone},
    workspace::{ConfigChoice, Options, config::Overrides},
};

/// The options of a command that applies schemas to files and reports on them.
pub fn options(
    files: &FileFlags,
    schemas: &SchemaFlags,
    values: &ValueFlags,
    ignored: &[Code],
) -> Options {
    with_schemas(files.options(), schemas, values, ignored)
}

pub fn with_schemas(
    mut options: Options,
    schemas: &SchemaFlags,
    values: &ValueFlags,
    ignored: &[Code],
) -> Options {
    options.overrides = Overrides { assumptions: values.assumptions(), ..ignoring(ignored) };
    schemas.apply(&mut options);
    options
}

/// The settings that turn these codes off.
pub fn ignoring(codes: &[Code]) -> Overrides {
    let mut overrides = Overrides::default();
    for &code in codes {
        overrides.levels.set(code, Level::Off);
    }
    overrides
}

#[derive(Args)]
#[command(next_help_heading = "Files")]
pub struct FileFlags {
    /// Read the files as this format, whatever their extensions
    #[arg(long, value_name = "FORMAT", value_parser = choice::<Format>())]
    from: Option<Format>,
    /// The encoding of files that are not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoding: Option<Encoding>,
    /// The name that standard input goes by
    #[arg(long, value_name = "PATH", hide_short_help = true)]
    stdin_filename: Option<PathBuf>,
    /// Apply `exclude` to named files too
    #[arg(long, hide_short_help = true)]
    force_exclude: bool,
    /// Accept an argument that matches no file
    #[arg(long, hide_short_help = true)]
    allow_empty: bool,
    #[command(flatten)]
    config: ConfigFlags,
    /// The number of threads [default: one for each core]
    #[arg(short, long, value_name = "N", hide_short_help = true)]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    table: TableFlags,
}

/// How CSV and TSV are read.
#[derive(Args)]
#[command(next_help_heading = "Tables")]
struct TableFlags {
    /// What separates the cells: one character, or `tab` [default: detected]
    #[arg(long, value_name = "CHAR", hide_short_help = true)]
    separator: Option<CellSeparator>,
    /// The header is this line, and what stands above it is skipped
    #[arg(long, value_name = "N", hide_short_help = true)]
    header_row: Option<NonZero<usize>>,
    /// There is no header, and these are the names of the columns
    #[arg(
        long,
        value_name = "NAMES",
        value_delimiter = ',',
        conflicts_with = "header_row",
        hide_short_help = true
    )]
    columns: Vec<String>,
    /// Take a quote as an ordinary character
    #[arg(long, hide_short_help = true)]
    no_quotes: bool,
    /// Read the header `a.b` as the key `b` of an object `a`
    #[arg(long, hide_short_help = true)]
    nest: bool,
    /// Neither add nor remove the `'` that guards a formula
    #[arg(long, hide_short_help = true)]
    raw_cells: bool,
}

impl TableFlags {
    fn options(&self) -> TableOptions {
        let given =
            (!self.columns.is_empty()).then(|| Header::Given(self.columns.as_slice().into()));
        TableOptions {
            separator: self.separator,
            header: self.header_row.map(Header::Line).or(given),
            has_quotes: self.no_quotes.then_some(false),
            nests: self.nest,
            keeps_guards: self.raw_cells,
        }
    }
}

impl FileFlags {
    pub fn options(&self) -> Options {
        Options {
            config: self.config.choice(),
            format: self.from,
            encoding: self.encoding,
            table: self.table.options(),
            stdin_name: self.stdin_filename.clone(),
            force_exclude: self.force_exclude,
            allow_empty: self.allow_empty,
            jobs: self.jobs,
            ..Options::default()
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Files")]
pub struct ConfigFlags {
    /// Use this config instead of the nearest jsonmodel.toml
    #[arg(long, value_name = "FILE", conflicts_with = "isolated", hide_short_help = true)]
    config: Option<PathBuf>,
    /// Ignore every jsonmodel.toml and .editorconfig
    #[arg(long, hide_short_help = true)]
    isolated: bool,
}

impl ConfigFlags {
    pub fn choice(&self) -> ConfigChoice {
        let unnamed = if self.isolated { ConfigChoice::Isolated } else { ConfigChoice::Nearest };
        self.config.clone().map_or(unnamed, ConfigChoice::File)
    }
}

/// How the references of any schema are followed.
#[derive(Args)]
#[command(next_help_heading = "Schemas")]
pub struct ReferenceFlags {
    /// Look for URLs that start with PREFIX in DIR
    #[arg(long, value_name = "PREFIX=DIR", value_parser = prefix_and_folder, hide_short_help = true)]
    resolve: Vec<(String, PathBuf)>,
    /// Never use the network
    #[arg(long)]
    offline: bool,
}

impl ReferenceFlags {
    pub fn settings(&self) -> schema::Settings {
        let mut settings =
            schema::Settings { resolve: self.resolve.clone(), ..schema::Settings::default() };
        settings.network.is_offline = self.offline;
        settings
    }
}

fn prefix_and_folder(written: &str) -> Result<(String, PathBuf), &'static str> {
    let (prefix, folder) =
        written.split_once('=').ok_or("write it like https://example.com/schemas/=schemas/")?;
    Ok((prefix.to_owned(), folder.into()))
}

#[derive(Args)]
#[command(next_help_heading = "Schemas")]
pub struct SchemaFlags {
    /// The schema or model of every file, as FILE or URL with an optional #fragment
    #[arg(short, long, value_name = "SCHEMA")]
    schema: Option<String>,
    /// The role in which a model is read
    #[arg(long, hide_short_help = true)]
    role: Option<String>,
    /// The draft of schemas that have no `$schema` [default: 2020-12]
    #[arg(long, value_parser = choice::<Draft>(), hide_short_help = true)]
    draft: Option<Draft>,
    /// Do not assert `format`
    #[arg(long, hide_short_help = true)]
    no_formats: bool,
    /// Do not assert this one `format`
    #[arg(long, value_name = "NAME", value_delimiter = ',', hide_short_help = true)]
    ignore_format: Vec<String>,
    /// Download a schema that only a data file names
    #[arg(long)]
    fetch: bool,
    /// Pick schemas by file name from a catalog [default: SchemaStore's]
    #[arg(long, value_name = "URL|FILE", num_args = 0..=1, default_missing_value = schema::DEFAULT_CATALOG)]
    catalog: Option<String>,
    #[command(flatten)]
    references: ReferenceFlags,
}

impl SchemaFlags {
    /// In `--catalog data/`, the folder is no catalog but a path to work on.
    fn stray_folder(&self) -> Option<PathBuf> {
        self.catalog.as_ref().map(PathBuf::from).filter(|path| path.is_dir())
    }

    /// Whether a flag asks for schemas that the user has not named.
    pub fn picks_by_itself(&self) -> bool {
        self.fetch || self.catalog.is_some()
    }

    pub fn with_stray_folder(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        paths.iter().cloned().chain(self.stray_folder()).collect()
    }

    fn apply(&self, options: &mut Options) {
        options.schema = self.schema.as_deref().map(|written| Address::parse(written, "".as_ref()));
        let catalog = self.catalog.as_deref().map(|written| {
            if self.stray_folder().is_some() { schema::DEFAULT_CATALOG } else { written }
        });
        options.catalog = catalog.map(|written| Address::parse(written, "".as_ref()));
        options.overrides.draft = self.draft;
        options.overrides.ignored_formats =
            Some(self.ignore_format.clone()).filter(|names| !names.is_empty());
        options.role.clone_from(&self.role);
        options.schemas = schema::Settings {
            gives_up_on_slow_rules: true,
            ignore_formats: self.no_formats,
            fetches: self.fetch,
            ..self.references.settings()
        };
    }
}

#[derive(Args)]
#[command(next_help_heading = "Values")]
pub struct ValueFlags {
    /// Whether the day or the month comes first in 03/04/2024
    #[arg(long, value_name = "ORDER", value_parser = choice::<DateOrder>())]
    date_order: Option<DateOrder>,
    /// The zone of times without an offset: UTC, +02:00 or Europe/Oslo
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true, hide_short_help = true)]
    assume_timezone: Option<Zone>,
    /// What starts the fraction in 1,234
    #[arg(long, value_name = "MARK", value_parser = choice::<Separator>(), hide_short_help = true)]
    decimal_separator: Option<Separator>,
}

impl ValueFlags {
    fn assumptions(&self) -> Assumptions {
        Assumptions {
            date_order: self.date_order,
            timezone: self.assume_timezone.clone(),
            separator: self.decimal_separator,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Values")]
pub struct FixFlags {
    /// Also make fixes that drop information, such as rounding
    #[arg(long)]
    unsafe_fixes: bool,
    /// Add absent keys that have a `default`
    #[arg(long)]
    fill_defaults: bool,
}

impl FixFlags {
    pub fn allowances(&self) -> Allowances {
        Allowances { allows_loss: self.unsafe_fixes, fills_defaults: self.fill_defaults }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Layout")]
pub struct LayoutFlags {
    /// The layout [default: expanded]
    #[arg(long, value_parser = choice::<Style>())]
    style: Option<Style>,
    /// A number of spaces, or `tab` [default: from .editorconfig, else 2]
    #[arg(long)]
    indent: Option<Indent>,
    /// The width that the prettier style fills [default: 80]
    #[arg(long, value_name = "N", hide_short_help = true)]
    line_width: Option<u16>,
    /// The order of keys [default: keep]
    #[arg(long, value_name = "ORDER", value_parser = choice::<KeyOrder>())]
    key_order: Option<KeyOrder>,
    /// What ends a line [default: keep]
    #[arg(long, value_name = "ENDING", value_parser = choice::<LineEnding>(), hide_short_help = true)]
    line_ending: Option<LineEnding>,
}

impl LayoutFlags {
    pub fn choices(&self) -> LayoutChoices {
        let Self { style, indent, line_width, key_order, line_ending } = *self;
        LayoutChoices {
            style,
            indent,
            line_width,
            key_order,
            line_ending,
            ..LayoutChoices::default()
        }
    }
}
