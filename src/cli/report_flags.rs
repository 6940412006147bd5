//! The flags that say how an outcome is reported, and the report itself.

use std::io;

use clap::Args;

use super::{
    Status,
    choices::choice,
    console::{Console, Stream},
};
use crate::{
    diagnostic::Code,
    report::{self, Human, OutputFormat},
    workspace::{Excess, Outcome},
};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ReportFlags {
    /// How diagnostics are written
    #[arg(long, value_name = "FORMAT", default_value = "full", value_parser = choice::<OutputFormat>())]
    pub output_format: OutputFormat,
    /// Turn these diagnostics off
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub ignore: Vec<Code>,
    /// Exit with 1 on warnings too
    #[arg(long, hide_short_help = true)]
    pub deny_warnings: bool,
    /// Show at most this many diagnostics to people; 0 shows all
    #[arg(long, value_name = "N", default_value_t = 100, hide_short_help = true)]
    max_diagnostics: usize,
    /// Count the diagnostics by code instead of showing them
    #[arg(long, hide_short_help = true)]
    statistics: bool,
    /// Print no summary
    #[arg(short, long)]
    pub quiet: bool,
}

impl ReportFlags {
    /// What [`ReportFlags::finish`] needs of the later diagnostics when there are very many.
    pub fn excess(&self) -> Excess {
        if self.output_format.is_for_people() && (self.max_diagnostics > 0 || self.statistics) {
            Excess::Counted { shown: self.max_diagnostics }
        } else {
            Excess::Shelved
        }
    }

    /// Prints the diagnostics on `stream`, then the failures and a summary that starts with `lead`.
    pub fn finish(
        &self,
        mut outcome: Outcome,
        lead: &str,
        stream: Stream,
        console: &Console,
    ) -> io::Result<Status> {
        outcome.sort();
        let limit = if self.max_diagnostics == 0 { usize::MAX } else { self.max_diagnostics };
        let human =
            |stream| Human { paint: console.paint(stream), limit, width: console.width(stream) };
        let is_for_people = self.output_format.is_for_people();
        if !(self.statistics && is_for_people) {
            console.write(stream, |out| {
                report::write(&outcome, self.output_format, human(stream), out)
            })?;
        }
        if self.statistics {
            let stream = if is_for_people { stream } else { Stream::Error };
            console.write(stream, |out| report::statistics(&outcome.tally(), out))?;
        }
        console.write(Stream::Error, |out| match self.output_format {
            OutputFormat::Concise => human(Stream::Error).concise(&outcome.failures, out),
            _ => human(Stream::Error).full(&outcome.failures, out),
        })?;
        let did_nothing = outcome.files == 0 && !outcome.failures.is_empty();
        if is_for_people && !(self.quiet || did_nothing || lead.is_empty()) {
            let summary = report::summary(lead, &outcome, console.paint(Stream::Error));
            console.say(Stream::Error, &summary)?;
        }
        Ok(self.status(&outcome))
    }

    pub fn status(&self, outcome: &Outcome) -> Status {
        if self.deny_warnings && outcome.has_diagnostics() {
            return Status::of(outcome).max(Status::Findings);
        }
        Status::of(outcome)
    }
}
