//! Loads two versions of a schema, compares them, and says whether the change passes.

mod data;
mod files;
mod folders;
mod not_compared;
mod pair;
mod recognize;
mod roles;
mod same_text;

use std::{mem::ManuallyDrop, path::PathBuf, sync::Arc};

use files::FilePair;
pub use pair::{Pair, Status};

use super::impact::Impact;
use crate::{
    choice::Choice,
    compare::{Bump, Change, Direction, Verdict},
    diagnostic::{Failure, Level},
    disk::{Disk, Revision},
    schema::Address,
    workspace::{Options, Outcome, Workspace},
};

/// What must hold of a change for it to pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Backward,
    Forward,
    Full,
    Equal,
    None,
}

impl Choice for Policy {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("backward", Self::Backward),
        ("forward", Self::Forward),
        ("full", Self::Full),
        ("equal", Self::Equal),
        ("none", Self::None),
    ];
}

impl Policy {
    pub fn directions(self) -> &'static [Direction] {
        match self {
            Self::Backward => &[Direction::Backward],
            Self::Forward => &[Direction::Forward],
            Self::Full | Self::Equal | Self::None => &Direction::BOTH,
        }
    }
}

/// The job of `schema-diff`.
pub struct SchemaDiff {
    pub options: Options,
    /// The revision that holds the old version, unless the working tree does.
    pub revision: Option<String>,
    pub allows_new: bool,
    pub takes_each_model: bool,
    /// Whether the schemas that the next commit deletes are compared too.
    pub takes_deletions: bool,
    pub old_role: Option<String>,
    pub new_role: Option<String>,
    pub data: Vec<PathBuf>,
    pub policy: Policy,
    pub is_strict: bool,
}

/// All that came of the job.
#[derive(Default)]
pub struct Diff {
    /// The warnings about the schemas, and the reasons why they could not be loaded.
    pub outcome: Outcome,
    /// By name.
    pub pairs: Vec<Pair>,
    /// What changed outside all of those.
    pub not_compared: Vec<Change>,
    pub impact: Option<Impact>,
    /// The files that the revision lacks, where that is allowed.
    pub new_files: Vec<String>,
    /// Whether the input is more than one pair of schemas.
    pub is_several: bool,
    /// Whether the files have other models than the one that was compared.
    pub has_other_models: bool,
    /// Whether the input may differ in more than is listed, as in a `$comment`.
    pub may_differ: bool,
    /// Whether a document of `--data` breaks, and the policy minds that.
    fails_on_data: bool,
    files: Vec<FilePair>,
}

impl Diff {
    pub fn passes(&self) -> bool {
        !self.fails_on_data && self.pairs.iter().all(|pair| pair.passes)
    }

    pub fn bump(&self) -> Bump {
        if self.impact.as_ref().is_some_and(|impact| impact.broken > 0) {
            return Bump::Major;
        }
        let least = if self.not_compared.is_empty() { Bump::None } else { Bump::Patch };
        self.pairs.iter().map(Pair::bump).fold(least, Bump::max)
    }
}

/// Where the old and the new schemas are read from.
struct Sides {
    revision: Option<Revision>,
    /// Freeing a large schema takes long, and the process ends soon.
    workspaces: [ManuallyDrop<Workspace>; 2],
}

/// Two versions of a file, as they are named.
struct Target {
    /// What the names of its pairs start with. Empty if there is no other file.
    label: String,
    written: [String; 2],
    /// Whether each side has the file.
    exists: [bool; 2],
}

impl SchemaDiff {
    /// Compares OLD with NEW, or with a revision each argument with itself.
    pub fn run(&self, arguments: &[String]) -> Diff {
        let mut diff = Diff::default();
        let mut named: Vec<[&String; 2]> = match (&self.revision, arguments) {
            (None, [old, new]) => vec![[old, new]],
            _ => arguments.iter().map(|name| [name, name]).collect(),
        };
        let deleted = if self.takes_deletions { folders::deleted_schemas() } else { Vec::new() };
        named.extend(deleted.iter().map(|name| [name, name]));
        named.sort();
        named.dedup();
        diff.is_several = named.len() > 1;
        for written in &named {
            let label = if named.len() > 1 { written[1].clone() } else { String::new() };
            let target = Target { label, written: written.map(String::clone), exists: [true; 2] };
            if let Err(failure) = self.compare_named(target, &mut diff) {
                diff.outcome.fail(&failure.0);
            }
        }
        diff.pairs.sort_by(|a, b| a.name.cmp(&b.name));
        diff.pairs.dedup_by(|a, b| a.name == b.name);
        if !self.data.is_empty() && diff.outcome.failures.is_empty() {
            self.judge_data(&mut diff);
        }
        for pair in &mut diff.pairs {
            pair.passes = pair.level < Level::Error || self.meets_policy(pair);
        }
        diff.outcome.sort();
        diff
    }

    fn compare_named(&self, mut target: Target, diff: &mut Diff) -> Result<(), Failure> {
        let addresses = self.addresses(&target);
        let [old, new] = addresses.each_ref().map(|address| address.path().unwrap_or_default());
        if self.options.force_exclude
            && let Ok(file) = Workspace::new(self.options.clone()).named(target.written[1].as_ref())
            && file.project.config.excludes(&file.absolute)
        {
            log::info!("{}: skipped, as `exclude` covers it", target.written[1]);
            return Ok(());
        }
        let sides = Arc::new(self.sides(if old.is_dir() { old.join("*") } else { old.clone() })?);
        if folders::is_folder(&sides, &old) || new.is_dir() {
            diff.is_several = true;
            for file in self.files_in_folders(&sides, &target, [&old, &new], diff)? {
                if let Err(failure) = self.compare_files(&sides, &file, diff) {
                    diff.outcome.fail(&failure.0);
                }
            }
            return Ok(());
        }
        if let Some(revision) = &sides.revision {
            let is_new = revision.lacks(&old);
            if is_new && self.allows_new {
                target.exists[0] = false;
            } else if !is_new && revision.covers(&old) && new.symlink_metadata().is_err() {
                target.exists[1] = false;
            }
        }
        self.compare_files(&sides, &target, diff)?;
        if !target.exists[0] {
            diff.new_files.push(target.written[1].clone());
        }
        Ok(())
    }

    fn addresses(&self, target: &Target) -> [Address; 2] {
        let roles = [&self.old_role, &self.new_role];
        [0, 1].map(|side| {
            Address::parse(&target.written[side], "".as_ref()).in_role(roles[side].as_deref())
        })
    }

    /// `file` tells the repository.
    fn sides(&self, file: PathBuf) -> Result<Sides, Failure> {
        let mut before = self.options.clone();
        let revision =
            self.revision.as_ref().map(|name| Revision::find(name, &file)).transpose()?;
        if let Some(revision) = &revision {
            before.schemas.disk = Disk::at(revision.clone());
        }
        let workspaces = [before, self.options.clone()]
            .map(|options| ManuallyDrop::new(Workspace::new(options)));
        Ok(Sides { revision, workspaces })
    }

    fn meets_policy(&self, pair: &Pair) -> bool {
        if self.policy == Policy::Equal && pair.status() == Status::Added {
            return false;
        }
        let holds = |&direction| match pair.verdict(direction) {
            Some(Verdict::Compatible) => true,
            Some(Verdict::Conditional(_)) => !self.is_strict && self.policy != Policy::Equal,
            Some(Verdict::Breaking(_) | Verdict::Unknown(_)) | None => false,
        };
        self.policy == Policy::None || self.policy.directions().iter().all(holds)
    }
}
