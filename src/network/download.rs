//! One download, with its redirects and retries, within the limits.

use std::{io::Read, sync::LazyLock, time::Duration};

use base64::{Engine, prelude::BASE64_STANDARD};
use ureq::{
    Agent, Body, Error,
    http::Response,
    tls::{RootCerts, TlsConfig},
};

use super::{
    cache::{Entry, Headers},
    error::FetchError,
    proxy,
    url::Url,
};
use crate::{diagnostic::wording, paths};

const MOST_BYTES: u64 = 64 << 20;
const MOST_SECONDS: u64 = 30;
const MOST_REDIRECTS: u32 = 5;
/// Before the second and the third try, unless the server asks for another pause.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(1)];
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

/// What a server said of a file.
pub enum Answer {
    New(Entry),
    Unchanged,
}

/// It follows no redirect itself, since each step has its own proxy and credentials.
static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    let config = Agent::config_builder()
        .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
        .timeout_global(Some(Duration::from_secs(MOST_SECONDS)))
        .max_redirects(0)
        .http_status_as_error(false)
        .user_agent(concat!("jsonmodel/", env!("CARGO_PKG_VERSION")));
    config.build().into()
});

pub fn get(asked: &str, cached: Option<&Headers>) -> Result<Answer, FetchError> {
    let mut url = asked.to_owned();
    for _ in 0..=MOST_REDIRECTS {
        // What is known of a copy holds only for the place that it came from.
        let bare = Url::parse(&url).without_credentials();
        let known = cached
            .filter(|known| known.moved_to.as_ref().map_or(url == asked, |place| *place == bare));
        let response = request_patiently(&url, known)?;
        match (response.status().as_u16(), header(&response, "location")) {
            (200, _) => return receive(response, (url != asked).then_some(bare)).map(Answer::New),
            (304, _) if known.is_some() => return Ok(Answer::Unchanged),
            (301 | 302 | 303 | 307 | 308, Some(location)) => url = redirected(&url, &location)?,
            (status, _) => return Err(format!("the server answered with status {status}").into()),
        }
    }
    Err(FetchError::limit(format!("there were more redirects than the limit of {MOST_REDIRECTS}")))
}

fn redirected(from: &str, location: &str) -> Result<String, FetchError> {
    let location = location.split('#').next().unwrap_or_default().replace(' ', "%20");
    let to = paths::join_uri(from, &location).ok_or("the server redirects to what is no URL")?;
    let (from, to) = (Url::parse(from), Url::parse(&to));
    match (from.scheme, to.scheme) {
        (_, "https") | ("http", "http") => Ok(to.with_credentials_of(&from)),
        (_, "http") => {
            Err("the server redirects from https to http, which anyone could alter".into())
        }
        _ => Err("the server redirects to what is not on the web".into()),
    }
}

/// Tries again while the server says that it is busy or failing.
fn request_patiently(url: &str, known: Option<&Headers>) -> Result<Response<Body>, FetchError> {
    for usual in PAUSES {
        let response = request(url, known)?;
        let asked_for = header(&response, "retry-after").and_then(|seconds| seconds.parse().ok());
        let pause = asked_for.map_or(usual, Duration::from_secs);
        if !matches!(response.status().as_u16(), 429 | 500..) || pause > LONGEST_PAUSE {
            return Ok(response);
        }
        std::thread::sleep(pause);
    }
    request(url, known)
}

fn request(url: &str, known: Option<&Headers>) -> Result<Response<Body>, FetchError> {
    let url = Url::parse(url);
    let mut request =
        AGENT.get(url.without_credentials()).config().proxy(proxy::for_url(&url)?).build();
    if let Some(login) = url.login() {
        request =
            request.header("authorization", format!("Basic {}", BASE64_STANDARD.encode(login)));
    }
    if let Some(etag) = known.and_then(|known| known.etag.as_ref()) {
        request = request.header("if-none-match", etag);
    }
    if let Some(date) = known.and_then(|known| known.last_modified.as_ref()) {
        request = request.header("if-modified-since", date);
    }
    request.call().map_err(explain)
}

fn header(response: &Response<Body>, name: &str) -> Option<String> {
    Some(response.headers().get(name)?.to_str().ok()?.to_owned())
}

fn receive(response: Response<Body>, moved_to: Option<String>) -> Result<Entry, FetchError> {
    let headers = Headers {
        etag: header(&response, "etag"),
        last_modified: header(&response, "last-modified"),
        is_yaml: header(&response, "content-type").is_some_and(|kind| kind.contains("yaml")),
        moved_to,
    };
    // The limit is on what comes out, so that compression cannot get round it.
    let mut body = Vec::new();
    let read = response.into_body().into_reader().take(MOST_BYTES + 1).read_to_end(&mut body);
    match read.map_err(Error::from) {
        Ok(length) if length as u64 > MOST_BYTES => Err(FetchError::limit(format!(
            "the reply is larger than the limit of {} MiB",
            MOST_BYTES >> 20
        ))),
        Ok(_) => Ok(Entry { headers, body, is_fresh: true }),
        Err(timeout @ Error::Timeout(_)) => Err(explain(timeout)),
        Err(error) => Err(format!("the reply was cut off ({})", explain(error).reason).into()),
    }
}

fn explain(error: Error) -> FetchError {
    match error {
        Error::Timeout(_) => FetchError::limit(format!(
            "there was no whole reply within the limit of {MOST_SECONDS} s"
        )),
        Error::Io(error) => wording::cause(&error).into(),
        other => other.to_string().into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_redirect_gives_away_neither_safety_nor_credentials() {
        let to = |location| {
            redirected("https://me:pw@a.test/x/s.json", location).map_err(|error| error.reason)
        };
        assert_eq!(to("../t.json").unwrap(), "https://me:pw@a.test/t.json");
        assert_eq!(to("https://a.test/t.json").unwrap(), "https://me:pw@a.test/t.json");
        assert_eq!(to("//b.test/t.json").unwrap(), "https://b.test/t.json");
        assert!(to("HTTP://a.test/t.json").unwrap_err().contains("from https to http"));
        assert!(to("file:///t.json").is_err());
    }
}
