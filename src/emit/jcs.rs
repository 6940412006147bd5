//! The JSON Canonicalization Scheme, RFC 8785.

use super::scalar::write_string;
use crate::{
    diagnostic::{Code, Finding},
    document::{Kind, Node, pointer::Paths},
    values::Exact,
};

/// Gives a finding for each number that a double would change.
pub fn write(root: Node<'_>, out: &mut String) -> Vec<Finding> {
    let (mut inexact, paths) = (Vec::new(), Paths::new(root));
    value(root, out, &mut inexact);
    let finding = |number: Node<'_>| {
        Finding::new(
            Code::Unrepresentable,
            number.span(),
            format!("the `jcs` style would change the number {}", number.shown()),
        )
        .help("RFC 8785 has only doubles; store it as a string")
        .pointer(paths.pointer_to(number))
    };
    inexact.into_iter().map(finding).collect()
}

fn value<'a>(node: Node<'a>, out: &mut String, inexact: &mut Vec<Node<'a>>) {
    match node.kind() {
        Kind::Null | Kind::Boolean => out.push_str(node.text()),
        Kind::String => write_string(node.text(), out),
        Kind::Number => {
            let mut digits = ryu_js::Buffer::new();
            let shortest = node
                .text()
                .parse()
                .ok()
                .filter(|double: &f64| double.is_finite())
                .map(|double| digits.format(double));
            match shortest.filter(|shortest| Exact::new(shortest) == Exact::new(node.text())) {
                Some(shortest) => out.push_str(shortest),
                None => inexact.push(node),
            }
        }
        Kind::Array => {
            out.push('[');
            for (position, item) in node.items().enumerate() {
                out.push_str(if position == 0 { "" } else { "," });
                value(item, out, inexact);
            }
            out.push(']');
        }
        Kind::Object => {
            let mut members: Vec<_> = node.members().collect();
            members.sort_by(|a, b| a.name().encode_utf16().cmp(b.name().encode_utf16()));
            out.push('{');
            for (position, member) in members.into_iter().enumerate() {
                out.push_str(if position == 0 { "" } else { "," });
                write_string(member.name(), out);
                out.push(':');
                value(member.value, out, inexact);
            }
            out.push('}');
        }
    }
}
