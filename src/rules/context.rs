//! Evaluates the expressions of a config: with its variables, and its functions on files.

use std::{cell::RefCell, path::PathBuf, sync::Arc};

use ahash::AHashMap;
use elsa::sync::FrozenMap;

use super::library::{Book, Library, SetName};
use crate::{
    diagnostic::{Code, Finding, Recurrence, wording},
    disk::Dependencies,
    document::{Node, pointer::Step},
    expression::{EvalError, Scope, Value, Viewer},
    paths,
    workspace::{
        Input, Project, Workspace,
        config::{Entry, Formula, Selected},
    },
};

/// The slot of `pointer` among the variables.
const POINTER: usize = 2;

/// The rules of all configs, for one run.
pub struct Rules<'w> {
    workspace: &'w Workspace,
    deleted: &'w [PathBuf],
    /// By the paths of their configs.
    libraries: FrozenMap<Option<PathBuf>, Box<Library<'w>>>,
}

impl<'w> Rules<'w> {
    /// `deleted` are files that are known to have gone, on which a set then depends too.
    pub fn new(workspace: &'w Workspace, deleted: &'w [PathBuf]) -> Self {
        Self { workspace, deleted, libraries: FrozenMap::new() }
    }

    pub fn for_file<'r>(&'r self, input: &'r Input) -> FileRules<'r, 'w> {
        let path = input.project.config.relative(&input.absolute);
        let folder = path.parent().unwrap_or("".as_ref());
        let facts = [
            ("path", paths::with_slashes(&path)),
            ("dir", paths::with_slashes(folder)),
            ("folder", folder.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            ("name", path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            ("stem", path.file_stem().unwrap_or_default().to_string_lossy().into_owned()),
        ];
        FileRules {
            input,
            library: self.library(&input.project),
            file: Value::map_of(facts.map(|(name, fact)| (name.to_owned(), fact.into()))),
            books: RefCell::default(),
            touched: RefCell::default(),
            sets: RefCell::default(),
        }
    }

    /// "`values('sites', '/id')`" for each set of a project that turned out to hold nothing.
    pub fn empty_sets(&self, project: &Arc<Project>) -> Vec<String> {
        let call = |name: SetName| {
            format!(
                "`{}('{}', '{}')`",
                if name.is_of_keys { "keys" } else { "values" },
                name.entry,
                name.pointer
            )
        };
        self.library(project).empty_sets().into_iter().map(call).collect()
    }

    fn library(&self, project: &Arc<Project>) -> &Library<'w> {
        let (key, new) = (&project.config.path, || {
            Box::new(Library::new(self.workspace, project.clone(), self.deleted))
        });
        self.libraries.get(key).unwrap_or_else(|| self.libraries.insert(key.clone(), new()))
    }
}

/// The rules of one file, and what they have looked at.
pub struct FileRules<'r, 'w> {
    pub input: &'r Input,
    library: &'r Library<'w>,
    file: Value<'static>,
    /// By their paths as rules wrote them, which spares most calls the library's locks.
    books: RefCell<AHashMap<String, &'r Book>>,
    touched: RefCell<Dependencies>,
    sets: RefCell<Vec<Arc<Dependencies>>>,
}

impl<'r, 'w> FileRules<'r, 'w> {
    pub(super) fn entries(&self) -> impl Iterator<Item = &'r Entry> + use<'r> {
        let input = self.input;
        input.settings.entries.iter().map(|&entry| &input.project.config.entries[entry])
    }

    /// `viewer` must be for this document alone.
    pub fn context<'a>(&'a self, root: Node<'a>, viewer: &'a Viewer) -> Context<'a, 'r, 'w> {
        Context { rules: self, root, viewer }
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

    fn is_file(&self, arguments: &[Value<'_>]) -> Result<Value<'r>, EvalError> {
        let [path] = texts(arguments)?;
        Ok(Value::Bool(self.resolve(path)?.is_some()))
    }

    fn read(&self, arguments: &[Value<'_>]) -> Result<Value<'r>, EvalError> {
        let [written] = texts(arguments)?;
        if let Some(book) = self.books.borrow().get(written) {
            return Ok(book.value());
        }
        let missing =
            || EvalError::Invalid(format!("there is no file {}", wording::string(written)));
        let path = self.resolve(written)?.ok_or_else(missing)?;
        let book = self
            .library
            .book(&path)
            .as_ref()
            .map_err(|reason| EvalError::Invalid(reason.clone()))?;
        self.books.borrow_mut().insert(written.to_owned(), book);
        Ok(book.value())
    }

    fn set(&self, arguments: &[Value<'_>], is_of_keys: bool) -> Result<Value<'r>, EvalError> {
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

/// Evaluates expressions on one document.
pub struct Context<'a, 'r, 'w> {
    pub(super) rules: &'a FileRules<'r, 'w>,
    pub root: Node<'a>,
    viewer: &'a Viewer,
}

impl<'a> Context<'a, '_, '_> {
    pub fn value_of(&self, node: Node<'a>) -> Value<'a> {
        self.viewer.view(node, None).into()
    }

    pub fn evaluate(
        &self,
        formula: &'a Formula,
        at: Selected<'_, 'a>,
    ) -> Result<Value<'a>, EvalError> {
        let key = |step: &Step<'a>| match *step {
            Step::Key(key) => Value::from(key.text()),
            Step::Index(index) => Value::from(index as i64),
        };
        let pointer = if formula.expression.uses(POINTER) {
            at.steps.iter().map(key).collect::<Vec<_>>().into()
        } else {
            Value::Null
        };
        let rules = self.rules;
        let scope = Scope {
            variables: &[
                self.value_of(at.node),
                at.steps.last().map_or(Value::Null, key),
                pointer,
                self.value_of(self.root),
                rules.file.clone(),
            ],
            functions: &[
                &|arguments| rules.is_file(arguments),
                &|arguments| rules.read(arguments),
                &|arguments| rules.set(arguments, false),
                &|arguments| rules.set(arguments, true),
            ],
        };
        formula.expression.evaluate(scope, Some((&formula.limiter, at.node)))
    }

    /// A condition that is absent holds.
    pub fn holds(
        &self,
        condition: Option<&'a Formula>,
        at: Selected<'_, 'a>,
    ) -> Result<bool, EvalError> {
        condition.map_or(Ok(true), |formula| self.evaluate(formula, at)?.as_bool())
    }

    /// A finding at a selected value, which says where its rule stands.
    pub fn finding(
        &self,
        code: Code,
        formula: &Formula,
        at: Selected<'_, '_>,
        message: String,
    ) -> Finding {
        let mut finding = Finding::new(code, at.node.span(), message).pointer(at.pointer());
        finding.notes.extend(
            self.rules
                .input
                .project
                .config
                .place(formula.span)
                .map(|place| format!("rule: {place}")),
        );
        finding
    }

    /// Says why an expression has no value.
    pub fn failure(&self, formula: &Formula, at: Selected<'_, '_>, error: &EvalError) -> Finding {
        let source = wording::shorten(&formula.source, 200);
        let recurrence = match error {
            EvalError::OverBudget => Recurrence::Cause,
            EvalError::GivenUp => Recurrence::Consequence,
            _ => {
                let finding = self.finding(
                    Code::FailedRule,
                    formula,
                    at,
                    format!("the rule `{source}` cannot be evaluated"),
                );
                return finding.help(wording::shorten(&error.to_string(), 200));
            }
        };
        let message = format!("the rule `{source}` takes more than the limit of 10,000,000 steps");
        Finding {
            recurrence,
            ..self.finding(Code::Limit, formula, at, message).help("avoid loops inside loops")
        }
    }
}
