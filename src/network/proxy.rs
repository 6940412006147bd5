//! Which proxy the environment names for a URL, by the rules of curl.

use std::net::IpAddr;

use ureq::{Proxy, ProxyProtocol};

use super::{error::FetchError, url::Url};

/// A proxy that cannot be used is an error: the user did not want a direct connection.
pub fn for_url(url: &Url<'_>) -> Result<Option<Proxy>, FetchError> {
    let own = variable(&format!("{}_proxy", url.scheme));
    let Some((name, value)) = own.or_else(|| variable("all_proxy")) else { return Ok(None) };
    if variable("no_proxy").is_some_and(|(_, list)| is_exempt(&list, url.host)) {
        return Ok(None);
    }
    match Proxy::new(&value) {
        Ok(proxy) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
            Ok(Some(proxy))
        }
        _ => Err(format!(
            "`{name}` names no `http://` or `https://` proxy, and no other kind is supported"
        )
        .into()),
    }
}

/// The name and value of a variable that is set, in lower or else in upper case.
fn variable(lower: &str) -> Option<(String, String)> {
    [lower.to_owned(), lower.to_ascii_uppercase()].into_iter().find_map(|name| {
        let value = std::env::var_os(&name)?.to_string_lossy().trim().to_owned();
        (!value.is_empty()).then_some((name, value))
    })
}

fn is_exempt(list: &str, host_and_port: &str) -> bool {
    let host_and_port = host_and_port.to_ascii_lowercase();
    let host = match host_and_port.rsplit_once(':') {
        Some((host, port)) if !port.ends_with(']') => host,
        _ => &host_and_port,
    };
    let host = host.trim_matches(['[', ']']);
    let covers = |entry: &str| {
        let domain = entry.trim_start_matches(['*', '.']).trim_matches(['[', ']']);
        entry == host_and_port
            || entry.strip_suffix('*').is_some_and(|start| host.starts_with(start))
            || host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
            || is_in_network(host, entry) == Some(true)
    };
    list.to_ascii_lowercase().split([',', ' ', '\t']).filter(|entry| !entry.is_empty()).any(covers)
}

/// Absent unless `host` is an address, and `network` is one like `10.0.0.0/8`.
fn is_in_network(host: &str, network: &str) -> Option<bool> {
    let (base, length) = network.split_once('/')?;
    let (difference, bits): (u128, u32) = match (host.parse().ok()?, base.parse().ok()?) {
        (IpAddr::V4(host), IpAddr::V4(base)) => ((host.to_bits() ^ base.to_bits()).into(), 32),
        (IpAddr::V6(host), IpAddr::V6(base)) => (host.to_bits() ^ base.to_bits(), 128),
        _ => return None,
    };
    Some(difference.unbounded_shr(bits.checked_sub(length.parse().ok()?)?) == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exemptions_are_domains_hosts_or_networks() {
        let list = "example.com, .example.org 127.0.0.0/8,::1,other.test:8080";
        for host in [
            "example.com",
            "A.Example.com:443",
            "example.org",
            "127.0.0.9:1",
            "[::1]:1",
            "other.test:8080",
        ] {
            assert!(is_exempt(list, host), "{host}");
        }
        for host in ["badexample.com", "128.0.0.1", "[::2]", "other.test"] {
            assert!(!is_exempt(list, host), "{host}");
        }
        assert!(is_exempt("*", "any.test"));
    }
}
