//! Turns an outcome into text, for people or for programs.

pub mod changes;
mod checkout;
pub mod comparison;
mod excerpts;
mod fingerprint;
mod fit;
mod github;
mod gitlab;
mod human;
mod json;
mod junit;
mod paint;
mod sarif;

use std::{
    borrow::Borrow,
    io::{self, Write},
};

pub use human::{Human, edits, passed_over, statistics, summary};
pub use paint::Paint;

use crate::workspace::Outcome;
use crate::{choice::Choice, diagnostic::Diagnostic};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputFormat {
    #[default]
    Full,
    Concise,
    Json,
    Github,
    Gitlab,
    Sarif,
    Junit,
}

impl Choice for OutputFormat {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("full", Self::Full),
        ("concise", Self::Concise),
        ("json", Self::Json),
        ("github", Self::Github),
        ("gitlab", Self::Gitlab),
        ("sarif", Self::Sarif),
        ("junit", Self::Junit),
    ];
}

impl OutputFormat {
    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Full | Self::Concise)
    }
}

/// Diagnostics in order, lent or read back one by one.
pub trait Diagnostics: IntoIterator<Item: Borrow<Diagnostic>> {}

impl<T: IntoIterator<Item: Borrow<Diagnostic>>> Diagnostics for T {}

/// Writes a sorted outcome. `human` says how to write the formats that are for people.
pub fn write(
    outcome: &Outcome,
    format: OutputFormat,
    human: Human,
    out: &mut dyn Write,
) -> io::Result<()> {
    let from_root = || checkout::named_from_root(outcome.all());
    match format {
        OutputFormat::Full | OutputFormat::Concise => {
            human.write(format, outcome.all(), outcome.tally().total(), out)
        }
        OutputFormat::Json => json::write(outcome, out),
        OutputFormat::Github => github::write(from_root(), out),
        OutputFormat::Gitlab => gitlab::write(from_root(), out),
        OutputFormat::Sarif => sarif::write(outcome, from_root(), out),
        OutputFormat::Junit => junit::write(outcome, from_root, out),
    }
}
