//! `check --watch`: a run, and another after each change to what it has read.

use std::io;

use super::{
    console::{Console, Stream},
    status::Status,
};
use crate::{
    diagnostic::{Code, Diagnostic},
    disk::Watcher,
    workspace::{Options, Outcome, Workspace},
};

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Ends only if it cannot go on. `report` gets each outcome that `run` gives.
pub fn watch(
    options: &Options,
    console: &Console,
    run: impl Fn(&Workspace) -> Outcome,
    report: impl Fn(Outcome) -> io::Result<Status>,
) -> io::Result<Status> {
    let mut watcher = match Watcher::new() {
        Ok(watcher) => watcher,
        Err(error) => return console.fail(&[cannot_watch(&error)]),
    };
    loop {
        let mut options = Options { disk: options.disk.recording(), ..options.clone() };
        options.schemas.disk = options.disk.clone();
        let workspace = Workspace::new(options);
        let outcome = run(&workspace);
        match watcher.watch(workspace.options.disk.dependencies()) {
            Ok(true) => continue,
            Ok(false) => {}
            Err(error) => return console.fail(&[cannot_watch(&error)]),
        }
        if console.is_terminal(Stream::Out) && console.is_terminal(Stream::Error) {
            console.write(Stream::Out, |out| out.write_all(CLEAR_SCREEN.as_bytes()))?;
        }
        report(outcome)?;
        drop(workspace);
        watcher.wait();
    }
}

fn cannot_watch(error: &notify::Error) -> Diagnostic {
    Diagnostic::general(Code::Io, format!("the files cannot be watched: {error}"))
        .help("name fewer folders, or on Linux raise `fs.inotify.max_user_watches`")
}
