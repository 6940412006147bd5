//! Loads two versions of a schema, compares them, and says whether the change passes.

use std::{mem::ManuallyDrop, path::PathBuf, sync::Arc};

use super::impact::{Impact, impact};
use crate::{
    analysis::Binding,
    canonical::LoadedSchema,
    choice::Choice,
    compare::{Comparison, Direction, Verdict},
    diagnostic::{Code, Failure, Level, passwords},
    disk::{Disk, Revision},
    schema::{Address, Schema},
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
    pub old_role: Option<String>,
    pub new_role: Option<String>,
    pub data: Vec<PathBuf>,
    pub policy: Policy,
    pub is_strict: bool,
}

/// What came of one pair of files.
#[derive(Default)]
pub struct FileDiff {
    /// The warnings about the schemas, and the reasons why they could not be loaded.
    pub outcome: Outcome,
    pub pairs: Vec<Pair>,
    /// Whether the revision lacks the file, and that is allowed.
    pub is_new: bool,
    /// Whether the files have other models than the one that was compared.
    pub has_other_models: bool,
}

/// Two schemas and their comparison.
pub struct Pair {
    /// What the old and the new schema are called.
    pub names: [String; 2],
    pub old: Arc<LoadedSchema>,
    pub new: Arc<LoadedSchema>,
    pub comparison: Comparison,
    pub impact: Option<Impact>,
    pub passes: bool,
}

impl SchemaDiff {
    pub fn run(&self, old_name: &str, new_name: &str) -> FileDiff {
        let mut diff = FileDiff::default();
        if let Err(failure) = self.compare_files(old_name, new_name, &mut diff) {
            diff.outcome.fail(&failure.0);
        }
        diff.outcome.sort();
        diff
    }

    fn compare_files(
        &self,
        old_name: &str,
        new_name: &str,
        diff: &mut FileDiff,
    ) -> Result<(), Failure> {
        let old_address = Address::parse(old_name, "".as_ref()).in_role(self.old_role.as_deref());
        let new_address = Address::parse(new_name, "".as_ref()).in_role(self.new_role.as_deref());
        // Freeing a large schema takes long, and the process ends soon.
        let now = ManuallyDrop::new(Workspace::new(self.options.clone()));
        if self.options.force_exclude
            && let Ok(file) = now.named(new_name.as_ref())
            && file.project.config.excludes(&file.absolute)
        {
            log::info!("{new_name}: skipped, as `exclude` covers it");
            return Ok(());
        }
        let Some(before) = self.workspace_before(&old_address)? else {
            let loaded = now.schema(&new_address);
            now.report_notices(&mut diff.outcome);
            diff.is_new = loaded.is_ok();
            return loaded.map(drop);
        };

        let mut load = |model: Option<&str>| {
            let part = |address: &Address| match model {
                Some(name) => Address { fragment: name.to_owned(), ..address.clone() },
                None => address.clone(),
            };
            let loaded = (before.schema(&part(&old_address)), now.schema(&part(&new_address)));
            before.report_notices(&mut diff.outcome);
            now.report_notices(&mut diff.outcome);
            match loaded {
                (Ok(old), Ok(new)) => Ok((old, new)),
                (old, new) => Err(Failure(
                    [old.err(), new.err()]
                        .into_iter()
                        .flatten()
                        .flat_map(|failure| failure.0)
                        .collect(),
                )),
            }
        };
        let (old, new) = load(None)?;
        let level = now.project_of_schema(&new_address)?.settings.levels.of(Code::Breaking);
        let old_name = match &self.revision {
            Some(revision) => format!("{revision}:{old_name}"),
            None => old_name.to_owned(),
        };
        let old_models = model_names(&old.schema);
        let has_several = old_models.len() > 1 && new_address.fragment.is_empty();
        if !(has_several && self.takes_each_model) {
            diff.has_other_models = has_several;
            diff.pairs.push(self.compare(&now, [old_name, new_name.to_owned()], old, new, level));
            return Ok(());
        }
        let new_models = model_names(&new.schema);
        for model in old_models.into_iter().filter(|model| new_models.contains(model)) {
            let (old, new) = load(Some(model))?;
            let names = [format!("{old_name}#{model}"), format!("{new_name}#{model}")];
            diff.pairs.push(self.compare(&now, names, old, new, level));
        }
        Ok(())
    }

    /// Absent if the file is new, and that is allowed.
    fn workspace_before(
        &self,
        address: &Address,
    ) -> Result<Option<ManuallyDrop<Workspace>>, Failure> {
        let mut options = self.options.clone();
        if let Some(name) = &self.revision {
            let path = address.path().unwrap_or_default();
            let revision = Revision::find(name, &path)?;
            if self.allows_new && revision.lacks(&path) {
                return Ok(None);
            }
            options.schemas.disk = Disk::at(revision);
        }
        Ok(Some(ManuallyDrop::new(Workspace::new(options))))
    }

    /// `level` is that of `breaking`.
    fn compare(
        &self,
        workspace: &Workspace,
        names: [String; 2],
        old: Arc<LoadedSchema>,
        new: Arc<LoadedSchema>,
        level: Level,
    ) -> Pair {
        let mut comparison = Comparison::of(&old.schema, &new.schema);
        let mut on_data = None;
        if !self.data.is_empty() {
            let found = impact(
                workspace,
                &self.data,
                &Binding::Schema(old.clone()),
                &Binding::Schema(new.clone()),
            );
            if let Some(document) = found.witness() {
                comparison.break_backward(document);
            }
            on_data = Some(found);
        }
        let passes = level < Level::Error || self.meets_policy(&comparison);
        let names = names.map(|name| passwords::masked(&name).into_owned());
        Pair { names, old, new, comparison, impact: on_data, passes }
    }

    fn meets_policy(&self, comparison: &Comparison) -> bool {
        let holds = |&direction| match comparison.verdict(direction) {
            Verdict::Compatible => true,
            Verdict::Conditional(_) => !self.is_strict && self.policy != Policy::Equal,
            Verdict::Breaking(_) | Verdict::Unknown(_) => false,
        };
        self.policy == Policy::None || self.policy.directions().iter().all(holds)
    }
}

/// None for a plain schema.
fn model_names(schema: &Schema) -> Vec<&str> {
    let Some(file) = schema.files().first() else { return Vec::new() };
    let (Some(_), Some(source)) = (&file.model, &file.source) else { return Vec::new() };
    let Some(models) = source.root().get("models") else { return Vec::new() };
    models.members().map(|model| model.name()).collect()
}
