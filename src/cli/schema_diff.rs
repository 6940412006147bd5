//! `jsonmodel schema-diff`.

use std::{io, path::PathBuf};

use super::{
    Status,
    console::{Console, Stream},
    flags::{ConfigFlags, ReferenceFlags, choice, ignoring},
};
use crate::{
    bundle::normal_text,
    diagnostic::{Code, Diagnostic, wording},
    emit::Patch,
    jobs::schema_diff::{Pair, Policy, SchemaDiff},
    report::{
        self, Human,
        comparison::{ComparisonFormat, MigrationTarget, Review},
    },
    schema::{Address, Draft, Settings},
    workspace::{Options, config::Overrides},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel schema-diff v1.schema.json v2.schema.json --require full
  jsonmodel schema-diff --git main shop.model.json --data data/    which files would break
  jsonmodel schema-diff users.model.json users.model.json --old-role db --new-role response";

/// Say what changed between two schemas, and prove whether it breaks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "jsonmodel schema-diff [OPTIONS] OLD NEW\n       jsonmodel schema-diff [OPTIONS] --git REV FILE...")]
pub struct Arguments {
    /// Schemas or models, each with an optional #fragment
    #[arg(value_name = "SCHEMA", required = true)]
    schemas: Vec<String>,
    /// Compare each FILE at this revision with the working tree
    #[arg(long, value_name = "REV")]
    git: Option<String>,
    /// With --git, pass a file that the revision does not have
    #[arg(long, requires = "git")]
    allow_new: bool,
    /// With --git, pass a file that `exclude` covers
    #[arg(long, requires = "git")]
    force_exclude: bool,
    /// Compare every model that both files have, not only the root
    #[arg(long, conflicts_with_all = ["data", "diff"])]
    each_model: bool,
    /// List the documents here that OLD accepts and NEW rejects
    #[arg(long, value_name = "PATH")]
    data: Vec<PathBuf>,
    /// What must hold for exit code 0
    #[arg(long, value_name = "POLICY", default_value = "backward", help_heading = "Verdict", value_parser = choice::<Policy>())]
    require: Policy,
    /// Do not let `conditional` pass
    #[arg(long, help_heading = "Verdict")]
    strict: bool,
    /// The role in which both models are read
    #[arg(long, help_heading = "Schemas")]
    role: Option<String>,
    /// The role of the old model
    #[arg(long, value_name = "ROLE", help_heading = "Schemas")]
    old_role: Option<String>,
    /// The role of the new model
    #[arg(long, value_name = "ROLE", help_heading = "Schemas")]
    new_role: Option<String>,
    /// The draft of schemas that have no `$schema` [default: 2020-12]
    #[arg(long, help_heading = "Schemas", value_parser = choice::<Draft>())]
    draft: Option<Draft>,
    /// Do not assert `format`
    #[arg(long, help_heading = "Schemas")]
    no_formats: bool,
    #[command(flatten)]
    references: ReferenceFlags,
    #[command(flatten)]
    config: ConfigFlags,
    /// How the result is written
    #[arg(long, value_name = "FORMAT", default_value = "full", help_heading = "Output", value_parser = choice::<ComparisonFormat>())]
    output_format: ComparisonFormat,
    /// Turn these diagnostics off, such as duplicate-key in an old schema
    #[arg(long, value_name = "CODE", value_delimiter = ',', help_heading = "Output")]
    ignore: Vec<Code>,
    /// Print a unified diff of the two normalized schemas instead
    #[arg(long, conflicts_with_all = ["output_format", "data"], help_heading = "Output")]
    diff: bool,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        if let Some(message) = self.misuse() {
            let usage = Diagnostic::general(Code::Usage, message);
            return console.fail(&[usage.help("give OLD and NEW, or `--git REV FILE`")]);
        }
        let job = self.job();
        if let (None, [old, new]) = (&self.git, self.schemas.as_slice()) {
            return self.compare(&job, old, new, console);
        }
        let mut status = Status::Clean;
        for file in &self.schemas {
            status = status.max(self.compare(&job, file, file, console)?);
        }
        Ok(status)
    }

    fn misuse(&self) -> Option<&'static str> {
        let is_json = self.output_format == ComparisonFormat::Json;
        if self.each_model && is_json {
            Some("JSON output is for one model at a time")
        } else if self.git.is_none() && self.schemas.len() != 2 {
            Some("two schemas are needed")
        } else if self.git.is_some() && self.schemas.len() > 1 && (is_json || !self.data.is_empty())
        {
            Some("JSON output and `--data` are for one file at a time")
        } else {
            None
        }
    }

    fn job(&self) -> SchemaDiff {
        let schemas = Settings { ignore_formats: self.no_formats, ..self.references.settings() };
        SchemaDiff {
            options: Options {
                schemas,
                config: self.config.choice(),
                overrides: Overrides { draft: self.draft, ..ignoring(&self.ignore) },
                force_exclude: self.force_exclude,
                ..Options::default()
            },
            revision: self.git.clone(),
            allows_new: self.allow_new,
            takes_each_model: self.each_model,
            old_role: self.old_role.clone().or(self.role.clone()),
            new_role: self.new_role.clone().or(self.role.clone()),
            data: self.data.clone(),
            policy: self.require,
            is_strict: self.strict,
        }
    }

    fn compare(
        &self,
        job: &SchemaDiff,
        old: &str,
        new: &str,
        console: &Console,
    ) -> io::Result<Status> {
        let diff = job.run(old, new);
        let mut status = console.tell_outcome(&diff.outcome)?;
        if diff.is_new {
            console.say(
                Stream::Error,
                &wording::showable(format!("{new} is new, so nothing can break.")),
            )?;
        }
        if diff.has_other_models {
            console.say(Stream::Error, "note: only the root model and what it uses is compared; add `#Name`, or `--each-model`")?;
        }
        for pair in &diff.pairs {
            self.print(pair, console)?;
            if !pair.passes {
                status = status.max(Status::Findings);
            }
            if let Some(impact) = &pair.impact
                && !impact.outcome.failures.is_empty()
            {
                status = console.fail(&impact.outcome.failures)?;
            }
        }
        Ok(status)
    }

    fn migration_target(&self, new: &str) -> MigrationTarget {
        let is_file = Address::parse(new, "".as_ref()).path().is_some_and(|path| path.is_file());
        MigrationTarget {
            data: self.data.iter().map(|path| path.display().to_string()).collect(),
            schema: is_file.then(|| new.to_owned()),
            role: self.new_role.clone().or(self.role.clone()),
        }
    }

    fn print(&self, pair: &Pair, console: &Console) -> io::Result<()> {
        let paint = console.paint(Stream::Out);
        if self.diff {
            let mut patch = Patch::default();
            patch.compare(&normal_text(&pair.old.schema), &normal_text(&pair.new.schema));
            let patch = patch.finish(&pair.names[0], &pair.names[1]);
            let is_terminal = console.is_terminal(Stream::Out);
            return console.write(Stream::Out, |out| {
                report::changes::write_patch(&patch, paint, is_terminal, out)
            });
        }
        let review = Review {
            names: pair.names.clone(),
            comparison: &pair.comparison,
            required: self.require.directions(),
            impact: pair.impact.as_ref(),
            passes: pair.passes,
            is_verbose: super::verbose::is_on(),
            target: self.migration_target(&pair.names[1]),
        };
        console.write(Stream::Out, |out| {
            review.write(
                self.output_format,
                Human { paint, limit: 100, width: console.width(Stream::Out) },
                out,
            )
        })
    }
}
