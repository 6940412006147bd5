//! Paths as users see them, as the tool compares them, and as `file:` URIs.

use std::{
    borrow::Cow,
    ffi::OsStr,
    path::{Component, Path, PathBuf},
    sync::LazyLock,
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

/// What is escaped in a URI's path or fragment.
pub const URI_ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~')
    .remove(b':')
    .remove(b'$');

pub fn working_directory() -> &'static Path {
    static DIRECTORY: LazyLock<PathBuf> =
        LazyLock::new(|| std::env::current_dir().unwrap_or_default());
    &DIRECTORY
}

/// The path from the root, without `.` and `..`.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in working_directory().join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                // After a link, `..` is the parent of where the link leads.
                if clean.is_symlink() {
                    clean = clean.canonicalize().unwrap_or(clean);
                }
                clean.pop();
            }
            _ => clean.push(component),
        }
    }
    clean
}

/// As `Path::join`, without growing the result twice. A walk does this for every file.
pub fn inside(folder: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
    path.push(folder);
    path.push(name);
    path
}

/// The way from the folder `base` to `path`. Both are absolute.
pub fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

/// An absolute path as reports name it: from the working directory if it is near, with `/`.
pub fn shown(path: &Path) -> String {
    let near = relative(path, working_directory());
    let is_near = near.components().count() < path.components().count();
    let text = with_slashes(if is_near { &near } else { path });
    if text.is_empty() { ".".to_owned() } else { text }
}

/// A path as the user wrote it or a walk found it, without a leading `./`.
pub fn as_given(path: &Path) -> Cow<'_, str> {
    let mut path = path;
    if path.as_os_str().as_encoded_bytes().starts_with(b".") {
        path =
            path.strip_prefix(".").ok().filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path);
    }
    if cfg!(windows) {
        return with_slashes(path).into();
    }
    // `to_str` is far quicker.
    path.to_str().map_or_else(|| path.to_string_lossy(), Cow::Borrowed)
}

/// The deepest folder that holds all that these files, folders or globs name.
pub fn common_folder(arguments: &[PathBuf]) -> PathBuf {
    let folder_of = |argument: &PathBuf| {
        absolute(argument)
            .ancestors()
            .find(|part| part.is_dir())
            .map(Path::to_owned)
            .unwrap_or_default()
    };
    let shared = |a: PathBuf, b: PathBuf| {
        a.components()
            .zip(b.components())
            .take_while(|(a, b)| a == b)
            .map(|(part, _)| part)
            .collect()
    };
    arguments.iter().map(folder_of).reduce(shared).unwrap_or_default()
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn to_uri(path: &Path) -> String {
    let text = with_slashes(path);
    let root = if text.starts_with('/') { "" } else { "/" };
    format!("file://{root}{}", percent_encode(text.as_bytes(), URI_ESCAPED))
}

/// The URI that `reference` names when it is written in the file at `base`.
pub fn join_uri(base: &str, reference: &str) -> Option<String> {
    let base = referencing::uri::from_str(base).ok()?;
    Some(referencing::uri::resolve_against(&base.borrow(), reference).ok()?.to_string())
}

pub fn from_uri(uri: &str) -> Option<PathBuf> {
    let path = percent_decode_str(uri.strip_prefix("file://")?).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    Some(PathBuf::from(if has_drive { &path[1..] } else { &path }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_names_survive_a_uri() {
        let path = absolute(Path::new("my set #2 100%/[é].json"));
        assert_eq!(from_uri(&to_uri(&path)), Some(path));
    }

    #[test]
    fn near_paths_are_shown_from_the_working_directory() {
        assert_eq!(shown(&absolute(Path::new("./a/../b/c.json"))), "b/c.json");
    }
}
