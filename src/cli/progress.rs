//! A progress bar, for runs on a terminal that last longer than a second.

use std::{
    sync::{
        atomic::Ordering::Relaxed,
        mpsc::{self, Receiver, RecvTimeoutError::Timeout},
    },
    time::Duration,
};

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use super::{
    console::{Console, Stream},
    verbose,
};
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
    if is_quiet || verbose::is_on() || !console.is_terminal(Stream::Error) {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        _ = std::thread::Builder::new()
            .spawn_scoped(scope, move || show(&workspace.progress, &ended));
        let result = work();
        drop(running);
        result
    })
}

fn show(progress: &Progress, ended: &Receiver<()>) {
    if ended.recv_timeout(PATIENCE) != Err(Timeout) {
        return;
    }
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files{msg}");
    let bar = ProgressBar::new(0).with_style(style.unwrap_or(ProgressStyle::default_bar()));
    while ended.recv_timeout(TICK) == Err(Timeout) {
        bar.set_length(progress.found.load(Relaxed));
        bar.set_position(progress.done.load(Relaxed));
        let streamed = progress.streamed.load(Relaxed);
        if streamed > 0 {
            bar.set_message(format!(", {}", HumanBytes(streamed)));
        }
    }
    bar.finish_and_clear();
}
