//! Paths as users see them, as the tool compares them, and as `file:` URIs.

use std::{
    borrow::Cow,
    ffi::OsStr,
    io,
    path::{Component, Path, PathBuf, Prefix},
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

/// Without links, so that it can be compared with a [`real`] path.
pub fn working_directory() -> &'static Path {
    static DIRECTORY: LazyLock<PathBuf> = LazyLock::new(|| {
        let given = std::env::current_dir().unwrap_or_default();
        // Windows gives it as it was typed: in any case, with short names, through junctions.
        if cfg!(windows) { real(&given).unwrap_or(given) } else { given }
    });
    &DIRECTORY
}

/// The path from the root, without links. `canonicalize` alone starts it with `\\?\` on Windows,
/// which equals no other spelling, and which neither users nor git expect.
pub fn real(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().map(with_plain_prefix)
}

/// As [`real`], but a path in `folder` keeps the links that lead to that, as a walk of it does.
pub fn real_within(path: &Path, folder: &Path) -> io::Result<PathBuf> {
    let path = real(path)?;
    Ok(path.strip_prefix(real(folder)?).map(|inside| folder.join(inside)).unwrap_or(path))
}

fn with_plain_prefix(path: PathBuf) -> PathBuf {
    let mut components = path.components();
    if let Some(Component::Prefix(prefix)) = components.next()
        && let Some(mut plain) = plain_prefix(prefix.kind())
    {
        plain.extend(components);
        return plain;
    }
    path
}

/// One spelling for each drive and share. A long path needs no other: `std` adds `\\?\` itself.
fn plain_prefix(prefix: Prefix<'_>) -> Option<PathBuf> {
    match prefix {
        Prefix::Disk(letter) | Prefix::VerbatimDisk(letter) => {
            Some(format!("{}:", char::from(letter.to_ascii_uppercase())).into())
        }
        Prefix::UNC(server, share) | Prefix::VerbatimUNC(server, share) => {
            Some(format!(r"\\{}\{}", server.to_str()?, share.to_str()?).into())
        }
        Prefix::Verbatim(_) | Prefix::DeviceNS(_) => None,
    }
}

/// The path from the root, without `.` and `..`.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in working_directory().join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                // After a link, `..` is the parent of where the link leads, except on Windows.
                if !cfg!(windows) && clean.is_symlink() {
                    clean = real(&clean).unwrap_or(clean);
                }
                clean.pop();
            }
            _ => clean.push(component),
        }
    }
    with_plain_prefix(clean)
}

/// As `Path::join`, without growing the result twice. A walk does this for every file.
pub fn inside(folder: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + 1 + name.len());
    path.push(folder);
    path.push(name);
    path
}

/// As `Path::strip_prefix` for [`absolute`] paths, whose text can mostly be compared instead.
pub fn below<'p>(path: &'p Path, folder: &Path) -> Option<&'p Path> {
    let by_text = || {
        let folder = folder.to_str().filter(|folder| !folder.is_empty())?;
        path.to_str()?.strip_prefix(folder)?.strip_prefix(std::path::MAIN_SEPARATOR)
    };
    by_text().map(Path::new).or_else(|| path.strip_prefix(folder).ok())
}

/// The way from the folder `base` to `path`. Both are absolute. To another drive there is none,
/// and the result is `path`.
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

/// The deepest folder that holds all that these files, folders or globs name. Empty across drives.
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
    real(a).is_ok_and(|a| real(b).is_ok_and(|b| a == b))
}

pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn to_uri(path: &Path) -> String {
    let text = with_slashes(path);
    let text = if cfg!(windows) { windows_to_uri(&text) } else { text };
    format!("file://{}", percent_encode(text.as_bytes(), URI_ESCAPED))
}

/// What follows `file://`. The server of a share is the URI's host.
fn windows_to_uri(path: &str) -> String {
    match path.strip_prefix("//") {
        Some(share) => share.to_owned(),
        None => format!("/{}", path.trim_start_matches('/')),
    }
}

/// The reverse, after decoding, since editors write `c%3A` for `C:`.
fn windows_from_uri(rest: &str) -> String {
    let unrooted = rest.strip_prefix('/').unwrap_or(rest);
    if starts_with_drive(unrooted) {
        unrooted[..1].to_ascii_uppercase() + &unrooted[1..]
    } else if rest.starts_with('/') {
        rest.to_owned()
    } else {
        format!("//{rest}")
    }
}

/// The network share that a path is on. Only Windows has such paths.
pub fn share_of(path: &Path) -> Option<Prefix<'_>> {
    let Component::Prefix(prefix) = path.components().next()? else { return None };
    Some(prefix.kind()).filter(|kind| matches!(kind, Prefix::UNC(..) | Prefix::VerbatimUNC(..)))
}

pub fn starts_with_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic())
}

/// The URI that `reference` names when it is written in the file at `base`.
pub fn join_uri(base: &str, reference: &str) -> Option<String> {
    let base = referencing::uri::from_str(base).ok()?;
    Some(referencing::uri::resolve_against(&base.borrow(), reference).ok()?.to_string())
}

pub fn from_uri(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file://")?;
    let rest = rest.strip_prefix("localhost").filter(|path| path.starts_with('/')).unwrap_or(rest);
    let rest = percent_decode_str(rest).decode_utf8_lossy();
    Some(if cfg!(windows) { windows_from_uri(&rest) } else { rest.into_owned() }.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_below_whole_names_only() {
        let paths = ["", "/", "/a", "/a/b", "/ab", "/ab/c", "/a/b/c"].map(Path::new);
        for (path, folder) in paths.iter().flat_map(|path| paths.map(|folder| (path, folder))) {
            assert_eq!(below(path, folder), path.strip_prefix(folder).ok(), "{path:?} {folder:?}");
        }
    }

    #[test]
    fn a_drive_or_share_has_one_spelling() {
        let (server, share) = (OsStr::new("server"), OsStr::new("share"));
        for prefix in [Prefix::Disk(b'c'), Prefix::VerbatimDisk(b'C')] {
            assert_eq!(plain_prefix(prefix).unwrap().as_os_str(), "C:");
        }
        for prefix in [Prefix::UNC(server, share), Prefix::VerbatimUNC(server, share)] {
            assert_eq!(plain_prefix(prefix).unwrap().as_os_str(), r"\\server\share");
        }
        assert_eq!(plain_prefix(Prefix::DeviceNS("pipe".as_ref())), None);
    }

    #[test]
    fn a_real_path_is_shown_like_any_other() {
        assert_eq!(shown(&real("src/paths.rs".as_ref()).unwrap()), "src/paths.rs");
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_followed_within_a_linked_folder() {
        let folder = tempfile::tempdir().unwrap();
        let [own, linked] = ["own", "linked"].map(|name| folder.path().join(name));
        std::fs::create_dir(&own).unwrap();
        std::fs::write(own.join("a"), "").unwrap();
        std::os::unix::fs::symlink("own", &linked).unwrap();
        std::os::unix::fs::symlink("a", own.join("b")).unwrap();
        assert_eq!(real_within(&linked.join("b"), &linked).unwrap(), linked.join("a"));
    }

    #[cfg(windows)]
    #[test]
    fn a_path_on_another_drive_stays_whole() {
        let path = absolute(r"\\?\d:\data\a.json".as_ref());
        assert_eq!(with_slashes(&relative(&path, r"C:\work".as_ref())), "D:/data/a.json");
    }

    #[test]
    fn awkward_names_survive_a_uri() {
        let path = absolute(Path::new("my set #2 100%/[é].json"));
        assert_eq!(from_uri(&to_uri(&path)), Some(path));
    }

    #[test]
    fn drives_and_shares_survive_a_uri() {
        for (path, rest) in [("C:/a/b.json", "/C:/a/b.json"), ("//host/a/b.json", "host/a/b.json")]
        {
            assert_eq!(windows_to_uri(path), rest);
            assert_eq!(windows_from_uri(rest), path);
        }
        assert_eq!(windows_from_uri("/c:/a"), "C:/a");
        assert_eq!(windows_from_uri("c:/a"), "C:/a");
        assert_eq!(windows_from_uri("/é:/a"), "/é:/a");
    }

    #[test]
    fn other_spellings_of_a_uri_name_the_same_file() {
        assert_eq!(from_uri("file:///c%3A/a.json"), from_uri("file:///c:/a.json"));
        assert_eq!(from_uri("file://localhost/a.json"), from_uri("file:///a.json"));
    }

    #[test]
    fn near_paths_are_shown_from_the_working_directory() {
        assert_eq!(shown(&absolute(Path::new("./a/../b/c.json"))), "b/c.json");
    }
}
