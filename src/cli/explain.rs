//! `jsonmodel explain`.

use std::io::{self, Write};

use super::{
    Status,
    console::{Console, Stream},
};
use crate::{diagnostic::Code, report::Paint};

const EXAMPLES: &str = "\
Examples:
  jsonmodel explain ambiguous-value
  jsonmodel explain                    list every code";

/// Say what a diagnostic means, with an example
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The code in a diagnostic's brackets
    code: Option<Code>,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let paint = console.paint(Stream::Out);
        console.write(Stream::Out, |out| match self.code {
            Some(code) => explain(code, paint, out),
            None => list_codes(paint, out),
        })?;
        Ok(Status::Clean)
    }
}

fn list_codes(paint: Paint, out: &mut dyn Write) -> io::Result<()> {
    Code::ALL.iter().try_for_each(|code| {
        writeln!(out, "{} {}", paint.bold(format!("{:20}", code.name())), code.summary())
    })
}

/// The explanation is Markdown, whose fenced examples are indented instead.
fn explain(code: Code, paint: Paint, out: &mut dyn Write) -> io::Result<()> {
    let heading = format!("{}[{}]", code.severity().name(), code.name());
    writeln!(out, "{}\n", paint.severity(code.severity(), heading))?;
    let mut is_example = false;
    for line in code.explanation().lines() {
        if line.starts_with("```") {
            is_example = !is_example;
        } else {
            writeln!(out, "{}{line}", if is_example { "    " } else { "" })?;
        }
    }
    Ok(())
}
