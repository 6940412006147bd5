//! Files by URL, through a cache. Only what has been read as sound is ever cached.

mod background;
mod cache;
mod download;
mod error;
mod proxy;
mod reply;
mod url;

use std::sync::{Arc, Mutex, PoisonError};

use background::Background;
use cache::Entry;
pub use cache::is_cached;
use download::Answer;
pub use error::Attempt;
use error::FetchError;
pub use url::Url;

use crate::{
    diagnostic::{Code, Diagnostic},
    document::Source,
};

/// The way to files on the web.
#[derive(Clone, Default)]
pub struct Network {
    pub is_offline: bool,
    /// Says where a cached copy had to do, until that is taken.
    notices: Arc<Mutex<Vec<Diagnostic>>>,
    /// Absent if downloads are waited for.
    background: Option<Arc<Background<Download>>>,
}

/// A file from the web or the cache.
#[derive(Clone)]
pub struct Download {
    pub source: Arc<Source>,
    /// Where the redirects ended, if there were any.
    pub moved_to: Option<String>,
}

impl Download {
    fn of(url: &str, entry: &Entry) -> Result<Self, FetchError> {
        let moved_to = entry.headers.moved_to.as_deref();
        let moved_to =
            moved_to.map(|place| Url::parse(place).with_credentials_of(&Url::parse(url)));
        Ok(Self { source: reply::read(url, entry)?, moved_to })
    }
}

pub fn is_url(uri: &str) -> bool {
    uri.starts_with("https://") || uri.starts_with("http://")
}

impl Network {
    pub fn get(&self, url: &str) -> Result<Download, Vec<Attempt>> {
        if let Some(entry) = cache::read(url)
            && let Ok(copy) = Download::of(url, &entry)
        {
            if self.is_offline || entry.is_fresh {
                log::info!("{url}: taken from the cache");
                return Ok(copy);
            }
            return Ok(self.fetch(url, Some(entry)).unwrap_or_else(|error| {
                let message =
                    format!("the cached copy is used, and may be out of date: {}", error.reason);
                let notice = Diagnostic::in_file(Code::CachedSchema, &copy.source.name, message);
                self.notices.lock().unwrap_or_else(PoisonError::into_inner).push(notice);
                copy
            }));
        }
        let in_cache = Attempt::new("the cache", "no copy");
        if self.is_offline {
            return Err(vec![in_cache, Attempt::new("the network", "not used with `--offline`")]);
        }
        self.fetch(url, None).map_err(|error| {
            vec![in_cache, Attempt { is_download: true, ..Attempt::new("the network", error) }]
        })
    }

    /// From now on, a file that must be downloaded is missing until `on_end` has been called.
    pub fn stop_waiting(&mut self, on_end: impl Fn() + Send + Sync + 'static) {
        self.background = Some(Background::new(Box::new(on_end)));
    }

    /// Grows whenever a file that was missing may be there.
    pub fn ended_downloads(&self) -> usize {
        self.background.as_ref().map_or(0, |background| background.ended())
    }

    /// Tells whether any download had failed.
    pub fn allow_retries(&self) -> bool {
        self.background.as_ref().is_some_and(|background| background.forget_failures())
    }

    fn fetch(&self, url: &str, cached: Option<Entry>) -> Result<Download, FetchError> {
        let Some(background) = &self.background else { return fetch(url, cached) };
        let owned = url.to_owned();
        background.get(url, move || fetch(&owned, cached))
    }

    pub fn take_notices(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.notices.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn fetch(url: &str, cached: Option<Entry>) -> Result<Download, FetchError> {
    log::info!("{url}: asked for on the network");
    let entry = match download::get(url, cached.as_ref().map(|entry| &entry.headers))? {
        Answer::New(entry) => entry,
        Answer::Unchanged => {
            cached.ok_or("the server says that a copy is current, and there is none")?
        }
    };
    let download = Download::of(url, &entry)?;
    cache::write(url, &entry);
    Ok(download)
}
