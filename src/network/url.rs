//! The parts of a URL that decide who may see what.

use percent_encoding::percent_decode_str;

/// An `http` or `https` URL, taken apart.
pub struct Url<'a> {
    pub scheme: &'a str,
    /// `user` or `user:password`, as written.
    credentials: Option<&'a str>,
    /// The host, perhaps with a port.
    pub host: &'a str,
    rest: &'a str,
}

impl<'a> Url<'a> {
    pub fn parse(url: &'a str) -> Self {
        let (scheme, after) = url.split_once("://").unwrap_or(("", url));
        let (authority, rest) = after.split_at(after.find(['/', '?', '#']).unwrap_or(after.len()));
        match authority.rsplit_once('@') {
            Some((credentials, host)) => {
                Self { scheme, credentials: Some(credentials), host, rest }
            }
            None => Self { scheme, credentials: None, host: authority, rest },
        }
    }

    pub fn without_credentials(&self) -> String {
        format!("{}://{}{}", self.scheme, self.host, self.rest)
    }

    /// With the credentials of `other`, if it has none and is on the same site.
    pub fn with_credentials_of(&self, other: &Self) -> String {
        let is_same_site = (self.scheme, self.host) == (other.scheme, other.host);
        match self.credentials.or(other.credentials.filter(|_| is_same_site)) {
            Some(credentials) => {
                format!("{}://{credentials}@{}{}", self.scheme, self.host, self.rest)
            }
            None => self.without_credentials(),
        }
    }

    /// `user:password`, as basic authentication sends it.
    pub fn login(&self) -> Option<Vec<u8>> {
        let credentials = self.credentials?;
        let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
        Some(percent_decode_str(user).chain([b':']).chain(percent_decode_str(password)).collect())
    }
}
