//! The rules of one file: the variable `file`, and the functions that look at other files.

use std::{cell::RefCell, path::PathBuf, sync::Arc};

use ahash::AHashMap;

use super::library::{Library, ParsedFile, SetName};
use crate::{
    diagnostic::wording,
    disk::Dependencies,
    expression::{EvalError, Value},
    paths,
    workspace::{Input, config::Entry},
};

/// The rules of one file, and what they have looked at.
pub struct FileRules<'r, 'w> {
    pub input: &'r Input,
    library: &'r Library<'w>,
    /// The variable `file`.
    pub(super) file: Value<'static>,
    /// By their paths as rules wrote them, which spares most calls the library's locks.
    parsed: RefCell<AHashMap<String, &'r ParsedFile>>,
    touched: RefCell<Dependencies>,
    sets: RefCell<Vec<Arc<Dependencies>>>,
}

impl<'r, 'w> FileRules<'r, 'w> {
    pub(super) fn new(input: &'r Input, library: &'r Library<'w>) -> Self {
        let path = input.project.config.relative(&input.absolute);
        let folder = path.parent().unwrap_or("".as_ref());
        let facts = [
            ("path", paths::with_slashes(&path)),
            ("dir", paths::with_slashes(folder)),
            ("folder", folder.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            ("name", path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            ("stem", path.file_stem().unwrap_or_default().to_string_lossy().into_owned()),
        ];
        Self {
            input,
            library,
            file: Value::map_of(facts.map(|(name, fact)| (name.to_owned(), fact.into()))),
            parsed: RefCell::default(),
            touched: RefCell::default(),
            sets: RefCell::default(),
        }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &'r Entry> + use<'r> {
        let input = self.input;
        input.settings.entries.iter().map(|&entry| &input.project.config.entries[entry])
    }

    pub fn into_dependencies(self) -> Vec<Arc<Dependencies>> {
        let (mut all, touched) = (self.sets.into_inner(), self.touched.into_inner());
        all.extend((!touched.is_empty()).then(|| Arc::new(touched)));
        all
    }

    fn resolve(&self, written: &str) -> Result<Option<PathBuf>, EvalError> {
        let resolved = self.library.sandbox.resolve(written).map_err(EvalError::Invalid)?;
        self.touched.borrow_mut().extend(resolved.touched);
        Ok(resolved.file)
    }

    pub(super) fn is_file(&self, arguments: &[Value<'_>]) -> Result<Value<'r>, EvalError> {
        let [path] = texts(arguments)?;
        Ok(Value::Bool(self.resolve(path)?.is_some()))
    }

    pub(super) fn read(&self, arguments: &[Value<'_>]) -> Result<Value<'r>, EvalError> {
        let [written] = texts(arguments)?;
        if let Some(file) = self.parsed.borrow().get(written) {
            return Ok(file.value());
        }
        let missing =
            || EvalError::Invalid(format!("there is no file {}", wording::string(written)));
        let path = self.resolve(written)?.ok_or_else(missing)?;
        let file = self
            .library
            .file(&path)
            .as_ref()
            .map_err(|reason| EvalError::Invalid(reason.clone()))?;
        self.parsed.borrow_mut().insert(written.to_owned(), file);
        Ok(file.value())
    }

    pub(super) fn set(
        &self,
        arguments: &[Value<'_>],
        is_of_keys: bool,
    ) -> Result<Value<'r>, EvalError> {
        let [entry, pointer] = texts(arguments)?.map(str::to_owned);
        let set = self.library.set(&SetName { entry, pointer, is_of_keys });
        let mut known = self.sets.borrow_mut();
        if !known.iter().any(|known| Arc::ptr_eq(known, &set.dependencies)) {
            known.push(set.dependencies.clone());
        }
        set.values.clone().map_err(EvalError::Invalid)
    }
}

fn texts<'v, const COUNT: usize>(
    arguments: &'v [Value<'_>],
) -> Result<[&'v str; COUNT], EvalError> {
    let arguments: &[Value<'_>; COUNT] = arguments.try_into().map_err(|_| EvalError::NoOverload)?;
    if arguments.iter().any(|argument| argument.as_text().is_none()) {
        return Err(EvalError::NoOverload);
    }
    Ok(arguments.each_ref().map(|argument| argument.as_text().unwrap_or_default()))
}
