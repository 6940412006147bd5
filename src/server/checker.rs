//! The thread that checks the open files, so that no request waits for it.

use std::{
    cell::RefCell,
    io,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc::{self, Receiver, Sender},
    time::Duration,
};

use crate::{
    disk::Texts,
    jobs::open_files::{Checked, News, OpenFiles},
    stack,
    workspace::Options,
};

/// How long typing must pause before a check starts.
const PAUSE: Duration = Duration::from_millis(30);

/// The state of the editor that is to be checked.
pub struct Snapshot {
    /// Counts the changes to the texts, and comes back with the result.
    pub edition: u64,
    pub texts: Texts,
    pub news: News,
}

impl Snapshot {
    fn followed_by(self, mut later: Self) -> Self {
        later.news.merge(self.news);
        later
    }
}

/// The thread ends when the sender is dropped. `deliver` gets nothing for a check that broke down.
pub fn start(
    options: Options,
    deliver: impl Fn(u64, Option<Checked>) + Send + 'static,
) -> io::Result<Sender<Snapshot>> {
    let (sender, snapshots) = mpsc::channel();
    std::thread::Builder::new()
        .stack_size(stack::BYTES)
        .spawn(move || run(&options, &snapshots, deliver))?;
    Ok(sender)
}

fn run(options: &Options, snapshots: &Receiver<Snapshot>, deliver: impl Fn(u64, Option<Checked>)) {
    let mut files = OpenFiles::new(options.clone());
    let waiting = RefCell::new(None);
    while let Some(mut snapshot) = waiting.take().or_else(|| snapshots.recv().ok()) {
        // Files that keep changing on disk must not hold the check up, as typing does.
        while let Ok(later) = snapshots.recv_timeout(PAUSE) {
            let is_typing = later.edition != snapshot.edition;
            snapshot = snapshot.followed_by(later);
            if !is_typing {
                break;
            }
        }
        let is_outdated = || {
            let mut waiting = waiting.borrow_mut();
            *waiting = waiting
                .take()
                .into_iter()
                .chain(snapshots.try_iter())
                .reduce(Snapshot::followed_by);
            waiting.as_ref().is_some_and(|later| later.edition != snapshot.edition)
        };
        match catch_unwind(AssertUnwindSafe(|| {
            files.check(snapshot.texts, snapshot.news, is_outdated)
        })) {
            Ok(None) => {}
            Ok(checked) => deliver(snapshot.edition, checked),
            Err(_) => {
                files = OpenFiles::new(options.clone());
                deliver(snapshot.edition, None);
            }
        }
    }
}
