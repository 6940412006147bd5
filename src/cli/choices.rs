//! Flags that take one of a few names, and what `--help` says of each.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::{
    choice::Choice,
    document::Format,
    emit::{FinalNewline, KeyOrder, LineEnding, Style},
    jobs::{convert::Target, schema_diff::Policy},
    report::{OutputFormat, comparison::ComparisonFormat},
    schema::Draft,
    values::{DateOrder, Separator},
};

/// A choice whose values have a line of help each.
pub trait Explained: Choice + Send + Sync {
    /// In the order of [`Choice::NAMES`].
    const HELP: &'static [&'static str];
}

pub fn choice<T: Explained>() -> impl TypedValueParser<Value = T> {
    const { assert!(T::HELP.len() == T::NAMES.len()) };
    let values = T::all().zip(T::HELP).map(|(value, help)| {
        let aliases = T::ALIASES.iter().filter(|(_, own)| *own == value);
        PossibleValue::new(value.name()).aliases(aliases.map(|(alias, _)| *alias)).help(*help)
    });
    PossibleValuesParser::new(values).try_map(|name| T::named(&name).ok_or("no such choice"))
}

impl Explained for Format {
    const HELP: &[&str] = &[
        "Strict JSON",
        "JSON with comments and trailing commas",
        "JSON with bare keys, single quotes and more",
        "One JSON document on each line",
        "YAML 1.2, with any number of documents",
        "TOML 1.1",
        "A table, whose separator is detected",
        "A table with tabs",
    ];
}

impl Explained for Target {
    const HELP: &[&str] = &[
        "One document; records become an array",
        "One record on each line",
        "YAML that versions 1.1 and 1.2 read alike",
        "TOML, which needs an object and has no null",
        "A table with commas",
        "A table with tabs",
    ];
}

impl Explained for Draft {
    const HELP: &[&str] = &[
        "Draft 4, as in Swagger 2",
        "Draft 6",
        "Draft 7, the most widely supported",
        "The first with `$defs` and `unevaluatedProperties`",
        "The latest, as in OpenAPI 3.1",
    ];
}

impl Explained for DateOrder {
    const HELP: &[&str] = &["The day is first: 3 April", "The month is first: March 4"];
}

impl Explained for Separator {
    const HELP: &[&str] = &["1,234 is a thousand and more", "1,234 is one and a fraction"];
}

impl Explained for Style {
    const HELP: &[&str] = &[
        "Each item and member on a line of its own",
        "As Prettier writes it: what fits stays on one line",
        "No white space at all",
        "The canonical form of RFC 8785, for hashing and signing",
        "Only values change, in any format",
    ];
}

impl Explained for KeyOrder {
    const HELP: &[&str] = &["As in the file", "As the schema declares them", "Alphabetical"];
}

impl Explained for LineEnding {
    const HELP: &[&str] =
        &["As the file's first line ends", "As on Linux and macOS", "As on Windows"];
}

impl Explained for FinalNewline {
    const HELP: &[&str] =
        &["A file ends with a line break", "It ends without one", "As each file has it"];
}

impl Explained for OutputFormat {
    const HELP: &[&str] = &[
        "For people, with an excerpt of the file",
        "For people, one line each",
        "For programs, with fixes",
        "Annotations for GitHub Actions",
        "A Code Quality report for GitLab",
        "SARIF 2.1, for code scanning",
        "JUnit XML, for other CI systems",
    ];
}

impl Explained for ComparisonFormat {
    const HELP: &[&str] = &[
        "For people, with excerpts and witnesses",
        "For programs",
        "For a pull request or a job summary",
        "Annotations for GitHub Actions",
    ];
}

impl Explained for Policy {
    const HELP: &[&str] = &[
        "The new schema must accept all that the old one does",
        "The old schema must accept all that the new one does",
        "Both must hold",
        "Both must hold, and `conditional` does not pass",
        "Only report",
    ];
}
