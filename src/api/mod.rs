//! The public Rust API. Its types wrap the inner ones, so that those stay free to change.

mod comparison;
mod diagnostic;

use std::{fmt, sync::Arc};

pub use comparison::{Change, Comparison, Verdict};
pub use diagnostic::{Diagnostic, Error};

use crate::{
    canonical::{self, LoadedSchema},
    diagnostic::{Finding, Locator},
    document::{self, Document, Format, Source},
    emit::{self, Comments, Layout},
    jobs::instance::Instance,
    schema::{Address, Settings},
    stack,
    validate::SchemaStore,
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
        loaded.map(Schema).map_err(|failure| Error::new(failure.0.clone()))
    }

    /// Loads a schema or model from JSON text. Its references are relative to the working directory.
    pub fn parse(&self, text: &str) -> Result<Schema, Error> {
        let load = || {
            SchemaStore::new(self.settings.clone()).load_source(
                Source::parse(UNNAMED, text.as_bytes(), Format::Json)?,
                &self.address(UNNAMED),
            )
        };
        stack::on_large(load)
            .map(|schema| Schema(Arc::new(LoadedSchema::new(schema))))
            .map_err(|failure| Error::new(failure.0))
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
        let errors = with_document(json, |document| {
            let settings = canonical::Settings::default();
            Ok(Instance::new(document, &self.0, "".as_ref()).errors(&settings))
        });
        located(json, errors.unwrap_or_else(|errors| errors)).into_iter().map(Diagnostic).collect()
    }

    /// A JSON text in the `expanded` layout, with canonical values.
    ///
    /// It is an error if the text is broken, or if a value cannot be made canonical without a
    /// guess or a loss. Other errors are left for [`Schema::check`].
    pub fn format(&self, json: &str) -> Result<String, Error> {
        let formatted = with_document(json, |document| {
            let instance = Instance::new(document, &self.0, "".as_ref());
            let (canonical, mut out) =
                (instance.canonical(&canonical::Settings::default()), String::new());
            emit::json::write(
                canonical.document.as_ref().unwrap_or(document).root(),
                &Layout::default(),
                &Comments::default(),
                &mut out,
            );
            if canonical.errors.is_empty() { Ok(out) } else { Err(canonical.errors) }
        });
        formatted.map_err(|errors| Error::new(located(json, errors)))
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
        Comparison::new(stack::on_large(|| {
            crate::compare::Comparison::of(&self.0.schema, &new.0.schema)
        }))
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

/// Does `work` on a text that is sound JSON.
fn with_document<T>(
    json: &str,
    work: impl FnOnce(&Document<'_>) -> Result<T, Vec<Finding>>,
) -> Result<T, Vec<Finding>> {
    stack::on_large(|| {
        let document = document::read(json, Format::Json).map_err(|finding| vec![*finding])?;
        if document.has_repeated_keys() {
            Err(document.repeated_key_findings())
        } else {
            work(&document)
        }
    })
}

fn located(json: &str, findings: Vec<Finding>) -> Vec<crate::diagnostic::Diagnostic> {
    let locator = Locator::new(UNNAMED, json);
    findings.into_iter().map(|finding| locator.locate(finding)).collect()
}
