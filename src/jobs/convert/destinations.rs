//! Where each output goes below `--out-dir`.

use std::path::{Path, PathBuf};

use ahash::AHashMap;

use super::encode::Target;
use crate::{
    choice::Choice,
    diagnostic::{Code, Diagnostic},
    paths,
    workspace::{Input, Outcome},
};

/// Keeps the tree of the inputs below `base`. Leaves out an input whose output would replace an
/// input, or another's output.
pub fn destinations<'a>(
    inputs: &'a [Input],
    base: &Path,
    folder: &Path,
    target: Target,
    outcome: &mut Outcome,
) -> Vec<(&'a Input, PathBuf)> {
    let output_folder = paths::absolute(folder);
    let is_nested = output_folder != base && output_folder.starts_with(base);
    let is_earlier_output = |input: &Input| is_nested && input.absolute.starts_with(&output_folder);
    let inputs: Vec<&Input> = inputs.iter().filter(|input| !is_earlier_output(input)).collect();
    let mut taken: AHashMap<PathBuf, &Input> =
        inputs.iter().map(|&input| (input.absolute.clone(), input)).collect();
    let mut destinations = Vec::new();
    for input in inputs {
        let name = input.absolute.file_name().unwrap_or_default();
        // Inputs on several drives share no folder, and an absolute path would replace `folder`.
        let inside = input.absolute.strip_prefix(base).ok().filter(|inside| inside.is_relative());
        let inside = inside.unwrap_or(name.as_ref());
        let path = folder.join(inside).with_extension(target.name());
        let Some(rival) = taken.insert(paths::absolute(&path), input) else {
            destinations.push((input, path));
            continue;
        };
        let message = format!(
            "its output `{}` would replace `{}`, or what that becomes",
            paths::as_given(&path),
            rival.name()
        );
        let clash = Diagnostic::in_file(Code::Usage, &input.name(), message);
        outcome.fail(&[clash.help("rename one of them, or pick another folder")]);
    }
    destinations
}
