//! Pairs the schemas of two versions of one file.

use std::{collections::BTreeSet, sync::Arc};

use super::{Diff, Pair, SchemaDiff, Sides, Target, not_compared, roles, same_text};
use crate::{
    canonical::LoadedSchema,
    compare::{Change, ChangeKind, Comparison, Direction},
    diagnostic::{Code, Failure, Level, passwords, wording},
    document::{Place, pointer},
    schema::{Address, Schema, SchemaFile},
};

/// What stands for the root of a model file among its models.
const ROOT: &str = "(root)";

/// Two versions of a file, as they were loaded.
pub(super) struct FilePair {
    pub sides: Arc<Sides>,
    pub label: String,
    /// What each version is called.
    names: [String; 2],
    pub addresses: [Address; 2],
    /// Absent on a side that lacks the file.
    pub wholes: [Option<Arc<LoadedSchema>>; 2],
    /// That of `breaking`.
    pub level: Level,
}

impl FilePair {
    /// The name of the pair for one schema of the file.
    pub fn name_of(&self, part: &str) -> String {
        match (self.label.as_str(), part) {
            ("", "") => self.names[1].clone(),
            (only, "") | ("", only) => only.to_owned(),
            (file, part) => format!("{file}#{part}"),
        }
    }

    /// `role` counts unless the command line names one.
    pub fn load(
        &self,
        side: usize,
        fragment: &str,
        role: Option<&str>,
    ) -> Result<Arc<LoadedSchema>, Failure> {
        let mut address = Address { fragment: fragment.to_owned(), ..self.addresses[side].clone() };
        address.role = address.role.or(role.map(str::to_owned));
        if let Some(whole) = &self.wholes[side]
            && whole.schema.files()[0].model.is_none()
            && let Some(part) = whole.schema.sibling(&address)
        {
            return Ok(Arc::new(LoadedSchema::new(part)));
        }
        self.sides.workspaces[side].schema(&address)
    }

    fn pair(&self, part: &str, schemas: [Option<Arc<LoadedSchema>>; 2]) -> Pair {
        let comparison = match &schemas {
            [Some(old), Some(new)] => Comparison::of(&old.schema, &new.schema),
            [Some(old), None] => Comparison::listing(vec![Change {
                breaks: vec![Direction::Backward],
                old: place_of(&old.schema),
                ..Change::of_whole(ChangeKind::SchemaRemoved, "the schema was removed")
            }]),
            [None, Some(new)] => Comparison::listing(vec![Change {
                new: place_of(&new.schema),
                ..Change::of_whole(ChangeKind::SchemaAdded, "the schema was added")
            }]),
            [None, None] => Comparison::listing(Vec::new()),
        };
        let names = self.names.clone().map(|file| match part {
            "" | ROOT => file,
            _ => format!("{file}#{part}"),
        });
        Pair {
            name: self.name_of(part),
            names,
            schemas,
            comparison,
            level: self.level,
            passes: true,
        }
    }

    /// Pairs the schemas of two collections by their names.
    fn members(&self, wholes: [&Schema; 2], diff: &mut Diff) {
        let collections = wholes.map(|whole| whole.files()[0].collection.as_ref());
        let members = collections.iter().flatten().flat_map(|collection| &collection.members);
        for name in members.map(|member| member.name.as_str()).collect::<BTreeSet<_>>() {
            let pointers = collections.map(|own| Some(own?.get(name)?.pointer.as_str()));
            if let [Some(old), Some(new)] = pointers
                && same_text::is_same(wholes, [old, new])
            {
                diff.pairs.push(self.pair(name, [None, None]));
                continue;
            }
            let fragments = pointers.map(|at| at.map(|at| at.replace('%', "%25")));
            let loaded =
                [0, 1].map(|side| fragments[side].as_ref().map(|at| self.load(side, at, None)));
            match both(loaded) {
                Ok(schemas) => diff.pairs.push(self.pair(name, schemas)),
                Err(failure) => diff.outcome.fail(&failure.0),
            }
        }
    }

    /// Pairs the models of two files by their names, and the roots if those are not among them.
    fn models(&self, wholes: [&Schema; 2], diff: &mut Diff) -> Result<(), Failure> {
        let names = wholes.map(|whole| model_names(&whole.files()[0]));
        for name in names.iter().flatten().collect::<BTreeSet<_>>() {
            let loaded =
                [0, 1].map(|side| names[side].contains(name).then(|| self.load(side, name, None)));
            diff.pairs.push(self.pair(name, both(loaded)?));
        }
        let [old, new] = wholes.map(|whole| whole.files()[0].model.as_ref().map(|own| &own.root));
        if old != new
            || old.is_some_and(|root| !names.iter().all(|own| own.contains(&root.as_str())))
        {
            diff.pairs.push(self.pair(ROOT, self.wholes.clone()));
        }
        Ok(())
    }
}

impl SchemaDiff {
    pub(super) fn compare_files(
        &self,
        sides: &Arc<Sides>,
        target: &Target,
        diff: &mut Diff,
    ) -> Result<(), Failure> {
        let compared = self.load_files(sides, target).and_then(|files| {
            self.pair_schemas(&files, diff)?;
            diff.files.push(files);
            Ok(())
        });
        for workspace in &sides.workspaces {
            workspace.report_notices(&mut diff.outcome);
        }
        compared
    }

    fn load_files(&self, sides: &Arc<Sides>, target: &Target) -> Result<FilePair, Failure> {
        let addresses = self.addresses(target);
        let wholes = both([0, 1].map(|side| {
            target.exists[side].then(|| sides.workspaces[side].schema(&addresses[side]))
        }))?;
        let project = sides.workspaces[1].project_of_schema(&addresses[1])?;
        let mut names = target.written.clone();
        if let Some(revision) = &self.revision {
            names[0] = format!("{revision}:{}", names[0]);
        }
        Ok(FilePair {
            sides: sides.clone(),
            label: passwords::masked(&target.label).into_owned(),
            names: names.map(|name| passwords::masked(&name).into_owned()),
            addresses,
            wholes,
            level: project.settings.levels.of(Code::Breaking),
        })
    }

    fn pair_schemas(&self, files: &FilePair, diff: &mut Diff) -> Result<(), Failure> {
        let [Some(old), Some(new)] = &files.wholes else {
            diff.is_several = true;
            diff.pairs.push(files.pair("", files.wholes.clone()));
            return Ok(());
        };
        let wholes = [&old.schema, &new.schema];
        let firsts = wholes.map(|whole| &*whole.files()[0]);
        let is_whole = files.addresses.iter().all(|address| address.fragment.is_empty());
        diff.may_differ |= is_whole && not_compared::may_differ(wholes);
        let first_pair = diff.pairs.len();
        let mut outside = Vec::new();
        let mut is_several = true;
        let are_collections = firsts.iter().all(|file| file.collection.is_some());
        if is_whole && are_collections {
            files.members(wholes, diff);
            outside = not_compared::around_members(firsts);
        } else if is_whole && self.takes_each_model && firsts.iter().all(|own| own.model.is_some())
        {
            files.models(wholes, diff)?;
            is_several = diff.pairs.len() > first_pair + 1;
        } else {
            refuse_empty(files, wholes, diff)?;
            diff.has_other_models |=
                is_whole && !self.takes_each_model && model_names(firsts[0]).len() > 1;
            diff.pairs.push(files.pair("", files.wholes.clone()));
            is_several = false;
        }
        let pairs = &mut diff.pairs[first_pair..];
        if is_whole && !are_collections {
            outside.extend(not_compared::definitions(wholes, pairs));
        }
        outside.extend(roles::with_other_changes(&files.sides, &files.addresses, wholes));
        diff.is_several |= is_several;
        match pairs {
            [only] if !is_several => only.comparison.changes.extend(outside),
            _ => diff.not_compared.extend(outside.into_iter().map(|change| Change {
                path: wording::printable(format!("{}{}", files.label, change.path)),
                ..change
            })),
        }
        Ok(())
    }
}

/// A whole OpenAPI file cannot be compared with one schema, and a file of data draws a warning.
fn refuse_empty(files: &FilePair, wholes: [&Schema; 2], diff: &mut Diff) -> Result<(), Failure> {
    for (side, whole) in wholes.into_iter().enumerate() {
        let Some(reason) = whole.emptiness() else { continue };
        if reason.code == Code::BadSchema {
            return Err(reason.into());
        }
        let project = files.sides.workspaces[side].project_of_schema(&files.addresses[side])?;
        diff.outcome.report(&project.settings.levels, [reason]);
    }
    Ok(())
}

/// What each side has, or the failures of both.
fn both<T>(loaded: [Option<Result<T, Failure>>; 2]) -> Result<[Option<T>; 2], Failure> {
    match loaded.map(Option::transpose) {
        [Ok(old), Ok(new)] => Ok([old, new]),
        failed => {
            Err(Failure(failed.into_iter().filter_map(Result::err).flat_map(|own| own.0).collect()))
        }
    }
}

fn place_of(schema: &Schema) -> Option<Place> {
    let file = &schema.files()[0];
    if let (Some(model), Some(source)) = (&file.model, &file.source) {
        let span = pointer::Paths::new(source.root())
            .nearest(&pointer::join("/models", &model.root))
            .span();
        return Some(Place { source: source.clone(), span });
    }
    schema.graph().place(schema.graph().root, &[])
}

/// The types stand in for the models of a file that has none. A plain schema has neither.
fn model_names(file: &SchemaFile) -> Vec<&str> {
    let (Some(_), Some(source)) = (&file.model, &file.source) else { return Vec::new() };
    let section = source.root().get("models").or(source.root().get("types"));
    section.into_iter().flat_map(|section| section.members()).map(|model| model.name()).collect()
}
