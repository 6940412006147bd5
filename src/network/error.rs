//! Why a file could not be had.

/// Why a file could not be had from one place.
#[derive(Clone)]
pub struct FetchError {
    pub reason: String,
    /// Whether one of the tool's own limits ended it.
    pub is_limit: bool,
}

impl FetchError {
    pub(super) fn limit(reason: String) -> Self {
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
    /// Whether a download was tried, rather than a copy looked for.
    pub is_download: bool,
}

impl Attempt {
    pub fn new(place: impl Into<String>, error: impl Into<FetchError>) -> Self {
        Self { place: place.into(), error: error.into(), is_download: false }
    }
}
