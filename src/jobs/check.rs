//! Lints and validates files.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    changed::Changed,
    entry_rules,
    fix::Fixer,
    output::{self, Mode, Output, Printed},
    relations, rewrite,
    whole_run::{BaselineChoice, WholeRun},
};
use crate::{
    analysis::{Analysis, Binding, Chunk, Task},
    diagnostic::{Code, Diagnostic, Span},
    document::{Document, Format, Source},
    expression::Viewer,
    lint, paths,
    rules::{Rules, check_assertions},
    schema::{Address, Draft},
    workspace::{Analyzed, Decoded, Input, Outcome, Workspace},
};

/// The job of `check`.
pub struct Check<'a> {
    pub workspace: &'a Workspace,
    pub require_schema: bool,
    /// Report only on the files that this concerns.
    pub changed: Option<&'a Changed>,
    pub rules: Rules<'a>,
    pub baseline: BaselineChoice,
    pub fixing: Option<Fixing>,
}

/// How `--fix` works.
#[derive(Clone, Copy)]
pub struct Fixing {
    pub mode: Mode,
    pub allows_unsafe: bool,
}

impl<'a> Check<'a> {
    /// As `check` without flags.
    pub fn plain(workspace: &'a Workspace) -> Self {
        Self {
            workspace,
            require_schema: false,
            changed: None,
            rules: Rules::new(workspace, &[]),
            baseline: BaselineChoice::default(),
            fixing: None,
        }
    }

    pub fn run(&self, arguments: &[PathBuf]) -> Outcome {
        let inputs = Mutex::new(Vec::new());
        let (mut outcome, second_names) =
            self.workspace.run_with_second_names(arguments, |input, buffer, outcome| {
                if self.baseline.file_of(&input.project) == Some(&input.absolute) {
                    return log::info!("{}: skipped, as it is the baseline", input.name());
                }
                let Some(own) = self.unless_unchanged(input, buffer) else {
                    return log::info!(
                        "{}: skipped, as nothing that it depends on has changed",
                        input.name()
                    );
                };
                outcome.merge(own);
                if !input.settings.entries.is_empty() || self.baseline.updates {
                    inputs.lock().unwrap_or_else(PoisonError::into_inner).push(input.clone());
                }
            });
        let mut inputs = inputs.into_inner().unwrap_or_else(PoisonError::into_inner);
        // Only now, and with no fixes, since a file is written under one of its names at most.
        for input in second_names {
            let file = self.file(&input, &mut Vec::new());
            if self.is_concerned(&input, &file) {
                self.workspace.add_finished(&mut outcome, file.outcome);
                inputs.push(input);
            }
        }
        self.workspace.report_notices(&mut outcome);
        let here = [PathBuf::from(".")];
        let walked = if self.changed.is_some() {
            &[]
        } else if arguments.is_empty() {
            &here[..]
        } else {
            arguments
        };
        let folders =
            walked.iter().filter(|path| path.is_dir()).map(|path| paths::absolute(path)).collect();
        self.across_files(&inputs, folders, &mut outcome);
        outcome
    }

    /// Adds the rules across files to the outcome of these, and takes the baselines off it.
    /// `folders` are those that were walked in full.
    pub fn across_files(&self, inputs: &[Input], folders: Vec<PathBuf>, outcome: &mut Outcome) {
        let may_be_excused = |input: &Input, code| self.may_be_excused(input, Some(code));
        outcome.merge(relations::check(
            self.workspace,
            &self.rules,
            inputs,
            self.changed,
            &may_be_excused,
        ));
        let whole = WholeRun { workspace: self.workspace, folders, inputs };
        whole.report_unused(&self.rules, outcome);
        if let Err(failure) = whole.apply_baselines(&self.baseline, outcome) {
            outcome.fail(&failure.0);
        }
    }

    fn may_be_excused(&self, input: &Input, code: Option<Code>) -> bool {
        self.baseline.may_excuse(input, code, &self.workspace.options.disk)
    }

    /// Fixes standard input, for printing.
    pub fn standard_input(&self, fixing: Fixing) -> (Outcome, Printed) {
        output::print(self.workspace, |input, _| Some(self.fixed(input, &mut Vec::new(), fixing)))
    }

    /// Absent if what has changed does not concern the file.
    fn unless_unchanged(&self, input: &Input, buffer: &mut Vec<u8>) -> Option<Outcome> {
        if let Some(fixing) = self.fixing.filter(|_| !input.is_opaque()) {
            let output = self.fixed(input, buffer, fixing);
            return self.is_concerned(input, &output.analyzed).then(|| output.finish(input));
        }
        let file = self.file(input, buffer);
        self.is_concerned(input, &file).then_some(file.outcome)
    }

    fn is_concerned(&self, input: &Input, file: &Analyzed) -> bool {
        self.changed.is_none_or(|changed| changed.concerns(input, &file.dependencies(input)))
    }

    /// All that can be said of one file by itself.
    pub fn file(&self, input: &Input, buffer: &mut Vec<u8>) -> Analyzed {
        if input.is_opaque() {
            return self.by_path(input);
        }
        let mut file = Analyzed::of_one_file();
        let gather = |read: Decoded<Analyzed>| {
            match read {
                Ok(chunk) => file.merge(chunk),
                Err(reason) => {
                    file.is_incomplete = true;
                    file.outcome.report_unread(input.levels(), *reason);
                }
            }
            self.workspace.bound(input, &mut file.outcome);
        };
        self.workspace.read(input, buffer, |chunk| self.chunk(input, &chunk), gather);
        self.conclude(input, &mut file);
        file
    }

    /// Checks a file that is not read, to which `self` is null.
    fn by_path(&self, input: &Input) -> Analyzed {
        log::info!(
            "{}: not read, {}",
            input.name(),
            input.project.config.described(&input.settings.entries)
        );
        let (rules, viewer) = (self.rules.for_file(input), Viewer::default());
        let nothing = Document::of_value(&serde_json::Value::Null, "", Span::default());
        let findings = check_assertions(&rules.context(nothing.root(), &viewer), false);
        let mut file = Analyzed::of_one_file();
        let name = input.name();
        let located = Chunk::new(&name, input.folder(), "", Format::Json).locate(findings);
        file.outcome
            .report(input.levels(), located.map(|found| Diagnostic { mark: None, ..found }));
        rules.into_dependencies().into_iter().for_each(|read| file.depend_on(read));
        file
    }

    pub fn fixed(&self, input: &Input, buffer: &mut Vec<u8>, fixing: Fixing) -> Output {
        let fixer = Fixer {
            input,
            allows_unsafe: fixing.allows_unsafe,
            check: &|chunk| self.chunk(input, chunk),
        };
        let mut output =
            Output::of(self.workspace, input, buffer, fixing.mode, |chunk| fixer.fix(chunk));
        self.conclude(input, &mut output.analyzed);
        output
    }

    /// What can be said only of a whole file.
    fn conclude(&self, input: &Input, file: &mut Analyzed) {
        if file.is_incomplete {
            // `fmt` leaves such a file alone, so it fixes nothing in it.
            file.outcome.mark_unfixable();
        }
        if self.require_schema && file.outcome.without_schema > 0 {
            let lack = Diagnostic::in_file(
                Code::NoSchema,
                &input.name(),
                "no schema applies to this file",
            );
            let help = "name one with `--schema`, a `[[files]]` entry in jsonmodel.toml, or a `$schema` key";
            file.outcome.report(input.levels(), [lack.help(help)]);
        }
    }

    fn chunk(&self, input: &Input, chunk: &Chunk<'_>) -> Analyzed {
        let settings = &input.settings;
        let rules = settings.has_rules.then(|| self.rules.for_file(input));
        let mut request =
            input.request(if settings.expects_invalid { Task::Validate } else { Task::Check });
        let excusing = self.may_be_excused(input, None).then(|| input.levels().under_baseline());
        request.levels = excusing.as_ref().unwrap_or(request.levels);
        let mut besides = Analyzed::default();
        let mut analyzed = self.workspace.analyze(input, chunk, &request, |analysis| {
            let Ok(analysis) = analysis else { return };
            besides.is_incomplete |= rewrite::would_refuse(analysis, input);
            if matches!(analysis.binding, Binding::Model) {
                compile_model(analysis, input, &mut besides);
            } else if settings.expects_invalid {
                entry_rules::expect_invalid(analysis);
            } else if analysis.findings.is_empty()
                && settings.schema.is_none()
                && !chunk.format.has_records()
            {
                lint_if_schema(analysis, input, &mut besides);
            }
            if let Some(rules) = &rules {
                entry_rules::check(analysis, chunk, rules, request.levels);
            }
        });
        for read in rules.into_iter().flat_map(|rules| rules.into_dependencies()) {
            analyzed.depend_on(read);
        }
        analyzed.merge(besides);
        analyzed
    }
}

fn compile_model(analysis: &Analysis<'_>, input: &Input, analyzed: &mut Analyzed) {
    let source = Source::of(&input.name(), analysis.parsed);
    let lookup = input.settings.schemas.load_source(source, &own_address(input));
    analyzed.depend_on(lookup.dependencies);
    if let Err(failure) = lookup.schema {
        analyzed.outcome.report(input.levels(), failure.0);
    }
}

/// A document is a schema if it names a meta-schema.
fn lint_if_schema(analysis: &Analysis<'_>, input: &Input, analyzed: &mut Analyzed) {
    let Some((written, _)) = analysis.parsed.own_schema() else { return };
    if Draft::from_uri(written).is_none() {
        return;
    }
    let draft = Draft::named_by(written).unwrap_or(input.settings.schemas.settings.draft);
    let source = Source::of(&input.name(), analysis.parsed);
    let settings = input.settings.schemas.settings.recording();
    analyzed
        .outcome
        .report(input.levels(), lint::lint(&source, &own_address(input), draft, &settings));
    analyzed.depend_on(Arc::new(settings.disk.dependencies()));
}

fn own_address(input: &Input) -> Address {
    Address::of_file(&input.absolute).in_role(input.settings.role.as_deref())
}
