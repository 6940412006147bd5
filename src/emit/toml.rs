//! TOML with the keys in their order. A `[section]` would swallow a plain value that follows it,
//! so an object before such a value is written inline if it is short, and else with dotted keys.

use super::yaml::quoted;
use crate::document::{Kind, Member, Node};

/// The longest line on which tables are written inline.
const WIDTH: usize = 100;

/// Why TOML cannot hold this very value, and the way out.
pub fn violation(node: Node<'_>) -> Option<(&'static str, &'static str)> {
    let text = node.text();
    match node.kind() {
        Kind::Null => Some(("TOML has no null", "remove it, or set `omitIfNull` in a model")),
        Kind::Number if ["inf", "-inf", "nan"].contains(&text) => None,
        Kind::Number
            if text.contains(['.', 'e', 'E']) && text.parse().is_ok_and(f64::is_finite) =>
        {
            None
        }
        Kind::Number => text
            .parse::<i64>()
            .is_err()
            .then_some(("this number is too large for TOML", "store it as a string")),
        _ => None,
    }
}

/// `root` is an object.
pub fn write(root: Node<'_>, out: &mut String) {
    table(root, "", out);
}

fn is_section(value: Node<'_>) -> bool {
    value.kind() == Kind::Object
        || (value.len() > 0 && value.items().all(|item| item.kind() == Kind::Object))
}

fn table(object: Node<'_>, path: &str, out: &mut String) {
    let members: Vec<Member<'_>> = object.members().collect();
    let (plain, sections) = members.split_at(
        members.iter().rposition(|member| !is_section(member.value)).map_or(0, |last| last + 1),
    );
    for member in plain {
        lines(*member, "", out);
    }
    for member in sections {
        let mut path = if path.is_empty() { String::new() } else { format!("{path}.") };
        key(member.name(), &mut path);
        let mut section = |object: Node<'_>, [open, close]: [&str; 2]| {
            let is_implied = open == "["
                && object.len() > 0
                && object.members().all(|member| is_section(member.value));
            if !is_implied {
                out.extend([if out.is_empty() { "" } else { "\n" }, open, &path, close, "\n"]);
            }
            table(object, &path, out);
        };
        member.value.items().for_each(|item| section(item, ["[[", "]]"]));
        if member.value.kind() == Kind::Object {
            section(member.value, ["[", "]"]);
        }
    }
}

/// A member outside any section of its own. `prefix` holds the keys above it, each with its dot.
fn lines(member: Member<'_>, prefix: &str, out: &mut String) {
    let (start, value) = (out.len(), member.value);
    out.push_str(prefix);
    key(member.name(), out);
    let key_end = out.len();
    out.push_str(" = ");
    let value_start = out.len();
    let can_break = value.len() > 0 && is_section(value);
    // More nodes than columns never fit, and are not worth trying.
    if !can_break || value.descendants().len() < WIDTH {
        inline(value, out);
        if !can_break || out[start..].chars().count() <= WIDTH {
            return out.push('\n');
        }
    }
    if value.kind() == Kind::Object {
        let prefix = format!("{}.", &out[start..key_end]);
        out.truncate(start);
        return value.members().for_each(|member| lines(member, &prefix, out));
    }
    out.truncate(value_start);
    out.push_str("[\n");
    for item in value.items() {
        out.push_str("  ");
        inline(item, out);
        out.push_str(",\n");
    }
    out.push_str("]\n");
}

fn key(name: &str, out: &mut String) {
    let is_bare = !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'));
    if is_bare { out.push_str(name) } else { quoted(name, out) }
}

fn pair(member: Member<'_>, out: &mut String) {
    key(member.name(), out);
    out.push_str(" = ");
    inline(member.value, out);
}

fn inline(node: Node<'_>, out: &mut String) {
    match node.kind() {
        Kind::String if !node.is_toml_date() => quoted(node.text(), out),
        Kind::Array => {
            out.push('[');
            for (position, item) in node.items().enumerate() {
                out.push_str(if position == 0 { "" } else { ", " });
                inline(item, out);
            }
            out.push(']');
        }
        Kind::Object => {
            out.push('{');
            for (position, member) in node.members().enumerate() {
                out.push_str(if position == 0 { " " } else { ", " });
                pair(member, out);
            }
            out.push_str(if node.len() == 0 { "}" } else { " }" });
        }
        _ => out.push_str(node.text()),
    }
}
