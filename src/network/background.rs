//! Downloads that nobody waits for, since someone is typing.

use std::sync::{
    Arc, Mutex, MutexGuard, PoisonError,
    atomic::{AtomicUsize, Ordering::SeqCst},
};

use ahash::AHashMap;

use super::error::FetchError;

/// Why a file cannot be had for now.
const PENDING: &str = "it is still being downloaded";

/// The downloads that have been started, each with its result once it has one.
type Started<T> = AHashMap<String, Option<Result<T, FetchError>>>;

/// Runs each download on a thread of its own, and keeps what came of it.
pub struct Background<T> {
    started: Mutex<Started<T>>,
    ended: AtomicUsize,
    on_end: Box<dyn Fn() + Send + Sync>,
}

impl<T: Clone + Send + 'static> Background<T> {
    pub fn new(on_end: Box<dyn Fn() + Send + Sync>) -> Arc<Self> {
        Arc::new(Self { started: Mutex::default(), ended: AtomicUsize::new(0), on_end })
    }

    /// Fails at once while the download runs.
    pub fn get(
        self: &Arc<Self>,
        url: &str,
        download: impl FnOnce() -> Result<T, FetchError> + Send + 'static,
    ) -> Result<T, FetchError> {
        let mut started = self.started();
        if let Some(result) = started.get(url) {
            return result.clone().unwrap_or(Err(PENDING.into()));
        }
        let (shared, key) = (self.clone(), url.to_owned());
        let run = move || {
            let result = download();
            shared.started().insert(key, Some(result));
            shared.ended.fetch_add(1, SeqCst);
            (shared.on_end)();
        };
        let thread = std::thread::Builder::new().stack_size(crate::stack::BYTES);
        thread.spawn(run).map_err(|error| error.to_string())?;
        started.insert(url.to_owned(), None);
        Err(PENDING.into())
    }

    pub fn ended(&self) -> usize {
        self.ended.load(SeqCst)
    }

    /// Lets the downloads that failed be tried again, and tells whether there were any.
    pub fn forget_failures(&self) -> bool {
        let count = self.started().extract_if(|_, result| matches!(result, Some(Err(_)))).count();
        self.ended.fetch_add(count, SeqCst);
        count > 0
    }

    fn started(&self) -> MutexGuard<'_, Started<T>> {
        self.started.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
