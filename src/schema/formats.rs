//! What each `format` is called in a message, with a value that shows its shape.

const FORMATS: &[(&str, &str, &str)] = &[
    ("date", "a date", "2024-01-31"),
    ("date-time", "a date and time with an offset", "2024-01-31T09:30:00Z"),
    ("date-time-local", "a date and time without an offset", "2024-01-31T09:30:00"),
    ("decimal", "a decimal", "1234.50"),
    ("duration", "a duration", "P1DT12H"),
    ("email", "an email address", "name@example.com"),
    ("hostname", "a host name", "www.example.com"),
    ("idn-email", "an email address", "name@example.com"),
    ("idn-hostname", "a host name", "www.example.com"),
    ("ipv4", "an IPv4 address", "192.0.2.1"),
    ("ipv6", "an IPv6 address", "2001:db8::1"),
    ("iri", "an absolute IRI", "https://example.com/path"),
    ("iri-reference", "an IRI or a relative one", "../my%20file"),
    ("json-pointer", "a JSON Pointer", "/items/0"),
    ("regex", "a regular expression", "^[a-z]+$"),
    ("relative-json-pointer", "a relative JSON Pointer", "1/name"),
    ("time", "a time with an offset", "09:30:00Z"),
    ("time-local", "a time without an offset", "09:30:00"),
    ("uri", "an absolute URI", "https://example.com/path"),
    ("uri-reference", "a URI or a relative one", "../my%20file"),
    ("uri-template", "a URI template", "/users/{id}"),
    ("uuid", "a UUID", "123e4567-e89b-12d3-a456-426614174000"),
];

pub fn noun_and_example(format: &str) -> (String, Option<&'static str>) {
    match FORMATS.iter().find(|known| known.0 == format) {
        Some((_, noun, example)) => ((*noun).to_owned(), Some(example)),
        None => (format!("in the format `{format}`"), None),
    }
}
