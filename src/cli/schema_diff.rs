//! `jsonmodel schema-diff`.

use std::{io, mem::ManuallyDrop, path::PathBuf, sync::Arc};

use super::{
    Status,
    console::{Console, Stream},
    flags::{ConfigFlags, ReferenceFlags, choice},
};
use crate::{
    bundle::normal_text,
    canonical::LoadedSchema,
    compare::{Comparison, Direction, Verdict},
    diagnostic::{Code, Diagnostic, Failure, wording},
    emit::Patch,
    jobs::impact::impact,
    report::{
        self, Human,
        comparison::{ComparisonFormat, Review},
    },
    schema::{Address, Draft, Revision, Schema, Settings},
    workspace::{Options, Workspace},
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
    #[arg(long, value_name = "POLICY", default_value = "backward", help_heading = "Verdict")]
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
    /// The draft of schemas that have no `$schema`
    #[arg(long, default_value = "2020-12", help_heading = "Schemas", value_parser = choice::<Draft>())]
    draft: Draft,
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

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Policy {
    Backward,
    Forward,
    Full,
    Equal,
    None,
}

impl Policy {
    fn directions(self) -> &'static [Direction] {
        match self {
            Self::Backward => &[Direction::Backward],
            Self::Forward => &[Direction::Forward],
            Self::Full | Self::Equal | Self::None => &Direction::BOTH,
        }
    }
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let usage = |message: &str| {
            console.fail(&[Diagnostic::general(Code::Usage, message)
                .help("give OLD and NEW, or `--git REV FILE`")])
        };
        match (&self.git, self.schemas.as_slice()) {
            _ if self.each_model && self.output_format == ComparisonFormat::Json => {
                usage("JSON output is for one model at a time")
            }
            (None, [old, new]) => self.compare(old, new, console),
            (None, _) => usage("two schemas are needed"),
            (Some(_), [_, _, ..])
                if self.output_format == ComparisonFormat::Json || !self.data.is_empty() =>
            {
                usage("JSON output and `--data` are for one file at a time")
            }
            (Some(_), files) => files.iter().try_fold(Status::Clean, |status, file| {
                Ok(status.max(self.compare(file, file, console)?))
            }),
        }
    }

    fn workspace(&self, revision: Option<Revision>) -> ManuallyDrop<Workspace> {
        let schemas = Settings {
            draft: self.draft,
            ignore_formats: self.no_formats,
            revision,
            ..self.references.settings()
        };
        ManuallyDrop::new(Workspace::new(Options {
            schemas,
            config: self.config.choice(),
            ignored: self.ignore.clone(),
            ..Options::default()
        }))
    }

    /// Absent if the file is new, and that is allowed.
    fn load_old(
        &self,
        address: &Address,
        console: &Console,
    ) -> Result<Option<Arc<LoadedSchema>>, Failure> {
        let path = address.path().unwrap_or_default();
        let revision = self.git.as_ref().map(|name| Revision::find(name, &path)).transpose()?;
        if self.allow_new
            && revision
                .as_ref()
                .and_then(|revision| revision.read(&path))
                .is_some_and(|read| read.is_err())
        {
            return Ok(None);
        }
        let workspace = self.workspace(revision);
        let loaded = workspace.schema(address);
        _ = console.tell(&workspace.take_notices());
        loaded.map(Some)
    }

    fn compare(&self, old_name: &str, new_name: &str, console: &Console) -> io::Result<Status> {
        let address = |name, role: &Option<String>| {
            Address::parse(name, "".as_ref()).in_role(role.as_deref().or(self.role.as_deref()))
        };
        let workspace = self.workspace(None);
        if self.force_exclude
            && workspace
                .named(new_name.as_ref())
                .is_ok_and(|file| file.project.config.excludes(&file.absolute))
        {
            return Ok(Status::Clean);
        }
        let loaded = (
            self.load_old(&address(old_name, &self.old_role), console),
            workspace.schema(&address(new_name, &self.new_role)),
        );
        console.tell(&workspace.take_notices())?;
        let (old, new) = match loaded {
            (Ok(Some(old)), Ok(new)) => (old, new),
            (Ok(None), Ok(_)) => {
                return console
                    .say(
                        Stream::Error,
                        &wording::printable(format!("{new_name} is new, so nothing can break.")),
                    )
                    .map(|()| Status::Clean);
            }
            (old, new) => {
                return console.fail(
                    &[old.err(), new.err()].map(|failure| failure.unwrap_or_default().0).concat(),
                );
            }
        };
        let [old_models, new_models] = [&old, &new].map(|loaded| model_names(&loaded.schema));
        if old_models.len() > 1 && address(new_name, &None).fragment.is_empty() {
            let mut shared = old_models.iter().filter(|name| new_models.contains(name));
            if self.each_model {
                return shared.try_fold(Status::Clean, |status, name| {
                    Ok(status.max(self.compare(
                        &format!("{old_name}#{name}"),
                        &format!("{new_name}#{name}"),
                        console,
                    )?))
                });
            }
            console.say(Stream::Error, "note: only the root model and what it uses is compared; add `#Name`, or `--each-model`")?;
        }
        let mut comparison = Comparison::of(&old.schema, &new.schema);
        let mut impact =
            (!self.data.is_empty()).then(|| impact(&workspace, &self.data, &old, &new));
        if let Some(impact) = &mut impact {
            impact.outcome.sort();
            impact
                .witness
                .take()
                .into_iter()
                .for_each(|document| comparison.break_backward(document));
        }

        let names = [
            self.git
                .as_ref()
                .map_or(old_name.to_owned(), |revision| format!("{revision}:{old_name}")),
            new_name.to_owned(),
        ];
        let paint = console.paint(Stream::Out);
        if self.diff {
            let mut patch = Patch::default();
            patch.compare(&normal_text(&old.schema), &normal_text(&new.schema));
            let (patch, is_terminal) =
                (patch.finish(&names[0], &names[1]), console.is_terminal(Stream::Out));
            console.write(Stream::Out, |out| {
                report::changes::write_patch(&patch, paint, is_terminal, out)
            })?;
        } else {
            let review = Review {
                names,
                comparison: &comparison,
                required: self.require.directions(),
                impact: impact.as_ref(),
            };
            console.write(Stream::Out, |out| {
                review.write(self.output_format, Human { paint, limit: 100 }, out)
            })?;
        }
        match impact.filter(|impact| !impact.outcome.failures.is_empty()) {
            Some(impact) => console.fail(&impact.outcome.failures),
            None => Ok(if self.passes(&comparison) { Status::Clean } else { Status::Findings }),
        }
    }

    fn passes(&self, comparison: &Comparison) -> bool {
        self.require == Policy::None
            || self.require.directions().iter().all(|&direction| {
                match comparison.verdict(direction) {
                    Verdict::Compatible => true,
                    Verdict::Conditional(_) => !self.strict && self.require != Policy::Equal,
                    Verdict::Breaking(_) | Verdict::Unknown(_) => false,
                }
            })
    }
}

/// None for a plain schema.
fn model_names(schema: &Schema) -> Vec<&str> {
    let source = schema
        .files()
        .first()
        .filter(|file| file.model.is_some())
        .and_then(|file| file.source.as_ref());
    source
        .and_then(|source| source.root().get("models"))
        .into_iter()
        .flat_map(|models| models.members())
        .map(|model| model.name())
        .collect()
}
