//! Holds the source to the layers that ARCHITECTURE.md lists.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Each of these folders is one type, whose methods are spread over files that call each other.
const FOLDERS_OF_ONE_TYPE: [&str; 3] = ["document", "schema", "workspace"];

/// A source file, without its comments and its tests.
struct SourceFile {
    /// From `src`, with `/`.
    name: String,
    code: String,
}

impl SourceFile {
    fn module(&self) -> &str {
        self.name.split(['/', '.']).next().unwrap()
    }

    /// The first name of each path that follows `prefix`, such as `crate::`.
    fn names_after(&self, prefix: &str) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        for (at, _) in self.code.match_indices(prefix) {
            let rest = &self.code[at + prefix.len()..];
            names.insert(first_word(rest));
            let mut depth = 0;
            for (offset, character) in rest.char_indices() {
                depth += i32::from(character == '{') - i32::from(character == '}');
                if depth == 0 {
                    break;
                }
                if depth == 1 && matches!(character, '{' | ',') {
                    names.insert(first_word(rest[offset + 1..].trim_start()));
                }
            }
        }
        names.remove("");
        names
    }
}

fn first_word(text: &str) -> &str {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap()
}

fn sources() -> Vec<SourceFile> {
    let root = Path::new(PROJECT).join("src");
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&root).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if !path.is_file() || path.ends_with("tests.rs") {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines: Vec<_> =
            code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        files.push(SourceFile { name, code: lines.join("\n") });
    }
    files.retain(|file| !["lib", "main"].contains(&file.module()));
    files
}

/// The row of each module in the page's first table.
fn rows() -> BTreeMap<String, usize> {
    let page = fs::read_to_string(Path::new(PROJECT).join("ARCHITECTURE.md")).unwrap();
    let table = page.split("\n## ").next().unwrap().lines().filter(|line| line.starts_with("| `"));
    let mut rows = BTreeMap::new();
    for (row, line) in table.enumerate() {
        for module in line.split('|').nth(1).unwrap().split(',') {
            rows.insert(module.trim().trim_matches('`').to_owned(), row);
        }
    }
    rows
}

#[test]
fn each_module_uses_only_those_above_it() {
    let (rows, files) = (rows(), sources());
    let modules: BTreeSet<_> = files.iter().map(SourceFile::module).collect();
    assert_eq!(modules, rows.keys().map(String::as_str).collect());
    let mut upward = Vec::new();
    for file in &files {
        for used in file.names_after("crate::") {
            if used != file.module() && rows[used] >= rows[file.module()] {
                upward.push(format!("{} uses {used}", file.name));
            }
        }
    }
    assert_eq!(upward, [""; 0]);
}

#[test]
fn printing_files_and_clocks_stay_in_their_modules() {
    let reserved: [(&[&str], &[&str]); 3] = [
        (&["clap", "print!", "println!", "stdout()", "stderr()"], &["cli"]),
        (&["fs::read(", "fs::read_to_string(", "File::open("], &["disk", "network", "cli"]),
        (&["Instant::now", "SystemTime::now", ".elapsed()"], &["network"]),
    ];
    let mut strays = Vec::new();
    for file in sources() {
        for (words, modules) in reserved {
            if !modules.contains(&file.module()) {
                let used = words.iter().filter(|word| file.code.contains(**word));
                strays.extend(used.map(|word| format!("{} has {word}", file.name)));
            }
        }
    }
    assert_eq!(strays, [""; 0]);
}

#[test]
fn the_files_of_a_folder_do_not_import_each_other() {
    let files = sources();
    let mut imports: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for file in files.iter().filter(|file| !FOLDERS_OF_ONE_TYPE.contains(&file.module())) {
        let Some((folder, _)) = file.name.rsplit_once('/').filter(|(_, name)| *name != "mod.rs")
        else {
            continue;
        };
        let index = files.iter().find(|other| other.name == format!("{folder}/mod.rs")).unwrap();
        let names = file.names_after("super::");
        for sibling in &files {
            if sibling.name == file.name {
                continue;
            }
            let Some(stem) = sibling.name.strip_prefix(&format!("{folder}/")) else { continue };
            let stem = stem.trim_end_matches(".rs");
            if names.contains(stem)
                || !index.names_after(&format!("use {stem}::")).is_disjoint(&names)
            {
                imports.entry(&file.name).or_default().push(&sibling.name);
            }
        }
    }
    // What is left, when files that import none of the others are taken away, has a circle.
    loop {
        let left: BTreeSet<&str> = imports.keys().copied().collect();
        imports.retain(|_, used| used.iter().any(|other| left.contains(other)));
        if imports.len() == left.len() {
            break;
        }
    }
    assert_eq!(imports, BTreeMap::new());
}
