//! Finds and reads the file behind a URI.

use std::{
    io,
    path::{Component, PathBuf},
    sync::Arc,
};

use percent_encoding::percent_decode_str;

use super::{Address, Draft, SchemaFile, Settings, references};
use crate::{
    diagnostic::{Failure, wording},
    disk,
    document::{Format, Source},
    model,
    network::{self, Attempt},
    paths,
};

/// Why there is no file for a URI.
pub enum NotLoaded {
    /// Nothing is there.
    Missing(Vec<Attempt>),
    /// Something is there, but it cannot be read.
    Broken(Failure),
}

impl NotLoaded {
    pub fn into_failure(self, uri: &str) -> Failure {
        match self {
            Self::Missing(attempts) => references::missing(uri, &attempts).into(),
            Self::Broken(failure) => failure,
        }
    }
}

/// Who wrote a URI. Only what a user names may be a pipe: a file must not make the tool wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NamedBy {
    User,
    File,
}

pub struct Finder<'a> {
    pub settings: &'a Settings,
    /// The files of this schema that are already read.
    pub loaded: &'a [Arc<SchemaFile>],
}

/// A file that has been read, and is not yet known to be a schema or a model.
pub struct Found {
    pub uri: String,
    /// Absent unless it came from disk.
    pub path: Option<PathBuf>,
    pub source: Arc<Source>,
}

impl Finder<'_> {
    pub fn find(&self, address: &Address, named_by: NamedBy) -> Result<SchemaFile, NotLoaded> {
        match Draft::from_uri(&address.uri) {
            Some(draft) => Ok(SchemaFile::built_in(&address.uri, draft.meta_schema())),
            None => self
                .interpret(self.read(&address.uri, named_by)?, address)
                .map_err(NotLoaded::Broken),
        }
    }

    /// A file that another refers to may be asked for any of its definitions.
    pub fn interpret(&self, found: Found, address: &Address) -> Result<SchemaFile, Failure> {
        if !model::is_model(&found.source.name, found.source.root()) {
            return SchemaFile::of_schema(found);
        }
        let import = |uri: &str| {
            self.read(uri, NamedBy::File)
                .map(|found| found.source)
                .map_err(|error| error.into_failure(uri))
        };
        let role = address.role.as_deref().unwrap_or(model::DEFAULT_ROLE);
        let compiled =
            model::compile(&found.uri, found.source.clone(), &address.fragment, role, &import);
        Ok(SchemaFile::of_model(&found, compiled, !self.loaded.is_empty()))
    }

    pub fn read(&self, uri: &str, named_by: NamedBy) -> Result<Found, NotLoaded> {
        let disk = &self.settings.disk;
        let mut attempts = Vec::new();
        for path in self.candidates(uri) {
            let name = disk.name_of(&path);
            let bytes = match named_by {
                NamedBy::User => disk.read_file_or_pipe(&path),
                NamedBy::File => disk.read(&path),
            };
            match bytes {
                Ok(bytes) => {
                    if !uri.starts_with("file:") {
                        log::info!("{uri}: found at {name}");
                    }
                    let source =
                        self.parse(&name, &bytes, Format::of(&path)).map_err(NotLoaded::Broken)?;
                    return Ok(Found { uri: uri.to_owned(), path: Some(path), source });
                }
                Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                    return Err(NotLoaded::Broken(disk::unreadable(&name, &error).into()));
                }
                Err(error) => attempts.push(Attempt::new(name, wording::cause(&error))),
            }
        }
        if network::is_url(uri) {
            match self.settings.network.get(uri) {
                Ok(source) => return Ok(Found { uri: uri.to_owned(), path: None, source }),
                Err(more) => attempts.extend(more),
            }
        }
        Err(NotLoaded::Missing(attempts))
    }

    /// The places on disk where the URI may be, best first.
    pub fn candidates(&self, uri: &str) -> Vec<PathBuf> {
        if let Some(path) = paths::from_uri(uri) {
            return vec![path];
        }
        let mapped = self.settings.resolve.iter().filter_map(|(prefix, folder)| {
            let rest = decoded(uri.strip_prefix(prefix)?.trim_start_matches('/'));
            // An escaped `..` must not lead out of the folder.
            rest.components().all(|part| matches!(part, Component::Normal(_))).then_some(())?;
            Some(if rest.as_os_str().is_empty() { folder.clone() } else { folder.join(rest) })
        });
        let implied = self.loaded.iter().filter_map(|file| implied_by(file, uri));
        let mut candidates = Vec::new();
        for path in mapped.chain(implied).map(|path| paths::absolute(&path)) {
            // An `$id` often leaves out the extension that its file has.
            let extended =
                Format::from_extension(&path).is_none().then(|| path.with_added_extension("json"));
            for path in [path].into_iter().chain(extended) {
                if !candidates.contains(&path) {
                    candidates.push(path);
                }
            }
        }
        candidates
    }

    fn parse(&self, name: &str, bytes: &[u8], format: Format) -> Result<Arc<Source>, Failure> {
        let source = Source::parse(name, bytes, format)?;
        if !self.settings.allows_repeated_keys {
            source.fail_on(source.document.repeated_key_findings())?;
        }
        Ok(source)
    }
}

/// Where `uri` is on disk, if the site in a local file's `$id` is laid out like its folders.
fn implied_by(file: &SchemaFile, uri: &str) -> Option<PathBuf> {
    let (folder, id) = (file.path.as_ref()?.parent()?, file.id()?);
    let ((site, own_path), (other_site, path)) = (split_site(&id)?, split_site(uri)?);
    let way = paths::relative(&decoded(path), decoded(&format!("{own_path}_")).parent()?);
    (site == other_site).then(|| folder.join(way))
}

fn split_site(url: &str) -> Option<(&str, &str)> {
    let rest = url.split_once("://")?.1;
    Some(rest.split_at(rest.find('/')?))
}

fn decoded(path: &str) -> PathBuf {
    PathBuf::from(percent_decode_str(path).decode_utf8_lossy().as_ref())
}
