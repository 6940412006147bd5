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

use std::io::{self, Write};

pub use human::{Human, edits, statistics, summary};
pub use paint::Paint;

use crate::choice::Choice;
use crate::workspace::Outcome;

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

/// `human` says how to write the formats that are for people.
pub fn write(
    outcome: &mut Outcome,
    format: OutputFormat,
    human: Human,
    out: &mut dyn Write,
) -> io::Result<()> {
    if !format.is_for_people() && format != OutputFormat::Json {
        checkout::name_from_root(outcome.diagnostics_mut());
    }
    match format {
        OutputFormat::Full => human.full(outcome.diagnostics(), out),
        OutputFormat::Concise => human.concise(outcome.diagnostics(), out),
        OutputFormat::Json => json::write(outcome, out),
        OutputFormat::Github => github::write(outcome.diagnostics(), out),
        OutputFormat::Gitlab => gitlab::write(outcome.diagnostics(), out),
        OutputFormat::Sarif => sarif::write(outcome, out),
        OutputFormat::Junit => junit::write(outcome, out),
    }
}
