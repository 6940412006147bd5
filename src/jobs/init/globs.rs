//! Few and general globs for some of the files of a tree.

use std::{cmp::Reverse, collections::BTreeMap, path::Path};

use crate::schema::is_named_like_a_schema;

/// Files at the top are mostly unrelated, so a pattern there must take at least so many.
const LEAST_AT_THE_TOP: usize = 8;
/// A glob may need so many exceptions, if it takes more files than that.
const MOST_EXCEPTIONS: usize = 3;

/// Whether a file is to be matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    In,
    /// Only by its own name, and with no other in its folder.
    ByName,
    Out,
    Either,
}

#[derive(Default)]
pub struct Cover {
    pub include: Vec<String>,
    pub exclude: Vec<String>,
}

/// A glob. Of two that do as well, the one that is ordered first is the safer for new files.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Glob {
    depth: Reverse<usize>,
    is_recursive: bool,
    names: Names,
    text: String,
}

/// Which names of files a glob takes, from the most to the fewest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Names {
    /// `*.json`
    Extension,
    /// `*.en.json`
    TwoExtensions,
    One,
}

/// `files` has every file of the tree, by its path with `/`.
pub fn cover(files: &[(String, Want)]) -> Cover {
    let mut matches: BTreeMap<Glob, Vec<usize>> = BTreeMap::new();
    for (file, (path, _)) in files.iter().enumerate() {
        for glob in globs_of(path) {
            matches.entry(glob).or_default().push(file);
        }
    }
    let mut is_open: Vec<bool> =
        files.iter().map(|(_, want)| matches!(want, Want::In | Want::ByName)).collect();
    let mut options: Vec<(&Glob, &Vec<usize>, Vec<String>)> = Vec::new();
    for (glob, matched) in
        matches.iter().filter(|(_, matched)| matched.iter().any(|&file| is_open[file]))
    {
        let count = |wanted: Want| matched.iter().filter(|&&file| files[file].1 == wanted).count();
        let mut exceptions: Vec<String> = matched
            .iter()
            .filter(|&&file| files[file].1 == Want::Out)
            .map(|&file| exception(&files[file].0))
            .collect();
        exceptions.sort();
        exceptions.dedup();
        let (is_pattern, taken) = (glob.names != Names::One, count(Want::In));
        let is_fit = exceptions.len() <= MOST_EXCEPTIONS.max(taken / 100)
            && (exceptions.is_empty() || exceptions.len() < taken)
            && !(is_pattern && taken == 0)
            && !(is_pattern
                && glob.depth.0 == 0
                && (glob.is_recursive && glob.names == Names::Extension
                    || taken < LEAST_AT_THE_TOP));
        if is_fit {
            options.push((glob, matched, exceptions));
        }
    }
    let mut cover = Cover::default();
    loop {
        let gain = |(_, matched, exceptions): &(&Glob, &Vec<usize>, Vec<String>)| {
            let new = matched.iter().filter(|&&file| is_open[file]).count();
            (new > 0).then(|| new as isize - exceptions.len() as isize)
        };
        options.retain(|option| gain(option).is_some());
        let Some((glob, matched, exceptions)) =
            options.iter().rev().max_by_key(|option| gain(option))
        else {
            break;
        };
        cover.include.push(glob.text.clone());
        cover.exclude.extend(exceptions.iter().cloned());
        matched.iter().for_each(|&file| is_open[file] = false);
    }
    cover.include.sort();
    cover.exclude.sort();
    cover.exclude.dedup();
    cover
}

/// Every glob that is considered and matches a path. The path itself is one.
fn globs_of(path: &str) -> Vec<Glob> {
    let parts: Vec<String> = path.split('/').map(escape).collect();
    let Some((name, folders)) = parts.split_last() else { return Vec::new() };
    let mut patterns: Vec<(Names, String)> = [Names::Extension, Names::TwoExtensions]
        .into_iter()
        .zip(name.rmatch_indices('.'))
        .map(|(names, (dot, _))| (names, format!("*{}", &name[dot..])))
        .collect();
    patterns.push((Names::One, name.clone()));
    let mut globs = Vec::new();
    for depth in 0..=folders.len() {
        let start: String = folders[..depth].iter().map(|folder| format!("{folder}/")).collect();
        for (names, pattern) in &patterns {
            let glob = |is_recursive, text| Glob {
                depth: Reverse(depth),
                is_recursive,
                names: *names,
                text,
            };
            globs.push(glob(true, format!("{start}**/{pattern}")));
            if depth == folders.len() {
                globs.push(glob(false, format!("{start}{pattern}")));
            }
        }
    }
    globs
}

/// One pattern leaves out all schemas that are named alike.
fn exception(path: &str) -> String {
    let name = path.rsplit('/').next().unwrap_or(path);
    match name.rmatch_indices('.').nth(1) {
        Some((dot, _)) if is_named_like_a_schema(Path::new(name)) => {
            format!("**/*{}", escape(&name[dot..]))
        }
        _ => path.split('/').map(escape).collect::<Vec<_>>().join("/"),
    }
}

fn escape(name: &str) -> String {
    // A leading `!` would take the file out.
    match name.strip_prefix('!') {
        Some(rest) => format!("{{!}}{}", globset::escape(rest)),
        None => globset::escape(name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A `-` before a path keeps it out.
    fn covered(paths: &str) -> String {
        let file = |path: &str| {
            path.strip_prefix('-')
                .map_or((path.to_owned(), Want::In), |path| (path.to_owned(), Want::Out))
        };
        let Cover { include, exclude } = cover(&paths.split(' ').map(file).collect::<Vec<_>>());
        include
            .into_iter()
            .chain(exclude.iter().map(|glob| format!("-{glob}")))
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn globs_are_few_and_take_nothing_else() {
        for (paths, wanted) in [
            ("log/jan.jsonl -x.json", "log/*.jsonl"),
            ("d/a/1.json d/b/2.json d/b/c/3.json", "d/**/*.json"),
            ("a.json b.json -c.json", "a.json b.json"),
            ("p/a/meta.json p/b/meta.json -p/a/x.json -p/b/x.json", "p/**/meta.json"),
            ("d/1.json d/2.json d/3.json d/4.json -d/index.json", "d/*.json -d/index.json"),
            ("d/a.json d/b.json -d/a.schema.json -d/b.schema.json", "d/*.json -**/*.schema.json"),
            ("[x]/a.json", "[[]x[]]/*.json"),
        ] {
            assert_eq!(covered(paths), wanted, "{paths}");
        }
    }
}
