//! A temporary folder with files, and the binary run inside it.

use std::{
    env, fs,
    path::{Path, PathBuf},
    time::Duration,
};

use assert_cmd::{Command, assert::Assert};
use predicates::{prelude::PredicateBooleanExt, str::contains};
use serde_json::Value;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const BINARY: &str = env!("CARGO_BIN_EXE_jsonmodel");

/// All that a command inherits besides the `PATH`: what some systems need to run it at all.
const INHERITED: [&str; 4] = ["SystemRoot", "TMPDIR", "TEMP", "TZDIR"];

/// With the dates fixed too, a commit has the same hash in every run.
const GIT_VARIABLES: [(&str, &str); 3] = [
    ("GIT_CONFIG_NOSYSTEM", "1"),
    ("GIT_AUTHOR_DATE", "2024-01-01T00:00:00Z"),
    ("GIT_COMMITTER_DATE", "2024-01-01T00:00:00Z"),
];
const GIT_CONFIG: &str =
    "[user]\nname = test\nemail = test@example.com\n[init]\ndefaultBranch = main\n";

/// A folder to work in, and beside it a home folder and a cache that stand in for the user's.
pub struct Sandbox {
    _removed_on_drop: tempfile::TempDir,
    /// Without symbolic links, as a command sees it.
    root: PathBuf,
}

pub fn sandbox(files: &[(&str, &str)]) -> Sandbox {
    let temporary = tempfile::tempdir().unwrap();
    let root = dunce::canonicalize(temporary.path()).unwrap();
    let sandbox = Sandbox { _removed_on_drop: temporary, root };
    fs::create_dir(sandbox.folder()).unwrap();
    fs::create_dir(sandbox.home()).unwrap();
    fs::write(sandbox.home().join(".gitconfig"), GIT_CONFIG).unwrap();
    for (name, text) in files {
        sandbox.write(name, text);
    }
    sandbox
}

impl Sandbox {
    pub fn folder(&self) -> PathBuf {
        self.root.join("work")
    }

    fn home(&self) -> PathBuf {
        self.root.join("home")
    }

    pub fn cache(&self) -> PathBuf {
        self.root.join("cache")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs in the folder with the built binary on the `PATH`, and none of the user's settings.
    fn isolated(&self, program: &str) -> std::process::Command {
        let mut command = std::process::Command::new(program);
        command.current_dir(self.folder()).env_clear();
        for name in INHERITED {
            if let Some(value) = env::var_os(name) {
                command.env(name, value);
            }
        }
        let mut path = vec![Path::new(BINARY).parent().unwrap().to_owned()];
        path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        command
            .env("PATH", env::join_paths(path).unwrap())
            .env("HOME", self.home())
            .env("JSONMODEL_CACHE_DIR", self.cache())
            .env("PROJECT", PROJECT)
            .env("GIT_CEILING_DIRECTORIES", &self.root)
            .envs(GIT_VARIABLES);
        command
    }

    /// The binary, for a test that stops it itself. `arguments` are split at spaces.
    pub fn process(&self, arguments: &str) -> std::process::Command {
        let mut command = self.isolated(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Assert {
        with_timeout(self.process(arguments)).assert()
    }

    /// Runs a script with `sh`. What it prints on both streams comes as standard output, in order.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> std::process::Output {
        let mut command = self.isolated("sh");
        command.args(["-c", &format!("exec 2>&1\n{script}")]);
        with_timeout(command).output().unwrap()
    }

    /// Each diagnostic as `file:line:column code`.
    pub fn found(&self, arguments: &str) -> Vec<String> {
        let report = self.run(&format!("{arguments} --output-format json")).out();
        let report: Value = serde_json::from_str(&report).unwrap();
        let brief = |d: &Value| {
            format!("{}:{}:{} {}", d["file"], d["line"], d["column"], d["code"]).replace('"', "")
        };
        report["diagnostics"].as_array().unwrap().iter().map(brief).collect()
    }
}

fn with_timeout(command: std::process::Command) -> Command {
    let mut command = Command::from_std(command);
    command.timeout(Duration::from_secs(120));
    command
}

pub trait Ran {
    fn out(&self) -> String;
    fn prints(self, text: &str) -> Self;
    fn never_prints(self, text: &str) -> Self;
    /// Expects exit code 2, with each of these on standard error.
    fn refuses(self, texts: &[&str]) -> Self;
}

impl Ran for Assert {
    fn out(&self) -> String {
        String::from_utf8(self.get_output().stdout.clone()).unwrap()
    }

    #[track_caller]
    fn prints(self, text: &str) -> Self {
        self.stdout(contains(text))
    }

    #[track_caller]
    fn never_prints(self, text: &str) -> Self {
        self.stdout(contains(text).not()).stderr(contains(text).not())
    }

    #[track_caller]
    fn refuses(self, texts: &[&str]) -> Self {
        texts.iter().fold(self.code(2), |ran, text| ran.stderr(contains(*text)))
    }
}
