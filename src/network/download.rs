//! One HTTP request, within the limits. Proxies come from the environment.

use std::{io::Read, sync::LazyLock, time::Duration};

use ureq::{
    Agent, Error,
    tls::{RootCerts, TlsConfig},
};

use super::{
    FetchError,
    cache::{Entry, Headers},
};

const MOST_BYTES: u64 = 64 << 20;
const MOST_SECONDS: u64 = 30;
const MOST_REDIRECTS: u32 = 5;

pub enum Reply {
    New(Entry),
    Unchanged,
}

static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    let config = Agent::config_builder()
        .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
        .timeout_global(Some(Duration::from_secs(MOST_SECONDS)))
        .max_redirects(MOST_REDIRECTS)
        .user_agent(concat!("jsonmodel/", env!("CARGO_PKG_VERSION")));
    config.build().into()
});

pub fn get(url: &str, cached: Option<&Entry>) -> Result<Reply, FetchError> {
    let (mut request, known) =
        (AGENT.get(url), cached.map(|entry| entry.headers.clone()).unwrap_or_default());
    for (name, value) in [("if-none-match", known.etag), ("if-modified-since", known.last_modified)]
    {
        request = value.into_iter().fold(request, |request, value| request.header(name, value));
    }
    let response = request.call().map_err(explain)?;
    if response.status() == 304 {
        return Ok(Reply::Unchanged);
    }
    let header = |name| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
    let headers = Headers {
        etag: header("etag"),
        last_modified: header("last-modified"),
        is_yaml: header("content-type").is_some_and(|kind| kind.contains("yaml")),
    };
    // The limit is on what comes out, so that compression cannot get round it.
    let mut body = Vec::new();
    match response
        .into_body()
        .into_reader()
        .take(MOST_BYTES + 1)
        .read_to_end(&mut body)
        .map_err(Error::from)
    {
        Ok(length) if length as u64 > MOST_BYTES => {
            Err(FetchError::limit("the reply is larger than the limit of 64 MiB".to_owned()))
        }
        Ok(_) => Ok(Reply::New(Entry { headers, body, is_fresh: true })),
        Err(timeout @ Error::Timeout(_)) => Err(explain(timeout)),
        Err(error) => Err(format!("the reply was cut off ({})", explain(error).reason).into()),
    }
}

fn explain(error: Error) -> FetchError {
    match error {
        Error::StatusCode(status) => format!("the server answered with status {status}").into(),
        Error::Timeout(_) => FetchError::limit(format!(
            "there was no whole reply within the limit of {MOST_SECONDS} s"
        )),
        Error::TooManyRedirects => FetchError::limit(format!(
            "there were more redirects than the limit of {MOST_REDIRECTS}"
        )),
        Error::Io(error) => crate::diagnostic::wording::cause(&error).into(),
        other => other.to_string().into(),
    }
}
