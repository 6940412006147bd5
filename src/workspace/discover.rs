//! From the arguments (files, folders, globs and `-`) to inputs, each once.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    sync::{Arc, atomic::Ordering::Relaxed},
};

use ahash::{AHashMap, AHashSet};

use super::{CONFIG_NAME, Input, Outcome, Project, Workspace, config::globs, walk::Walked};
use crate::{
    diagnostic::{Code, Diagnostic, Failure, wording},
    disk::Known,
    document::Format,
    paths,
    schema::Address,
};

/// What a search for inputs has to say besides them.
pub struct Discovered {
    /// Why some could not be found.
    pub failures: Vec<Diagnostic>,
    /// The format of each data file that a walk left out for not being JSON.
    pub passed_over: Vec<Format>,
    /// The further names of files that were taken, where other entries include those names.
    pub second_names: Vec<Input>,
}

/// What the entries of a project include.
pub struct ProjectFiles {
    /// In the order of their paths.
    pub inputs: Vec<Input>,
    pub unlisted: Vec<UnlistedFolder>,
}

/// A folder that a walk could not list.
pub struct UnlistedFolder {
    pub reason: Diagnostic,
    /// The places of the entries that may have files in it.
    pub entries: Vec<usize>,
}

struct Discovery<'w> {
    workspace: &'w Workspace,
    found: &'w mut dyn FnMut(Input),
    failures: Vec<Diagnostic>,
    /// The real paths of the inputs so far, each with the path that it was taken by, if another.
    seen: AHashMap<OsString, Option<PathBuf>>,
    /// The same, while no file can come twice: one argument gives each once, but for links.
    distinct: Option<Vec<(OsString, Option<PathBuf>)>>,
    /// Links wait until the end, so that a file is reported under its own name if it has one.
    links: Vec<Input>,
    second_names: Vec<Input>,
    /// By their real paths.
    passed_over: AHashMap<OsString, Format>,
}

impl Workspace {
    /// Hands over each input as it is found.
    pub fn discover(&self, arguments: &[PathBuf], found: &mut dyn FnMut(Input)) -> Discovered {
        let mut discovery = Discovery {
            workspace: self,
            found,
            failures: Vec::new(),
            seen: AHashMap::new(),
            distinct: (arguments.len() <= 1).then(Vec::new),
            links: Vec::new(),
            second_names: Vec::new(),
            passed_over: AHashMap::new(),
        };
        let here = [PathBuf::from(".")];
        for argument in if arguments.is_empty() { &here } else { arguments } {
            if let Err(Failure(reasons)) = discovery.argument(argument) {
                discovery.failures.extend(reasons);
            }
        }
        if !discovery.links.is_empty() || !discovery.passed_over.is_empty() {
            discovery.seen.extend(discovery.distinct.take().into_iter().flatten());
        }
        for link in std::mem::take(&mut discovery.links) {
            discovery.take(real_path(&link.path), link);
        }
        discovery.passed_over.retain(|path, _| !discovery.seen.contains_key(path));
        let passed_over = discovery.passed_over.into_values().collect();
        Discovered {
            failures: discovery.failures,
            passed_over,
            second_names: discovery.second_names,
        }
    }

    /// In the order of their paths, so that a result does not depend on the file system.
    pub fn sorted_inputs(&self, arguments: &[PathBuf], outcome: &mut Outcome) -> Vec<Input> {
        let mut inputs = Vec::new();
        outcome.fail(&self.discover(arguments, &mut |input| inputs.push(input)).failures);
        inputs.sort_by(|a, b| a.path.cmp(&b.path));
        inputs
    }

    pub fn files_of(&self, project: &Arc<Project>) -> ProjectFiles {
        let (mut inputs, mut failures) = (Vec::new(), Vec::new());
        let is_member = |input: &Input| {
            Arc::ptr_eq(&input.project, project) && !input.settings.entries.is_empty()
        };
        self.walk(paths::shown(&project.config.folder).as_ref(), usize::MAX, &mut |walked| {
            match walked {
                Ok(walked) if is_member(&walked.input) => inputs.push(walked),
                Ok(_) => {}
                Err(Failure(reasons)) => failures.extend(reasons),
            }
        });
        // The files under a broken config are not this project's.
        failures.retain(|reason| {
            reason.code == Code::Io && !Path::new(&*reason.file).ends_with(CONFIG_NAME)
        });
        let unlisted = failures.into_iter().map(|mut reason| {
            let folder = paths::absolute(Path::new(&*reason.file));
            // As the run's own walk names it, so that it is reported once.
            reason.file = paths::shown(&folder).into();
            UnlistedFolder { entries: project.config.entries_reaching(&folder), reason }
        });
        drop_links_to_others(&mut inputs, &project.config.folder);
        let mut inputs: Vec<Input> = inputs.into_iter().map(|walked| walked.input).collect();
        let new_files = self.options.disk.new_files();
        let new_files =
            new_files.iter().filter_map(|path| self.named(paths::shown(path).as_ref()).ok());
        inputs.extend(
            new_files.filter(|input| is_member(input) && !project.config.excludes(&input.absolute)),
        );
        inputs.sort_by(|a, b| a.absolute.cmp(&b.absolute));
        ProjectFiles { inputs, unlisted: unlisted.collect() }
    }

    /// Whether a walk takes a file that it comes upon.
    fn takes(&self, input: &Input) -> bool {
        if !input.settings.entries.is_empty() {
            return true;
        }
        let Some(format) = Format::from_extension(&input.path) else {
            return self.cataloged_format(input).is_some();
        };
        let is_wanted = match self.options.format {
            Some(chosen) if !chosen.is_json() => format == chosen,
            Some(_) => format.is_json(),
            None => {
                format.is_json()
                    || self.options.walks_all_formats
                    || (self.options.walks_kept_files && input.settings.layout.is_kept())
            }
        };
        if is_wanted && (format != Format::Toml || !input.path.ends_with(CONFIG_NAME)) {
            return true;
        }
        self.is_cataloged(input)
    }

    /// The format of a file that a walk did not take, if `--schema` may have been meant for it.
    fn unwalked_format(&self, input: &Input) -> Option<Format> {
        let schema = self.options.schema.as_ref();
        let format = Format::from_extension(&input.path)
            .filter(|_| schema.is_some() || self.options.counts_passed_over)?;
        let is_data = !input.path.ends_with(CONFIG_NAME)
            && schema != Some(&Address::of_file(&input.absolute));
        (is_data && self.options.format.is_none()).then_some(format)
    }

    /// The input that a path names, whether or not there is such a file.
    pub fn named(&self, path: &Path) -> Result<Input, Failure> {
        let is_stdin = path == "-";
        let stand_in = self.options.stdin_name.as_deref().unwrap_or("<stdin>".as_ref());
        let path = if is_stdin { stand_in } else { path };
        let absolute = paths::absolute(path);
        let project = self.project_of(absolute.parent().unwrap_or(&absolute))?;
        let settings = project.settings_for(&absolute, &self.options);
        Ok(Input {
            path: path.to_owned(),
            absolute,
            is_stdin,
            known: Known::Nothing,
            project,
            settings,
        })
    }
}

impl Discovery<'_> {
    fn argument(&mut self, argument: &Path) -> Result<(), Failure> {
        self.workspace.options.disk.note(argument);
        match argument.metadata() {
            _ if argument == "-" => self.file(argument),
            Ok(metadata) if metadata.is_dir() => self.folder(argument),
            Err(_) if argument.symlink_metadata().is_err() => self.glob(argument),
            _ => self.file(argument),
        }
    }

    fn file(&mut self, path: &Path) -> Result<(), Failure> {
        let input = self.workspace.named(path)?;
        if self.workspace.options.force_exclude && input.project.config.excludes(&input.absolute) {
            log::info!("{}: skipped, as `exclude` covers it", input.name());
        } else {
            self.take(if input.is_stdin { path.to_owned() } else { real_path(path) }, input);
        }
        Ok(())
    }

    fn folder(&mut self, folder: &Path) -> Result<(), Failure> {
        let workspace = self.workspace;
        let mut passed_over = Vec::new();
        let is_wanted = |input: &Input| {
            if input.is_opaque() && !workspace.options.walks_opaque_files {
                log::info!("{}: skipped, as its entry says that it is not read", input.name());
                return false;
            }
            let is_taken = workspace.takes(input);
            if !is_taken {
                if let Some(format) = workspace.unwalked_format(input) {
                    passed_over.push((real_path(&input.path).into_os_string(), format));
                }
                log::info!(
                    "{}: skipped, as neither its extension nor an entry takes it",
                    input.name()
                );
            }
            is_taken
        };
        let has_found = self.walk(folder, usize::MAX, is_wanted);
        self.passed_over.extend(passed_over);
        if has_found || workspace.options.force_exclude {
            return Ok(());
        }
        let help = "a walk takes JSON files and what `[[files]]` includes, minus `.gitignore` and `exclude`";
        self.nothing(format!("there are no files to take in {}", quoted(folder)), help.to_owned())
    }

    fn glob(&mut self, pattern: &Path) -> Result<(), Failure> {
        let (literal, rest) = globs::split(pattern);
        if rest.as_os_str().is_empty() {
            let help = nearest_sibling(pattern).unwrap_or("check the path".to_owned());
            return self.nothing(format!("there is no file or folder {}", quoted(pattern)), help);
        }
        let text = paths::with_slashes(&rest);
        let glob = globs::parse(&text)
            .map_err(|reason| Diagnostic::general(Code::Usage, reason))?
            .compile_matcher();
        let depth = if text.contains("**") { usize::MAX } else { rest.iter().count() };
        let root = if literal.as_os_str().is_empty() { Path::new(".") } else { &literal };
        let is_wanted =
            |input: &Input| input.path.strip_prefix(root).is_ok_and(|rest| glob.is_match(rest));
        if root.is_dir() && self.walk(root, depth, is_wanted) {
            return Ok(());
        }
        let help = "`*` stays within one folder, `**` crosses folders, and `.gitignore` and `exclude` apply";
        self.nothing(
            format!("no file matches {}", quoted(pattern)),
            nearest_sibling(root).unwrap_or(help.to_owned()),
        )
    }

    /// Tells whether anything came of it, be it only a failure.
    fn walk(
        &mut self,
        root: &Path,
        depth: usize,
        mut is_wanted: impl FnMut(&Input) -> bool,
    ) -> bool {
        let (absolute_root, real_root) = (paths::absolute(root), real_path(root));
        let is_behind_link = absolute_root != real_root;
        let mut has_found = false;
        self.workspace.walk(root, depth, &mut |walked| {
            match walked {
                Ok(walked) if !is_wanted(&walked.input) => return,
                Ok(walked) if walked.is_link => self.links.push(walked.input),
                Ok(Walked { input, .. }) if is_behind_link => {
                    let inside = paths::relative(&input.absolute, &absolute_root);
                    self.take(real_root.join(inside), input);
                }
                Ok(Walked { input, .. }) => self.take(input.absolute.clone(), input),
                Err(Failure(reasons)) => self.failures.extend(reasons),
            }
            has_found = true;
        });
        has_found
    }

    fn take(&mut self, real: PathBuf, input: Input) {
        let real = real.into_os_string();
        let other_name = (input.absolute.as_os_str() != real).then(|| input.absolute.clone());
        if let Some(distinct) = &mut self.distinct {
            distinct.push((real, other_name));
        } else if let Some(first) = self.seen.get(&real) {
            let first = first.as_deref().unwrap_or(real.as_ref());
            if first != input.absolute
                && !input.settings.entries.is_empty()
                && !self.workspace.named(first).is_ok_and(|first| first.is_set_like(&input))
            {
                return self.second_names.push(input);
            }
            return log::info!("{}: skipped, as it was taken already", input.name());
        } else {
            self.seen.insert(real, other_name);
        }
        self.workspace.progress.found.fetch_add(1, Relaxed);
        (self.found)(input);
    }

    fn nothing(&self, message: String, help: String) -> Result<(), Failure> {
        if self.workspace.options.allow_empty {
            return Ok(());
        }
        Err(Diagnostic::general(Code::NoFiles, message)
            .help(help)
            .note("`--allow-empty` accepts this")
            .into())
    }
}

/// A link to a file that is there under its own name is not another file.
fn drop_links_to_others(files: &mut Vec<Walked>, folder: &Path) {
    if !files.iter().any(|walked| walked.is_link) {
        return;
    }
    let own: AHashSet<PathBuf> = files
        .iter()
        .filter(|walked| !walked.is_link)
        .map(|walked| walked.input.absolute.clone())
        .collect();
    files.retain(|walked| {
        !walked.is_link
            || walked.input.is_opaque()
            || !paths::real_within(&walked.input.path, folder).is_ok_and(|real| own.contains(&real))
    });
}

fn quoted(path: &Path) -> String {
    format!("`{}`", paths::with_slashes(path))
}

fn real_path(path: &Path) -> PathBuf {
    paths::real(path).unwrap_or_else(|_| paths::absolute(path))
}

/// Suggests a neighbour for the first part of a path that does not exist.
fn nearest_sibling(path: &Path) -> Option<String> {
    let missing =
        path.ancestors().filter(|part| !part.as_os_str().is_empty() && !part.exists()).last()?;
    let siblings = paths::absolute(missing.parent()?).read_dir().ok()?.flatten();
    let names: Vec<String> =
        siblings.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let meant = wording::nearest(missing.file_name()?.to_str()?, names.iter().map(String::as_str))?;
    Some(format!("did you mean {}?", quoted(&missing.with_file_name(meant))))
}
