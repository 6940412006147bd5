//! A temporary file that is removed when it is dropped, and when the run is interrupted.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

/// Windows may refuse while either file is open, and virus scanners open each new one briefly.
const RENAME_RETRIES: u32 = if cfg!(windows) { 8 } else { 0 };

/// An open temporary file.
pub struct Temporary {
    pub file: File,
    path: TemporaryPath,
}

/// A temporary file, which need not be open.
pub struct TemporaryPath(PathBuf);

/// An interruption takes effect only while this is not held.
static INTERRUPTIBLE: Mutex<()> = Mutex::new(());

/// The temporary files that exist. They are made and moved only while this is held.
static EXISTING: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Does work that must not be left half done. Ctrl-C takes effect after it.
pub fn without_interruption<T>(work: impl FnOnce() -> T) -> T {
    let _held = INTERRUPTIBLE.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Removes the temporary files, and calls `end` while no more can be made. The calling thread may
/// hold either lock itself, so it waits for them only for a while.
pub fn abandon_writes(end: impl FnOnce()) {
    fn soon<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
        (0..500).find_map(|_| {
            mutex.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(10))).ok()
        })
    }
    let (_held, existing) = (soon(&INTERRUPTIBLE), soon(&EXISTING));
    for path in existing.iter().flat_map(|paths| paths.iter()) {
        _ = fs::remove_file(path);
    }
    end();
}

fn existing() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    EXISTING.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Temporary {
    /// In the folder of `target`, so that a rename can put it there. A private one is for its
    /// owner alone; any other has the permissions of any new file.
    pub fn beside(target: &Path, is_private: bool) -> io::Result<Self> {
        #[cfg(unix)]
        clean_up_on_signals();
        outlive_size_limit();
        let mut builder = tempfile::Builder::new();
        builder.prefix(".jsonmodel-").suffix(".tmp");
        let folder = target.parent().unwrap_or(target);
        let mut existing = existing();
        let made = if is_private {
            builder.tempfile_in(folder)
        } else {
            builder.make_in(folder, |path| File::create_new(path))
        };
        // `tempfile` adds the random name to its errors, and that means nothing to a user.
        let (file, path) = made.map_err(|error| error.kind())?.keep()?;
        existing.insert(path.clone());
        Ok(Self { file, path: TemporaryPath(path) })
    }

    pub fn close(self) -> TemporaryPath {
        self.path
    }
}

impl TemporaryPath {
    pub fn rename_to(self, target: &Path) -> io::Result<()> {
        let mut existing = existing();
        retrying(RENAME_RETRIES, || fs::rename(&self.0, target))?;
        existing.remove(&self.0);
        Ok(())
    }
}

/// Each pause is twice the last, from one millisecond.
fn retrying(retries: u32, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for retry in 0..retries {
        if attempt().is_ok() {
            return Ok(());
        }
        std::thread::sleep(Duration::from_millis(1 << retry));
    }
    attempt()
}

impl Drop for TemporaryPath {
    fn drop(&mut self) {
        let mut existing = existing();
        if existing.remove(&self.0) {
            _ = fs::remove_file(&self.0);
        }
    }
}

/// Makes a write past `ulimit -f` an error, where it would end the process at once.
pub fn outlive_size_limit() {
    #[cfg(unix)]
    {
        use std::sync::{Arc, Once, atomic::AtomicBool};

        static DONE: Once = Once::new();
        DONE.call_once(|| {
            _ = signal_hook::flag::register(
                signal_hook::consts::SIGXFSZ,
                Arc::new(AtomicBool::new(false)),
            )
        });
    }
}

#[cfg(unix)]
fn clean_up_on_signals() {
    use signal_hook::{
        consts::{SIGINT, SIGTERM},
        iterator::Signals,
        low_level::emulate_default_handler,
    };

    static STARTED: std::sync::Once = std::sync::Once::new();
    STARTED.call_once(|| {
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
        _ = std::thread::Builder::new().spawn(move || {
            if let Some(signal) = signals.forever().next() {
                let _held = INTERRUPTIBLE.lock();
                let existing = existing();
                existing.iter().for_each(|path| _ = fs::remove_file(path));
                _ = emulate_default_handler(signal);
            }
        });
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_retried_only_so_often() {
        let failing_twice = || {
            let mut failures = 0..2;
            move || failures.next().map_or(Ok(()), |_| Err(io::ErrorKind::PermissionDenied.into()))
        };
        assert!(retrying(1, failing_twice()).is_err());
        assert!(retrying(2, failing_twice()).is_ok());
    }
}
