//! Sorts the keys of a model file, without changing what it means.

use super::roles::{matches, names};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Builder, Document, Kind, Member, Node},
};

/// The file with its keys in order, except matchers whose order counts, and with a `root` if
/// another definition comes first then.
pub fn sorted(file: Node<'_>) -> Document<'_> {
    let mut builder = Builder::new(file.source());
    let open = builder.open(Kind::Object, file.span());
    let (members, root) = (file.sorted_members(), displaced_root(file));
    let (before, after) =
        members.split_at(members.partition_point(|member| member.name() < "root"));
    before.iter().for_each(|member| copy_member(*member, &mut builder));
    if let Some(root) = root {
        builder.key("root", Span::default());
        builder.scalar(Kind::String, root, Span::default());
    }
    after.iter().for_each(|member| copy_member(*member, &mut builder));
    builder.close(open);
    builder.finish()
}

/// Why the `jcs` style, which sorts every object, cannot write the file.
pub fn obstacles_to_jcs(file: Node<'_>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for member in
        file.descendants().flat_map(Node::members).filter(|member| must_keep_order(*member))
    {
        let message = format!(
            "the `jcs` style would change which matcher in {} comes first",
            wording::name(member.name())
        );
        findings.push(
            Finding::new(Code::Unrepresentable, member.key.span(), message)
                .help("pick another style, or matchers that do not overlap"),
        );
    }
    findings
}

fn copy_member(member: Member<'_>, builder: &mut Builder<'_>) {
    builder.key(member.name(), member.key.span());
    copy(member.value, must_keep_order(member), builder);
}

fn copy(node: Node<'_>, keeps_order: bool, builder: &mut Builder<'_>) {
    if !matches!(node.kind(), Kind::Array | Kind::Object) {
        return builder.copy(node);
    }
    let open = builder.open(node.kind(), node.span());
    node.items().for_each(|item| copy(item, false, builder));
    let members = if keeps_order { node.members().collect() } else { node.sorted_members() };
    members.into_iter().for_each(|member| copy_member(member, builder));
    builder.close(open);
}

/// The first definition, if that is the root and would not stay first.
fn displaced_root(file: Node<'_>) -> Option<&str> {
    let mut sections = ["models", "types"].into_iter().filter_map(|section| file.get(section));
    let section = sections.find(|section| section.len() > 0)?;
    let first = section.members().next()?.name();
    let is_displaced = section.members().any(|member| sorts_before(member.name(), first));
    (is_displaced && file.get("root").is_none()).then_some(first)
}

/// Whether sorting would swap two matchers of which the first wins.
fn must_keep_order(member: Member<'_>) -> bool {
    let is_scopes = member.name() == "scopes";
    if !is_scopes && member.name() != "$role" {
        return false;
    }
    let cases: Vec<_> = member.value.members().collect();
    let compete = |first: &Member<'_>, second: &Member<'_>| {
        let is_shared = |field: Member<'_>| second.value.get(field.name()).is_some();
        may_overlap(first.name(), second.name())
            && (!is_scopes || first.value.members().any(is_shared))
    };
    cases.iter().enumerate().any(|(index, later)| {
        cases[..index]
            .iter()
            .any(|earlier| sorts_before(later.name(), earlier.name()) && compete(earlier, later))
    })
}

fn may_overlap(first: &str, second: &str) -> bool {
    match [first, second].map(|matcher| matcher.contains(['*', '!'])) {
        [true, true] => true,
        [true, false] => names(second).any(|role| matches(first, role)),
        [false, _] => names(first).any(|role| matches(second, role)),
    }
}

/// By code points, or by UTF-16 as in the `jcs` style.
fn sorts_before(name: &str, other: &str) -> bool {
    name < other || name.encode_utf16().lt(other.encode_utf16())
}
