//! Picks the schema of each data file. In doubt it picks none, since a wrong one gives false errors.

use std::{cmp::Reverse, path::Path};

use indexmap::IndexMap;

use super::{
    candidates::{Candidate, Label},
    fit::Fit,
};
use crate::{
    analysis::{Binding, Chunk, Task, analyze},
    infer::model_name,
    schema::Schema,
    workspace::{Input, Workspace},
};

/// How many of the candidates that fit best get to validate a file.
const MOST_TRIED: usize = 6;
/// A folder with one of these in its name holds what is meant to fail.
const FAILING: [&str; 4] = ["invalid", "negative", "bad", "fail"];

/// The schema that a file gets.
pub struct Pair {
    pub label: Label,
    /// Whether the schema is named after this very file, and so is for no other.
    pub is_by_own_name: bool,
}

/// How alike the names of a file and a schema are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Affinity {
    None,
    /// The schema is named after a folder that the file is in.
    Folder,
    File,
    /// As `X.json` and the `X.schema.json` beside it.
    Sibling,
}

/// One candidate, tried on one file.
#[derive(Clone, Copy)]
struct Trial {
    candidate: usize,
    fit: Fit,
    affinity: Affinity,
    errors: usize,
}

impl Trial {
    fn is_convincing(self) -> bool {
        match self.affinity {
            Affinity::Sibling => true,
            Affinity::None if self.errors > 0 => {
                self.fit.is_good()
                    && self.fit.declared >= 3 * self.errors.min(10)
                    && self.fit.missing <= 1
            }
            Affinity::None => self.fit.is_good(),
            Affinity::Folder | Affinity::File => {
                self.errors == 0 || self.fit.score() >= 0 && self.fit.declared > 0
            }
        }
    }
}

pub fn pair(workspace: &Workspace, data: &[Input], candidates: &[Candidate]) -> Vec<Option<Pair>> {
    let trials = workspace.map(data, |_, input| try_all(workspace, input, candidates));
    let mut chosen: Vec<Option<Trial>> = trials.iter().map(|own| best(own.as_deref()?)).collect();
    let mut folders: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (file, input) in data.iter().enumerate() {
        folders.entry((input.folder(), input.path.extension())).or_default().push(file);
    }
    for files in folders.values() {
        follow_neighbours(files, &trials, &mut chosen);

        if is_meant_to_fail(&data[files[0]].path)
            && files.iter().any(|&file| chosen[file].is_none_or(|trial| trial.errors > 0))
        {
            files.iter().for_each(|&file| chosen[file] = None);
        }
    }

    let templates: Vec<Option<Label>> = data
        .iter()
        .zip(&chosen)
        .map(|(input, trial)| template(input, trial.as_ref()?, candidates))
        .collect();
    let pair = |(trial, template): (Option<Trial>, &Option<Label>)| {
        let trial = trial?;
        Some(match template {
            Some(label) if templates.iter().filter(|other| *other == template).nth(1).is_some() => {
                Pair { label: label.clone(), is_by_own_name: false }
            }
            _ => Pair {
                label: candidates[trial.candidate].label.clone(),
                is_by_own_name: trial.affinity >= Affinity::File,
            },
        })
    };
    chosen.into_iter().zip(&templates).map(pair).collect()
}

fn is_meant_to_fail(path: &Path) -> bool {
    let mut folders = path.parent().into_iter().flatten();
    folders.any(|folder| {
        folder.to_string_lossy().split(['-', '_']).any(|word| FAILING.contains(&word))
    })
}

/// `{dir}/{stem}.schema.json` or the like, for a file whose schema is the sibling of that name.
fn template(input: &Input, trial: &Trial, candidates: &[Candidate]) -> Option<Label> {
    let Candidate { label, path, .. } = &candidates[trial.candidate];
    if trial.affinity != Affinity::Sibling || label.schema.contains('#') {
        return None;
    }
    let ending = path.file_name()?.to_str()?.strip_prefix(input.path.file_stem()?.to_str()?)?;
    Some(Label { schema: format!("{{dir}}/{{stem}}{ending}"), draft: label.draft })
}

/// A schema that accepts a file, and knows it as well, is likelier than one that rejects it.
fn best(trials: &[Trial]) -> Option<Trial> {
    let first = trials.iter().find(|trial| trial.is_convincing())?;
    let is_rival =
        |trial: &&Trial| trial.errors == 0 && trial.fit.declared >= first.fit.declared.max(1);
    let may_yield = first.errors > 0 && first.affinity != Affinity::Sibling;
    Some(*trials.iter().find(is_rival).filter(|_| may_yield).unwrap_or(first))
}

/// Where most files of a folder have one schema, so have those that fit it at all, and those that
/// cannot be read. A file that another schema accepts and that one does not keeps its own.
fn follow_neighbours(files: &[usize], trials: &[Option<Vec<Trial>>], chosen: &mut [Option<Trial>]) {
    let mut votes: IndexMap<usize, usize> = IndexMap::new();
    for trial in files
        .iter()
        .filter_map(|&file| chosen[file])
        .filter(|trial| trial.affinity < Affinity::File)
    {
        *votes.entry(trial.candidate).or_default() += 1;
    }
    let Some((&candidate, _)) = votes
        .iter()
        .rev()
        .max_by_key(|(_, votes)| **votes)
        .filter(|(_, votes)| **votes * 2 >= files.len())
    else {
        return;
    };
    for &file in files {
        let unread = Trial { candidate, fit: Fit::default(), affinity: Affinity::None, errors: 1 };
        let Some(own) = &trials[file] else {
            chosen[file] = Some(unread);
            continue;
        };
        let Some(&trial) = own.iter().find(|trial| trial.candidate == candidate) else { continue };
        let is_likely = trial.errors == 0 || trial.fit.declared > 0;
        let is_as_good = chosen[file].is_none_or(|other| {
            other.affinity < Affinity::File && (trial.errors == 0 || other.errors > 0)
        });
        if is_likely && is_as_good {
            chosen[file] = Some(trial);
        }
    }
}

/// Best first. Absent if the file cannot be read.
fn try_all(workspace: &Workspace, input: &Input, candidates: &[Candidate]) -> Option<Vec<Trial>> {
    let mut trials = None;
    let of_start = |chunk: Chunk<'_>| {
        (chunk.first_line == 1).then(|| try_on(&chunk, input, candidates)).flatten()
    };
    workspace.read(input, &mut Vec::new(), of_start, |read| {
        trials = trials.take().or(read.ok().flatten())
    });
    trials
}

fn try_on(chunk: &Chunk<'_>, input: &Input, candidates: &[Candidate]) -> Option<Vec<Trial>> {
    let mut trials: Option<Vec<Trial>> = None;
    analyze(chunk, &mut Binding::Nothing, &input.request(Task::Read), |analysis| {
        let Some(analysis) = analysis.ok().filter(|_| trials.is_none()) else { return };
        let trial = |(index, candidate): (usize, &Candidate)| {
            let loaded =
                chunk.table.and_then(|_| candidate.loaded.rows()).unwrap_or(&candidate.loaded);
            let fit = Fit::of(loaded.schema.graph(), analysis.root())?;
            Some(Trial {
                candidate: index,
                fit,
                affinity: affinity(input.name().as_ref().as_ref(), candidate),
                errors: 0,
            })
        };
        trials = Some(candidates.iter().enumerate().filter_map(trial).collect());
    });
    let mut trials = trials?;
    trials.sort_by_key(|trial| {
        Reverse((trial.affinity == Affinity::Sibling, trial.fit.score(), trial.affinity))
    });
    trials.truncate(MOST_TRIED);
    for trial in &mut trials {
        let mut binding = Binding::Schema(candidates[trial.candidate].loaded.clone());
        let summary = analyze(chunk, &mut binding, &input.request(Task::Validate), |_| {});
        let errors = summary.findings.iter().filter(|found| found.is_error(input.levels())).count();
        // The fit is that of one record, so these are the errors of one too.
        trial.errors = errors.div_ceil(summary.documents.max(1));
    }
    // A union of all kinds takes a record of any, so the narrower schema wins a tie.

    trials.sort_by_key(|trial| {
        let is_union = is_union_of_models(&candidates[trial.candidate].loaded.schema);
        (
            trial.affinity != Affinity::Sibling,
            trial.errors > 0,
            is_union,
            Reverse(trial.affinity),
            Reverse(trial.fit.score()),
            trial.errors,
        )
    });
    Some(trials)
}

fn is_union_of_models(schema: &Schema) -> bool {
    let graph = schema.graph();
    schema.files()[0].model.is_some()
        && graph.in_place([graph.root]).into_iter().any(|id| !graph[id].any_of.is_empty())
}

fn affinity(path: &Path, candidate: &Candidate) -> Affinity {
    let is_namesake = |name: &std::ffi::OsStr| {
        let [own, other] = [&*name.to_string_lossy(), &candidate.name]
            .map(|name| model_name(name, true).to_lowercase());
        own == other || format!("{own}file") == other
    };
    let subject = candidate.path.file_stem().map(Path::new).and_then(Path::file_stem);
    if candidate.path.parent() == path.parent() && subject == path.file_stem() {
        Affinity::Sibling
    } else if path.parent().into_iter().flatten().any(is_namesake) {
        Affinity::Folder
    } else if path.file_prefix().is_some_and(is_namesake) {
        Affinity::File
    } else {
        Affinity::None
    }
}
