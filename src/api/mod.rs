//! The public Rust API. Its types wrap the inner ones, so that those stay free to change.

mod comparison;
mod diagnostic;

use std::{fmt, sync::Arc};

pub use comparison::{Change, Comparison, Verdict};
pub use diagnostic::{Diagnostic, Error};

use crate::{
    analysis::{Analysis, Binding, Chunk, Request, SchemaStore, Task, analyze},
    canonical::{self, LoadedSchema},
    compare,
    diagnostic::{Code, Levels},
    document::{Format, Source},
    emit::{self, Comments, Layout, LayoutChoices},
    schema::{Address, Settings},
    stack,
};

/// The name of a text that came from no file.
const UNNAMED: &str = "<text>";

/// Loads schemas and models with other than the default settings.
///
/// ```
/// let loader = jsonmodel::Loader::new().format("shout", |text| text.ends_with('!'));
/// let schema = loader.parse(r#"{"format": "shout"}"#)?;
/// assert!(schema.check(r#""hey!""#).is_empty());
/// assert_eq!(schema.check(r#""hey""#)[0].code(), "bad-format");
/// # Ok::<(), jsonmodel::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Loader {
    settings: Settings,
    role: Option<String>,
}

impl Loader {
    /// A loader with the defaults of the command line. It reads no `jsonmodel.toml`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads models in this role.
    pub fn role(self, role: impl Into<String>) -> Self {
        Self { role: Some(role.into()), ..self }
    }

    /// Never uses the network; cached schemas still count.
    pub fn offline(mut self) -> Self {
        self.settings.network.is_offline = true;
        self
    }

    /// Registers a `format`, which holds for the strings that `accepts`.
    pub fn format(
        mut self,
        name: impl Into<String>,
        accepts: impl Fn(&str) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.settings.formats.insert(name.into(), Arc::new(accepts));
        self
    }

    /// Loads a schema or model from `FILE` or `URL`, with an optional `#fragment`.
    pub fn load(&self, address: &str) -> Result<Schema, Error> {
        let loaded =
            stack::on_large(|| SchemaStore::new(self.settings.clone()).get(&self.address(address)));
        loaded.schema.clone().map(Schema).map_err(|failure| Error::new(failure.0))
    }

    /// Loads a schema or model from JSON text. Its references are relative to the working directory.
    pub fn parse(&self, text: &str) -> Result<Schema, Error> {
        let load = || {
            let source = Source::parse(UNNAMED, text.as_bytes(), Format::Json)?;
            SchemaStore::new(self.settings.clone())
                .load_source(source, &self.address(UNNAMED))
                .schema
        };
        stack::on_large(load).map(Schema).map_err(|failure| Error::new(failure.0))
    }

    fn address(&self, written: &str) -> Address {
        Address::parse(written, "".as_ref()).in_role(self.role.as_deref())
    }
}

/// A compiled JSON Schema or model. It is cheap to clone, and can be shared between threads.
#[derive(Clone)]
pub struct Schema(Arc<LoadedSchema>);

impl Schema {
    /// As [`Loader::load`], with the default settings.
    pub fn load(address: &str) -> Result<Self, Error> {
        Loader::new().load(address)
    }

    /// As [`Loader::parse`], with the default settings.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Loader::new().parse(text)
    }

    /// All that is wrong with a JSON text, its syntax included, in order. Empty if it is valid.
    pub fn check(&self, json: &str) -> Vec<Diagnostic> {
        let mut found = self.analyze(json, Task::Check, |_| {});
        found.retain(|found| !matches!(found.code, Code::SimilarKey | Code::Deprecated));
        found.into_iter().map(Diagnostic).collect()
    }

    /// A JSON text in the `expanded` layout, with canonical values.
    ///
    /// It is an error if the text is broken, or if a value cannot be made canonical without a
    /// guess or a loss. Other errors are left for [`Schema::check`].
    pub fn format(&self, json: &str) -> Result<String, Error> {
        let mut text = String::new();
        let errors = self.analyze(json, Task::Format, |analysis| {
            emit::json::write(analysis.root(), &Layout::default(), &Comments::default(), &mut text);
        });
        if errors.is_empty() { Ok(text) } else { Err(Error::new(errors)) }
    }

    fn analyze(
        &self,
        json: &str,
        task: Task,
        mut visit: impl FnMut(&Analysis<'_>),
    ) -> Vec<crate::diagnostic::Diagnostic> {
        let chunk = Chunk::new(UNNAMED, "".as_ref(), json, Format::Json);
        let request = Request {
            task,
            values: canonical::Settings::default(),
            layout: LayoutChoices::default(),
            levels: &Levels::default(),
        };
        let summary = stack::on_large(|| {
            analyze(&chunk, &mut Binding::Schema(self.0.clone()), &request, |analysis| {
                if let Ok(analysis) = analysis {
                    visit(analysis);
                }
            })
        });
        let mut found: Vec<_> = chunk.locate(summary.findings).collect();
        found.sort_by(|a, b| a.order().cmp(&b.order()));
        for diagnostic in &mut found {
            diagnostic.help = diagnostic.advice().map(String::from);
        }
        found
    }

    /// What changed from this schema to `new`, and whether it breaks.
    ///
    /// ```
    /// use jsonmodel::{Schema, Verdict};
    ///
    /// let old = Schema::parse(r#"{"enum": ["s", "xl"]}"#)?;
    /// let comparison = old.compare(&Schema::parse(r#"{"enum": ["s"]}"#)?);
    /// assert_eq!(comparison.backward(), Verdict::Breaking { witness: r#""xl""#.to_owned() });
    /// assert_eq!(comparison.forward(), Verdict::Compatible);
    /// assert_eq!(comparison.changes()[0].kind(), "enum-value-removed");
    /// # Ok::<(), jsonmodel::Error>(())
    /// ```
    pub fn compare(&self, new: &Self) -> Comparison {
        Comparison::new(stack::on_large(|| compare::Comparison::of(&self.0.schema, &new.0.schema)))
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Schema").field(&self.0.schema.files()[0].uri).finish()
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Loader").field("role", &self.role).finish_non_exhaustive()
    }
}
