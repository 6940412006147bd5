//! Converts files between formats, and between the forms of a model.

mod assemble;
mod destinations;
mod encode;
mod file;
mod lossy;
mod prepare;

use std::{
    io,
    path::{Path, PathBuf},
    sync::atomic::Ordering::Relaxed,
};

pub use assemble::Assembly;
pub use destinations::destinations;
use encode::Encoder;
pub use encode::Target;
use file::Conversion;
pub use prepare::Forms;
use prepare::Schemas;

use super::rewrite::Allowances;
use crate::{
    analysis::{Binding, Task},
    choice::Choice,
    diagnostic::{Code, Diagnostic, Failure},
    disk::Replacement,
    document::CellSeparator,
    paths,
    workspace::{Change, Input, Outcome, Workspace},
};

/// The job of `convert`.
pub struct Convert<'a> {
    pub workspace: &'a Workspace,
    pub allowances: Allowances,
    pub target: Target,
    pub separator: Option<CellSeparator>,
    pub forms: Forms,
    /// Whether a warning keeps an output from being given, as an error does.
    pub denies_warnings: bool,
    /// Whether the folder of an output is made if it is not there.
    pub makes_folders: bool,
}

impl Convert<'_> {
    /// The output of one input. Absent if anything went wrong, which `outcome` then says.
    pub fn output_of(&self, input: &Input, outcome: &mut Outcome) -> Option<Assembly> {
        let schemas = match self.schemas(input) {
            Ok(schemas) => schemas,
            Err(failure) => {
                outcome.files += 1;
                outcome.fail(&failure.0);
                return None;
            }
        };
        let output_name = input.absolute.with_extension(self.target.name());
        let layout = self.workspace.layout_of(input, &output_name).for_text("");
        let conversion = Conversion {
            input,
            request: self.allowances.request(input, Task::Convert),
            forms: &self.forms,
            schemas,
            encoder: Encoder::new(
                self.target,
                layout,
                self.separator,
                !input.settings.table.keeps_guards,
            ),
        };
        let (own, assembly) = conversion.run(self.workspace);
        self.workspace.progress.done.fetch_add(1, Relaxed);
        let is_denied = self.denies_warnings && own.has_diagnostics();
        self.workspace.add_finished(outcome, own);
        if is_denied { None } else { assembly }
    }

    /// Converts each input into its file.
    pub fn write_all(
        &self,
        destinations: &[(&Input, PathBuf)],
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        // All schemas are loaded first, so that none is replaced before it is needed.
        for (input, _) in destinations {
            _ = self.schemas(input);
        }
        for (input, path) in destinations {
            match self.workspace.protect_sources(path, &[]) {
                Ok(()) => self.write(input, path, outcome)?,
                Err(failure) => outcome.fail(&failure.0),
            }
        }
        Ok(())
    }

    fn write(&self, input: &Input, path: &Path, outcome: &mut Outcome) -> io::Result<()> {
        let mut replacement = Replacement::of(path);
        let Some(assembly) = self.output_of(input, outcome) else { return Ok(()) };
        if self.makes_folders
            && let Some(folder) = path.parent()
        {
            // If the folder cannot be made, writing the file says why.
            _ = std::fs::create_dir_all(folder);
        }
        assembly.write(&mut replacement)?;
        let file = paths::as_given(path).into_owned();
        match replacement.commit(&file) {
            Ok(warning) => {
                outcome.report(input.levels(), warning);
                outcome.changes.push(Change { file, patch: None });
            }
            Err(reason) => outcome.failures.push(*reason),
        }
        Ok(())
    }

    /// A config's schema counts only where a flag needs one.
    fn schemas(&self, input: &Input) -> Result<Schemas, Failure> {
        let Forms { encodes, decodes, to_role, drops_unknown } = &self.forms;
        let options = &self.workspace.options;
        let needs_schema = *encodes
            || *decodes
            || *drops_unknown
            || to_role.is_some()
            || options.role.is_some()
            || self.allowances.fills_defaults
            || self.allowances.allows_loss;
        if !needs_schema && options.schema.is_none() {
            log::info!("{}: no schema, as no flag asks for one", input.name());
            return Ok(Schemas { from: Binding::Nothing, to: Binding::Nothing });
        }
        let Some(assigned) = &input.settings.schema else {
            let usage = Diagnostic::in_file(Code::Usage, &input.name(), "these flags need a model");
            return Err(usage.help("name one with `--schema`").into());
        };
        log::info!("{}: schema {assigned}", input.name());
        let load = |role: Option<&str>| {
            let lookup = input.settings.schemas.get(&assigned.address.clone().in_role(role));
            let loaded = lookup.schema.clone()?;
            let rows = self.workspace.format_of(input).is_table().then(|| loaded.rows().cloned());
            Ok::<_, Failure>(Binding::Schema(rows.flatten().unwrap_or(loaded)))
        };
        let from = load(None)?;
        let to = if to_role.is_some() { load(to_role.as_deref())? } else { Binding::Nothing };
        Ok(Schemas { from, to })
    }
}
