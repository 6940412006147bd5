//! A model file, and all the files that it imports.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::{
    diagnostic::{Code, Diagnostic, Failure, Finding, wording},
    document::{Format, Kind, Node, Source},
};

pub const FILE_KEYS: &[&str] =
    &["jsonmodel", "$schema", "description", "imports", "root", "nullable", "types", "models"];

/// Reads the file at a URI. A reason that names no file is put at the import.
pub type Loader<'a> = dyn Fn(&str) -> Result<Arc<Source>, Failure> + 'a;

/// One parsed model file.
pub struct File {
    pub uri: String,
    pub source: Arc<Source>,
    /// For each alias, its file, unless that could not be read.
    pub imports: IndexMap<String, Option<usize>>,
}

/// A model file, and all the files that it imports, directly or not.
pub struct Library {
    /// The file that was asked for is the first.
    pub files: Vec<File>,
    /// The index of a file that is only a type, which was asked for in the terms of the first.
    pub fragment: Option<usize>,
}

impl File {
    fn new(uri: String, source: Arc<Source>) -> Self {
        Self { uri, source, imports: IndexMap::new() }
    }

    /// The absolute URI of a path or reference that is written in this file.
    pub fn resolve(&self, written: &str) -> Option<String> {
        // As a URI, `C:/a` would have the scheme `c`.
        let is_on_drive = cfg!(windows) && crate::paths::starts_with_drive(written);
        let written = &if is_on_drive {
            format!("/{}", written.replace('\\', "/"))
        } else {
            written.to_owned()
        };
        let resolve = |reference: &str| crate::paths::join_uri(&self.uri, reference);
        let escaped = || {
            percent_encoding::utf8_percent_encode(written, crate::paths::URI_ESCAPED)
                .to_string()
                .replace("%23", "#")
        };
        resolve(written).or_else(|| resolve(&escaped()))
    }
}

impl Library {
    pub fn load(uri: &str, source: Arc<Source>, load: &Loader<'_>) -> (Self, Vec<Diagnostic>) {
        let (mut files, mut errors) = (vec![File::new(uri.to_owned(), source)], Vec::new());
        let mut done = 0;
        while let Some(source) = files.get(done).map(|file| file.source.clone()) {
            errors.extend(
                outline_errors(source.root())
                    .into_iter()
                    .map(|finding| source.locator().locate(finding)),
            );
            for import in source.root().get("imports").into_iter().flat_map(Node::members) {
                let uri = files[done].resolve(import.value.text()).unwrap_or_default();
                let known = files.iter().position(|file| file.uri == uri);
                let found = known.or_else(|| match import.value.as_str().map(|_| load(&uri))? {
                    Ok(imported) => {
                        files.push(File::new(uri, imported));
                        Some(files.len() - 1)
                    }
                    Err(Failure(reasons)) => {
                        let place = |reason: Diagnostic| match reason.file.is_empty() {
                            true => source.locator().relocate(
                                Diagnostic { code: Code::BadModel, ..reason },
                                import.value.span(),
                            ),
                            false => reason,
                        };
                        errors.extend(reasons.into_iter().map(place));
                        None
                    }
                });
                files[done].imports.insert(import.name().to_owned(), found);
            }
            done += 1;
        }
        (Self { files, fragment: None }, errors)
    }

    /// Gives the type in `FILE#list<Order>` a text of its own, in which its mistakes are shown.
    pub fn add_fragment(&mut self, written: &str) {
        let first = &self.files[0];
        let name = format!("{}#{written}", first.source.name);
        let text = serde_json::Value::from(written).to_string();
        if let Ok(source) = Source::parse(&name, text.as_bytes(), Format::Json) {
            self.fragment = Some(self.files.len());
            self.files.push(File::new(self.files[0].uri.clone(), source));
        }
    }
}

/// The errors in a file's top level.
fn outline_errors(root: Node<'_>) -> Vec<Finding> {
    let error =
        |node: Node<'_>, message: String| Finding::new(Code::BadModel, node.span(), message);
    let mut errors = Vec::new();
    if root.get("jsonmodel").is_none() {
        errors.push(
            error(root, "a model file must name its version".to_owned())
                .help("add `\"jsonmodel\": 1`"),
        );
    }
    for member in root.members() {
        let (name, value) = (member.name(), member.value);
        let (fits, wanted) = match name {
            "jsonmodel" => {
                (value.as_number() == Some("1"), "1, the only version that this release reads")
            }
            "$schema" | "description" | "root" => (value.kind() == Kind::String, "a string"),
            "nullable" => (value.kind() == Kind::Boolean, "true or false"),
            "imports" => (
                value.kind() == Kind::Object
                    && value.members().all(|m| m.value.kind() == Kind::String),
                "an object of paths",
            ),
            "types" | "models" => (value.kind() == Kind::Object, "an object of definitions"),
            _ => {
                errors.push(
                    error(member.key, format!("unknown key {}", wording::name(name)))
                        .help(wording::suggest(name, FILE_KEYS)),
                );
                continue;
            }
        };
        if !fits {
            errors.push(error(
                value,
                format!("`{name}` must be {wanted}, not {}", value.described()),
            ));
        }
    }
    errors
}
