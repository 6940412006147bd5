//! `jsonmodel schema-diff`.

use std::{io, path::PathBuf};

use super::{
    Status,
    choices::choice,
    console::{Console, Stream},
    flags::{ConfigFlags, ReferenceFlags, ignoring},
};
use crate::{
    bundle::normal_text,
    diagnostic::{Code, Diagnostic, wording},
    emit::Patch,
    jobs::schema_diff::{Diff, Pair, Policy, SchemaDiff},
    report::{
        self, Human,
        comparison::{ComparisonFormat, MigrationTarget, Overview, Review},
    },
    schema::{Address, Draft, Settings},
    workspace::{Options, config::Overrides},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel schema-diff v1.schema.json v2.schema.json --require full
  jsonmodel schema-diff --git main shop.model.json --data data/    which files would break
  jsonmodel schema-diff --git main openapi.yaml schemas/           each schema in them
  jsonmodel schema-diff users.model.json users.model.json --old-role db --new-role response";

const HOW_TO_GO_ON: &str = "\
help: if the change is meant, bring the data along, and skip this hook by its id:
  SKIP=jsonmodel-schema-diff,jsonmodel-schema-diff-system git commit";

/// Say what changed between two schemas, and prove whether it breaks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "jsonmodel schema-diff [OPTIONS] OLD NEW\n       jsonmodel schema-diff [OPTIONS] --git REV FILE...")]
pub struct Arguments {
    /// Schemas, models, OpenAPI files or CRDs, each with an optional #fragment; or folders
    #[arg(value_name = "SCHEMA", required_unless_present = "pre_commit")]
    schemas: Vec<String>,
    /// Compare each FILE at this revision with the working tree
    #[arg(long, value_name = "REV")]
    git: Option<String>,
    /// With --git, pass a file that the revision does not have
    #[arg(long, requires = "git")]
    allow_new: bool,
    /// With --git, pass a file that `exclude` covers
    #[arg(long, requires = "git", hide_short_help = true)]
    force_exclude: bool,
    /// With --git, also take the schemas that the next commit deletes, and say how to commit anyway
    #[arg(long, requires = "git", hide_short_help = true)]
    pre_commit: bool,
    /// Compare every model of a model file, not only the root
    #[arg(long)]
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
    #[arg(long, help_heading = "Schemas", hide_short_help = true)]
    role: Option<String>,
    /// The role of the old model
    #[arg(long, value_name = "ROLE", help_heading = "Schemas", hide_short_help = true)]
    old_role: Option<String>,
    /// The role of the new model
    #[arg(long, value_name = "ROLE", help_heading = "Schemas", hide_short_help = true)]
    new_role: Option<String>,
    /// The draft of schemas that have no `$schema` [default: 2020-12]
    #[arg(long, help_heading = "Schemas", value_parser = choice::<Draft>(), hide_short_help = true)]
    draft: Option<Draft>,
    /// Do not assert `format`
    #[arg(long, help_heading = "Schemas", hide_short_help = true)]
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
        if self.git.is_none() && self.schemas.len() != 2 {
            let usage = Diagnostic::general(Code::Usage, "two schemas are needed");
            return console.fail(&[usage.help("give OLD and NEW, or `--git REV FILE`")]);
        }
        let diff = self.job().run(&self.schemas);
        let mut status = console.tell_outcome(&diff.outcome)?;
        for file in &diff.new_files {
            console.say(
                Stream::Error,
                &wording::showable(format!("{file} is new, so nothing can break.")),
            )?;
        }
        if diff.has_other_models {
            console.say(Stream::Error, "note: only the root model and what it uses is compared; add `#Name`, or `--each-model`")?;
        }
        if self.diff {
            diff.pairs.iter().try_for_each(|pair| print_patch(pair, console))?;
        } else {
            self.print(&diff, console)?;
        }
        if !diff.passes() {
            status = status.max(Status::Findings);
        }
        if let Some(impact) = &diff.impact
            && !impact.outcome.failures.is_empty()
        {
            status = console.fail(&impact.outcome.failures)?;
        }
        // pre-commit sets this variable, also for a hook that a user wrote.
        let is_hook = self.pre_commit || std::env::var_os("PRE_COMMIT").is_some();
        if is_hook && status != Status::Clean {
            console.say(Stream::Error, HOW_TO_GO_ON)?;
        }
        Ok(status)
    }

    fn job(&self) -> SchemaDiff {
        let schemas = Settings { ignore_formats: self.no_formats, ..self.references.settings() };
        SchemaDiff {
            options: Options {
                schemas,
                config: self.config.choice(),
                overrides: Overrides { draft: self.draft, ..ignoring(&self.ignore) },
                force_exclude: self.force_exclude,
                counts_passed_over: true,
                ..Options::default()
            },
            revision: self.git.clone(),
            allows_new: self.allow_new,
            takes_each_model: self.each_model,
            takes_deletions: self.pre_commit,
            old_role: self.old_role.clone().or(self.role.clone()),
            new_role: self.new_role.clone().or(self.role.clone()),
            data: self.data.clone(),
            policy: self.require,
            is_strict: self.strict,
        }
    }

    fn migration_target(&self, new: &str) -> MigrationTarget {
        let is_file = Address::parse(new, "".as_ref()).path().is_some_and(|path| path.is_file());
        MigrationTarget {
            data: self.data.iter().map(|path| crate::paths::with_slashes(path)).collect(),
            schema: is_file.then(|| new.to_owned()),
            role: self.new_role.clone().or(self.role.clone()),
        }
    }

    fn review<'a>(&self, pair: &'a Pair, diff: &'a Diff) -> Review<'a> {
        let mut target = self.migration_target(&pair.names[1]);
        // Only some of the data has this schema.
        if diff.is_several {
            target.data.clear();
        }
        Review {
            names: pair.names.clone(),
            comparison: &pair.comparison,
            required: self.require.directions(),
            impact: diff.impact.as_ref().filter(|_| !diff.is_several),
            passes: pair.passes,
            is_verbose: super::verbose::is_on(),
            target,
            is_part: diff.is_several,
            may_differ: diff.may_differ,
        }
    }

    fn print(&self, diff: &Diff, console: &Console) -> io::Result<()> {
        let (format, is_json) = (self.output_format, self.output_format == ComparisonFormat::Json);
        let human = Human {
            paint: console.paint(Stream::Out),
            limit: 100,
            width: console.width(Stream::Out),
        };
        let reviews: Vec<_> = diff.pairs.iter().map(|pair| self.review(pair, diff)).collect();
        // A program must not take the verdict on some schemas for that on all.
        if is_json && !diff.outcome.failures.is_empty() {
            return Ok(());
        }
        let has_overview = diff.is_several || (is_json && self.each_model);
        let has_only_new_files =
            diff.pairs.len() == diff.new_files.len() && diff.not_compared.is_empty();
        console.write(Stream::Out, |out| match reviews.as_slice() {
            _ if has_only_new_files && !is_json && (!diff.is_several || !diff.pairs.is_empty()) => {
                Ok(())
            }
            [only] if !has_overview => only.write(format, human, out),
            _ => Overview { diff, reviews }.write(format, human, out),
        })
    }
}

fn print_patch(pair: &Pair, console: &Console) -> io::Result<()> {
    let [old, new] = pair
        .schemas
        .each_ref()
        .map(|own| own.as_ref().map(|own| normal_text(&own.schema)).unwrap_or_default());
    let mut patch = Patch::default();
    patch.compare(&old, &new);
    let patch = patch.finish(&pair.names[0], &pair.names[1]);
    let (paint, is_terminal) = (console.paint(Stream::Out), console.is_terminal(Stream::Out));
    console.write(Stream::Out, |out| report::changes::write_patch(&patch, paint, is_terminal, out))
}
