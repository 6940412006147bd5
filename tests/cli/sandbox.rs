//! A temporary folder with files, and the binary run inside it.

use std::{fs, path::PathBuf, time::Duration};

use assert_cmd::{Command, assert::Assert};
use predicates::{prelude::PredicateBooleanExt, str::contains};
use serde_json::Value;

pub struct Sandbox(tempfile::TempDir);

pub fn sandbox(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox(tempfile::tempdir().unwrap());
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

impl Sandbox {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jsonmodel"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.path(""))
            .timeout(Duration::from_secs(120));
        command.env("JSONMODEL_CACHE_DIR", self.path(".git/cache")).env("NO_PROXY", "127.0.0.1");
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, arguments: &str) -> Assert {
        self.command(arguments).assert()
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --output-format json")).out()).unwrap()
    }

    /// Each diagnostic as `file:line:column code`.
    pub fn found(&self, arguments: &str) -> Vec<String> {
        let report = self.json(arguments);
        let brief = |d: &Value| {
            format!("{}:{}:{} {}", d["file"], d["line"], d["column"], d["code"]).replace('"', "")
        };
        report["diagnostics"].as_array().unwrap().iter().map(brief).collect()
    }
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
