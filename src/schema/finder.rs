//! Finds and reads the file behind a URI.

use std::{
    io::ErrorKind,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use percent_encoding::percent_decode_str;

use super::{Address, Draft, SchemaFile, Settings, references};
use crate::{
    diagnostic::{Failure, wording},
    disk,
    document::{Format, Source},
    model,
    network::{self, Attempt, Download},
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
    /// Where it came from, if that is another URL.
    pub moved_to: Option<String>,
}

impl Finder<'_> {
    pub fn find(&self, address: &Address, named_by: NamedBy) -> Result<SchemaFile, NotLoaded> {
        if let Some(draft) = Draft::from_uri(&address.uri) {
            return Ok(SchemaFile::built_in(&address.uri, draft.meta_schema()));
        }
        if address.path().is_some() && self.is_named_only_by_the_web(&address.uri) {
            let reason = "a schema from the network may not refer to a local file";
            return Err(NotLoaded::Missing(vec![Attempt::new("nothing", reason)]));
        }
        if named_by == NamedBy::File
            && address.path().is_some_and(|path| self.is_on_another_share(&path))
        {
            let reason = "a file may not lead to another network share; name it with `--schema`";
            return Err(NotLoaded::Missing(vec![Attempt::new("nothing", reason)]));
        }
        let moves = self
            .loaded
            .iter()
            .filter_map(|file| Move::of(&file.uri, &file.moved_to, file.source.as_deref()?));
        let found = self.read_or_follow(&address.uri, named_by, moves)?;
        self.interpret(found, address).map_err(NotLoaded::Broken)
    }

    /// Windows gives the user's credentials to any host whose share is opened.
    fn is_on_another_share(&self, path: &Path) -> bool {
        let known = self.loaded.iter().filter_map(|file| file.path.as_deref());
        paths::share_of(path).is_some_and(|share| {
            known
                .chain([paths::working_directory()])
                .all(|other| paths::share_of(other) != Some(share))
        })
    }

    fn is_named_only_by_the_web(&self, uri: &str) -> bool {
        let is_remote = |file: &Arc<SchemaFile>| file.path.is_none() && file.source.is_some();
        let (remote, local): (Vec<_>, Vec<_>) = self.loaded.iter().cloned().partition(is_remote);
        !remote.is_empty() && !references::leads_to(&local, uri)
    }

    /// What is not beside the URL that was asked for may be beside the one that it moved to.
    fn read_or_follow<'m>(
        &self,
        uri: &str,
        named_by: NamedBy,
        mut moves: impl Iterator<Item = Move<'m>>,
    ) -> Result<Found, NotLoaded> {
        let missing = match self.read(uri, named_by) {
            Err(NotLoaded::Missing(attempts)) => NotLoaded::Missing(attempts),
            read => return read,
        };
        let Some(other) = moves.find_map(|moved| moved.follow(uri)) else { return Err(missing) };
        match self.read(&other, named_by) {
            Ok(found) => {
                Ok(Found { uri: uri.to_owned(), moved_to: found.moved_to.or(Some(other)), ..found })
            }
            Err(NotLoaded::Missing(_)) => Err(missing),
            Err(broken) => Err(broken),
        }
    }

    /// A file that another refers to may be asked for any of its definitions.
    pub fn interpret(&self, found: Found, address: &Address) -> Result<SchemaFile, Failure> {
        if !model::is_model(&found.source.name, found.source.root()) {
            let inherited = self.loaded.first().and_then(|file| file.dialect);
            return SchemaFile::of_schema(found, inherited, self.settings);
        }
        let import = |uri: &str| {
            self.read_or_follow(
                uri,
                NamedBy::File,
                Move::of(&found.uri, &found.moved_to, &found.source).into_iter(),
            )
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
                    return Ok(Found {
                        uri: uri.to_owned(),
                        path: Some(path),
                        source,
                        moved_to: None,
                    });
                }
                // Another copy must not stand in for one that is there.
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::FileTooLarge
                            | ErrorKind::PermissionDenied
                            | ErrorKind::InvalidData
                    ) =>
                {
                    return Err(NotLoaded::Broken(disk::unreadable(&name, &error).into()));
                }
                Err(error) => attempts.push(Attempt::new(name, wording::cause(&error))),
            }
        }
        if network::is_url(uri) {
            match self.settings.network.get(uri) {
                Ok(Download { source, moved_to }) => {
                    return Ok(Found { uri: uri.to_owned(), path: None, source, moved_to });
                }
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

/// A file that was asked for at one URL, and came from another.
struct Move<'a> {
    from: &'a str,
    to: &'a str,
    source: &'a Source,
}

impl<'a> Move<'a> {
    fn of(from: &'a str, to: &'a Option<String>, source: &'a Source) -> Option<Self> {
        Some(Self { from, to: to.as_deref()?, source })
    }

    /// Where a reference of this file leads from the new place, if it leads to `uri` from the old.
    fn follow(&self, uri: &str) -> Option<String> {
        let mut written =
            self.source.root().descendants().filter_map(|node| node.as_str()?.split('#').next());
        let reference =
            written.find(|written| paths::join_uri(self.from, written).as_deref() == Some(uri))?;
        paths::join_uri(self.to, reference).filter(|other| other != uri)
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
