//! A progress bar, for runs on a terminal that last longer than a second.

use std::{
    sync::{
        atomic::Ordering::Relaxed,
        mpsc::{self, RecvTimeoutError::Timeout},
    },
    time::Duration,
};

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use super::console::{Console, Stream};
use crate::workspace::{Progress, Workspace};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// The bar is gone before `work` returns its result, which must not print meanwhile.
pub fn while_showing<T>(
    workspace: &Workspace,
    is_quiet: bool,
    console: &Console,
    work: impl FnOnce() -> T,
) -> T {
    if is_quiet || !console.is_terminal(Stream::Error) {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            if ended.recv_timeout(PATIENCE) == Err(Timeout) {
                let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files{msg}")
                    .unwrap_or(ProgressStyle::default_bar());
                let (bar, Progress { found, done, streamed }) =
                    (ProgressBar::new(0).with_style(style), &workspace.progress);
                while ended.recv_timeout(TICK) == Err(Timeout) {
                    bar.set_length(found.load(Relaxed));
                    bar.set_position(done.load(Relaxed));
                    bar.set_message(
                        Some(streamed.load(Relaxed))
                            .filter(|bytes| *bytes > 0)
                            .map(|bytes| format!(", {}", HumanBytes(bytes)))
                            .unwrap_or_default(),
                    );
                }
                bar.finish_and_clear();
            }
        });
        let result = work();
        drop(running);
        result
    })
}
