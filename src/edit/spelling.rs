//! A scalar or key as each format writes it, in the quoting of the one that it replaces.

use crate::{
    document::{self, Format, Kind, Node},
    emit::{scalar, toml, yaml},
};

/// `old` is the text that it replaces, or a neighbour's, or empty. Absent if the format has no such
/// value. `is_inline` says that it stands between brackets.
pub fn scalar(node: Node<'_>, old: &str, format: Format, is_inline: bool) -> Option<String> {
    let text = node.text();
    match (node.kind(), format) {
        (Kind::String, _) if document::may_hold_surrogate(text) => None,
        (Kind::String, _) => Some(string(text, old, format, is_inline)),
        (_, Format::Toml) if toml::violation(node).is_some() => None,
        (Kind::Number, Format::Yaml) => {
            let mut out = String::new();
            yaml::write(node, &mut out);
            Some(out.trim_end().to_owned())
        }
        _ => Some(text.to_owned()),
    }
}

pub fn key(name: &str, old: &str, format: Format) -> String {
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let may_be_bare = match format {
        Format::Json5 => {
            !old.is_empty()
                && name.chars().all(is_word)
                && name.starts_with(|first: char| !first.is_ascii_digit())
        }
        Format::Toml => {
            !name.is_empty() && name.chars().all(|character| is_word(character) || character == '-')
        }
        Format::Yaml => is_plain(name, true),
        _ => false,
    };
    if may_be_bare && !old.starts_with(['"', '\'']) {
        name.to_owned()
    } else {
        quoted(name, old, format)
    }
}

fn string(text: &str, old: &str, format: Format, is_inline: bool) -> String {
    let was_bare = !old.is_empty() && !old.starts_with(['"', '\'', '|', '>']);
    let may_be_bare = match format {
        Format::Yaml if old.is_empty() => is_plain(text, is_inline),
        Format::Yaml => was_bare && (is_plain(text, is_inline) || is_date(text)),
        Format::Toml => was_bare && is_toml_date(old) && is_toml_date(text),
        _ => false,
    };
    if may_be_bare { text.to_owned() } else { quoted(text, old, format) }
}

fn quoted(text: &str, old: &str, format: Format) -> String {
    let was_single = old.starts_with('\'') && !text.contains(char::is_control);
    let mut out = String::new();
    match format {
        Format::Yaml if was_single => out = format!("'{}'", text.replace('\'', "''")),
        Format::Toml if was_single && old.starts_with("'''") && !text.contains('\'') => {
            out = format!("'''{text}'''")
        }
        Format::Toml if old.starts_with("\"\"\"") => {
            yaml::quoted(text, &mut out);
            out = format!("\"\"{out}\"\"");
        }
        Format::Toml if was_single && !text.contains('\'') => out = format!("'{text}'"),
        Format::Json5 if was_single => {
            out = format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
        }
        Format::Yaml | Format::Toml => yaml::quoted(text, &mut out),
        _ => scalar::write_string(text, &mut out),
    }
    out
}

/// Whether YAML 1.1 and 1.2 both read the text, without quotes, as that string.
fn is_plain(text: &str, is_inline: bool) -> bool {
    if is_inline && text.contains([',', '[', ']', '{', '}']) {
        return false;
    }
    if !text.starts_with(|first: char| first.is_ascii_digit()) {
        return yaml::is_plain(text);
    }
    let may_be_in_number =
        |character: char| character.is_ascii_hexdigit() || "xXoO_.:+-".contains(character);
    let is_no_number = !text.chars().all(may_be_in_number) || text.matches('-').count() > 3;
    is_no_number && !starts_like_a_date(text) && yaml::is_plain(&format!("a{text}"))
}

fn starts_like_a_date(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'-', b'0'..=b'9', ..]
    )
}

fn is_date(text: &str) -> bool {
    starts_like_a_date(text)
        && text.chars().all(|character| character.is_ascii_digit() || "-:.+TZ".contains(character))
}

fn is_toml_date(text: &str) -> bool {
    let is_string = |document: &document::Document<'_>| {
        document.root().get("a").is_some_and(|value| value.kind() == Kind::String)
    };
    text.starts_with(|first: char| first.is_ascii_digit())
        && !text.contains(['#', '\n'])
        && document::read(&format!("a = {text}"), Format::Toml)
            .is_ok_and(|document| is_string(&document))
}
