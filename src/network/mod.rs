//! Files by URL, through a cache. Only what has been read as sound is ever cached.

mod cache;
mod download;

use std::sync::{Arc, Mutex, PoisonError};

use cache::Entry;
use download::Reply;

use crate::{
    diagnostic::{Code, Diagnostic},
    document::{Format, Kind, Source},
};

#[derive(Clone, Default)]
pub struct Network {
    pub is_offline: bool,
    /// Says where a cached copy had to do, until that is taken.
    notices: Arc<Mutex<Vec<Diagnostic>>>,
}

/// Why a file could not be had from one place.
pub struct FetchError {
    pub reason: String,
    /// Whether one of the tool's own limits ended it.
    pub is_limit: bool,
}

impl FetchError {
    fn limit(reason: String) -> Self {
        Self { reason, is_limit: true }
    }
}

impl<Reason: Into<String>> From<Reason> for FetchError {
    fn from(reason: Reason) -> Self {
        Self { reason: reason.into(), is_limit: false }
    }
}

/// A place where a file was looked for in vain.
pub struct Attempt {
    pub place: String,
    pub error: FetchError,
}

impl Attempt {
    pub fn new(place: impl Into<String>, error: impl Into<FetchError>) -> Self {
        Self { place: place.into(), error: error.into() }
    }
}

pub fn is_url(uri: &str) -> bool {
    uri.starts_with("https://") || uri.starts_with("http://")
}

pub fn is_cached(url: &str) -> bool {
    cache::has(url)
}

impl Network {
    pub fn get(&self, url: &str) -> Result<Arc<Source>, Vec<Attempt>> {
        let cached = cache::read(url).and_then(|entry| Some((read(url, &entry).ok()?, entry)));
        match cached {
            Some((source, entry)) if self.is_offline || entry.is_fresh => Ok(source),
            Some((source, entry)) => Ok(fetch(url, Some(&entry)).unwrap_or_else(|reason| {
                let notice = Diagnostic::in_file(
                    Code::CachedSchema,
                    url,
                    "the cached copy is used, and may be out of date",
                )
                .note(reason.reason);
                self.notices.lock().unwrap_or_else(PoisonError::into_inner).push(notice);
                source
            })),
            None => {
                let fetched = if self.is_offline {
                    Err("not used with `--offline`".into())
                } else {
                    fetch(url, None)
                };
                fetched.map_err(|reason| {
                    vec![Attempt::new("the cache", "no copy"), Attempt::new("the network", reason)]
                })
            }
        }
    }

    pub fn take_notices(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.notices.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn fetch(url: &str, cached: Option<&Entry>) -> Result<Arc<Source>, FetchError> {
    let entry = match download::get(url, cached)? {
        Reply::New(entry) => entry,
        Reply::Unchanged => {
            cached.cloned().ok_or("the server says that a copy is current, and there is none")?
        }
    };
    Ok(read(url, &entry).inspect(|_| cache::write(url, &entry))?)
}

fn read(url: &str, entry: &Entry) -> Result<Arc<Source>, String> {
    if entry.body.trim_ascii_start().starts_with(b"<") {
        return Err("the reply is an HTML page, not a schema".to_owned());
    }
    let by_name = Format::from_extension(url.split(['?', '#']).next().unwrap_or_default().as_ref());
    let format = by_name.unwrap_or(if entry.headers.is_yaml { Format::Yaml } else { Format::Json });
    let source = Source::parse(url, &entry.body, format).map_err(|failure| {
        let reason = failure
            .0
            .first()
            .map(|reason| format!("line {}: {}", reason.start().line, reason.message));
        format!("the reply is no schema, or was cut off ({})", reason.unwrap_or_default())
    })?;
    if !matches!(source.root().kind(), Kind::Object | Kind::Boolean) {
        return Err(format!("the reply is {}, not a schema", source.root().described()));
    }

    let is_local = |uri: &str| {
        uri.trim_start().get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("file:"))
    };
    let leads_to_disk = source.root().descendants().flat_map(|node| node.members()).any(|member| {
        match member.name() {
            "$ref" | "$dynamicRef" | "$recursiveRef" | "$schema" | "$id" | "id" | "ref" | "url"
            | "imports" => {
                let is_scalar_or_imports =
                    member.value.len() == 0 || ["imports", "ref"].contains(&member.name());
                is_scalar_or_imports && member.value.descendants().any(|node| is_local(node.text()))
            }
            _ => false,
        }
    });
    if leads_to_disk {
        Err("the reply refers to a local file, which a schema from the network may not".to_owned())
    } else {
        Ok(source)
    }
}
