//! Where a user says that a schema is: `FILE|URL[#fragment]`.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use super::Draft;
use crate::paths;

/// A schema, or a part of one, as a user names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    /// Without the fragment. A path is a `file:` URI.
    pub uri: String,
    pub fragment: String,
    /// The role in which a model is read.
    pub role: Option<String>,
}

impl Address {
    /// A path in `written` is relative to `folder`.
    pub fn parse(written: &str, folder: &Path) -> Self {
        if has_scheme(written) {
            let (uri, fragment) = written.split_once('#').unwrap_or((written, ""));
            let uri = referencing::uri::from_str(uri).map_or(uri.to_owned(), |uri| uri.to_string());
            return Self { uri, fragment: fragment.to_owned(), role: None };
        }
        // A `#` may be part of a name, so what exists on disk decides where the fragment starts.
        let mut splits =
            written.match_indices('#').map(|(at, _)| (&written[..at], &written[at + 1..]));
        let (path, fragment) = match written.rsplit_once('#') {
            Some(last) if !folder.join(written).exists() => {
                splits.find(|(path, _)| folder.join(path).is_file()).unwrap_or(last)
            }
            _ => (written, ""),
        };
        Self { fragment: fragment.to_owned(), ..Self::of_file(&folder.join(path)) }
    }

    pub fn of_file(path: &Path) -> Self {
        Self { uri: paths::to_uri(&paths::absolute(path)), fragment: String::new(), role: None }
    }

    /// What a reference in this file leads to.
    pub fn joined(&self, reference: &str) -> Option<Self> {
        Some(Self::parse(&paths::join_uri(&self.uri, reference)?, "".as_ref()))
    }

    pub fn in_role(self, role: Option<&str>) -> Self {
        Self { role: role.map(str::to_owned).or(self.role), ..self }
    }

    pub fn path(&self) -> Option<PathBuf> {
        paths::from_uri(&self.uri)
    }

    /// The draft whose meta-schema this is.
    pub fn meta_schema(&self) -> Option<Draft> {
        Draft::from_uri(&self.uri).filter(|_| self.fragment.is_empty())
    }
}

/// As a user would write it here.
impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            Some(path) => out.write_str(&paths::shown(&path))?,
            None => out.write_str(&self.uri)?,
        }
        if !self.fragment.is_empty() {
            write!(out, "#{}", self.fragment)?;
        }
        match &self.role {
            Some(role) => write!(out, " in the role {role}"),
            None => Ok(()),
        }
    }
}

/// Whether a file's name says that it describes data, rather than holds it.
pub fn is_named_like_a_schema(path: &Path) -> bool {
    let last = path.file_stem().and_then(|stem| stem.to_str()?.rsplit('.').next());
    last.is_some_and(|last| ["model", "schema", "jsonschema"].contains(&last))
}

/// A drive letter, as in `C:\schemas`, is no scheme.
fn has_scheme(written: &str) -> bool {
    written.split_once(':').is_some_and(|(scheme, rest)| {
        scheme.len() > 1
            && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
            && (rest.starts_with("//") || scheme == "urn")
    })
}
