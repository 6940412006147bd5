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
const STEPS: u64 = 1000;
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
    let style = ProgressStyle::with_template("{spinner} {bar:30} {msg}");
    let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or(ProgressStyle::default_bar()));
    let mut ticks = 0;
    while ended.recv_timeout(TICK) == Err(Timeout) {
        ticks += 1;
        let mut message =
            format!("{}/{} files", progress.done.load(Relaxed), progress.found.load(Relaxed));
        let streamed = progress.streamed.load(Relaxed);
        if streamed > 0 {
            message += &format!(", {}", HumanBytes(streamed));
        }
        bar.set_position((progress.share() * STEPS as f64) as u64);
        bar.set_message(format!("{message}, {} s", (PATIENCE + TICK * ticks).as_secs()));
        bar.tick();
    }
    bar.finish_and_clear();
}
