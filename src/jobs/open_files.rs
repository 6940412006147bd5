//! Checks the files that an editor has open, again and again.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use super::{changed::Changed, check::Check};
use crate::{
    diagnostic::{Code, Diagnostic},
    disk::{Dependencies, Texts},
    paths,
    workspace::{Analyzed, CONFIG_NAME, Input, Options, Outcome, Session, Workspace},
};

/// What has happened since the last check.
#[derive(Default)]
pub struct News {
    /// The absolute paths of the texts that were edited.
    pub edited: Dependencies,
    /// Those that were opened, closed, or changed on disk. They may have joined or left a set.
    pub replaced: Dependencies,
    pub has_download_ended: bool,
}

impl News {
    pub fn merge(&mut self, other: Self) {
        self.edited.extend(other.edited);
        self.replaced.extend(other.replaced);
        self.has_download_ended |= other.has_download_ended;
    }
}

/// What is known of each open file by itself, until something that it depends on changes.
pub struct OpenFiles {
    session: Session,
    known: BTreeMap<PathBuf, Analyzed>,
}

/// The result of one check of the open files.
pub struct Checked {
    pub outcome: Outcome,
    /// Each file that could not be checked in full, with the first reason.
    pub hindered: Vec<(PathBuf, Diagnostic)>,
}

impl OpenFiles {
    pub fn new(options: Options) -> Self {
        Self { session: Session::new(options), known: BTreeMap::new() }
    }

    /// Absent if `is_outdated` held between two files. What was done by then is kept.
    pub fn check(
        &mut self,
        texts: Texts,
        news: News,
        is_outdated: impl Fn() -> bool,
    ) -> Option<Checked> {
        let open: Vec<PathBuf> = texts.keys().cloned().collect();
        self.known.retain(|path, _| texts.contains_key(path) && !news.has_download_ended);
        let mut touched = self.session.update(texts);
        let has_new_sets = !news.replaced.is_empty();
        touched.extend(news.edited.into_iter().chain(news.replaced));
        let (known, changed) = (&mut self.known, Changed::of(touched));
        let checked = self.session.work(|workspace| {
            known.retain(|path, file| {
                let is_stale = |input: Input| {
                    changed.concerns(&input, &file.dependencies(&input))
                        || (has_new_sets && input.settings.has_rules)
                };
                workspace.named(path).is_ok_and(|input| !is_stale(input))
            });
            check_all(workspace, &open, known, is_outdated)
        })?;
        // A rule that has met its limit is given up for as long as its workspace lasts.
        if checked.outcome.diagnostics().iter().any(|found| found.code == Code::Limit) {
            self.session.renew();
        }
        Some(checked)
    }
}

fn check_all(
    workspace: &Workspace,
    open: &[PathBuf],
    known: &mut BTreeMap<PathBuf, Analyzed>,
    is_outdated: impl Fn() -> bool,
) -> Option<Checked> {
    let job = Check::plain(workspace);
    let (mut outcome, mut hindered, mut inputs) = (Outcome::default(), Vec::new(), Vec::new());
    for path in open {
        let own = match workspace.named(paths::shown(path).as_ref()) {
            Ok(input) if !is_checked(&input) => continue,
            Ok(_) if is_outdated() => return None,
            Ok(input) => {
                let file = known.entry(path.clone()).or_insert_with(|| {
                    let mut file = job.file(&input, &mut Vec::new());
                    workspace.report_notices(&mut file.outcome);
                    file
                });
                inputs.push(input);
                file.outcome.clone()
            }
            Err(failure) => {
                let mut own = Outcome::default();
                own.fail(&failure.0);
                own
            }
        };
        hindered.extend(own.failures.first().map(|reason| (path.clone(), reason.clone())));
        outcome.merge(own);
    }
    job.across_files(&inputs, Vec::new(), &mut outcome);
    outcome.sort();
    Some(Checked { outcome, hindered })
}

/// A config has been checked by opening its project.
fn is_checked(input: &Input) -> bool {
    let (config, path): (_, &Path) = (&input.project.config, &input.absolute);
    let is_config = path.ends_with(CONFIG_NAME) && input.settings.entries.is_empty();
    !is_config && !config.excludes(path) && config.baseline.as_deref() != Some(path)
}
