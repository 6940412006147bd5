//! The documents that the editor has open.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    protocol::{ContentChange, TextDocument, Unit},
    text::Text,
};
use crate::{
    choice::Choice,
    disk::{Disk, Texts},
    document::{Format, encoding::Decoder},
    network, paths,
};

/// One open document.
pub struct Buffer {
    /// As the editor spells it.
    pub uri: String,
    pub version: Option<i64>,
    pub text: Arc<str>,
}

/// By absolute path.
#[derive(Default)]
pub struct Buffers(BTreeMap<PathBuf, Buffer>);

impl Buffers {
    /// Gives its path, unless it is no file and in none of our languages.
    pub fn open(&mut self, document: TextDocument) -> Option<PathBuf> {
        let path = path_of(&document.uri).or_else(|| stand_in(&document))?;
        let text = document.text?.into();
        self.0.insert(path.clone(), Buffer { uri: document.uri, version: document.version, text });
        Some(path)
    }

    pub fn change(
        &mut self,
        document: &TextDocument,
        changes: Vec<ContentChange>,
        unit: Unit,
    ) -> Option<PathBuf> {
        let path = self.find(&document.uri)?.0.to_owned();
        let buffer = self.0.get_mut(&path)?;
        for ContentChange { range, text } in changes {
            buffer.text = match range {
                Some(range) => Text::new(&buffer.text, unit).with_change(range, &text),
                None => text.into(),
            };
        }
        buffer.version = document.version;
        Some(path)
    }

    pub fn close(&mut self, uri: &str) -> Option<PathBuf> {
        let path = self.find(uri)?.0.to_owned();
        self.0.remove(&path);
        Some(path)
    }

    pub fn find(&self, uri: &str) -> Option<(&Path, &Buffer)> {
        let found = match path_of(uri) {
            Some(path) => self.0.get_key_value(&path),
            None => self.0.iter().find(|(_, buffer)| buffer.uri == uri),
        };
        found.map(|(path, buffer)| (&**path, buffer))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&PathBuf, &Buffer)> {
        self.0.iter()
    }

    pub fn texts(&self) -> Texts {
        self.0.iter().map(|(path, buffer)| (path.clone(), buffer.text.clone())).collect()
    }

    /// The file that a diagnostic names, as the editor has it or would open it.
    pub fn named(&self, name: &str) -> Option<Buffer> {
        let path = path_named(name)?;
        if let Some(Buffer { uri, version, text }) = self.0.get(&path) {
            return Some(Buffer { uri: uri.clone(), version: *version, text: text.clone() });
        }
        let bytes = Disk::default().read(&path).ok()?;
        let decoder = Decoder::detect(&bytes, None);
        let text =
            decoder.decode(&bytes[decoder.mark..]).map_or_else(|bad| bad.text.into(), Arc::from);
        Some(Buffer { uri: paths::to_uri(&path), version: None, text })
    }
}

pub fn path_of(uri: &str) -> Option<PathBuf> {
    paths::from_uri(uri).map(|path| paths::absolute(&path))
}

/// The absolute path of the file that a diagnostic names, if that is on disk.
pub fn path_named(name: &str) -> Option<PathBuf> {
    (!name.is_empty() && !network::is_url(name)).then(|| paths::absolute(name.as_ref()))
}

/// A path in the working directory for a text that has no name yet, which tells its format.
fn stand_in(document: &TextDocument) -> Option<PathBuf> {
    let name = document
        .uri
        .strip_prefix("untitled:")?
        .replace(|character: char| !character.is_alphanumeric(), "-");
    let format = Format::named(document.language_id.as_deref()?)?;
    Some(paths::working_directory().join(format!("{name}.{}", format.name())))
}
