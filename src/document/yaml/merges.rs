//! Replaces each `<<` key by the members that it merges.

use ahash::AHashSet;

use crate::{
    diagnostic::{Code, Finding, Span},
    document::{Document, Kind, Member, Node, Parsed, tree::Slot},
};

/// Stands for `<<` until the merge is done. Every real key is a string.
pub fn merge_key(span: Span) -> Slot {
    Slot::new(Kind::Null, 0, span, 0)
}

fn is_merge(member: &Member<'_>) -> bool {
    member.key.kind() == Kind::Null
}

/// `opaque` is sorted. What such a value would merge is unknown, so it merges nothing.
pub fn apply(document: &mut Document<'_>, opaque: &[Span]) -> Parsed<()> {
    let mut slots = Vec::with_capacity(document.slots.len());
    copy(document.root(), opaque, &mut slots)?;
    document.slots = slots;
    Ok(())
}

fn copy(node: Node<'_>, opaque: &[Span], slots: &mut Vec<Slot>) -> Parsed<()> {
    let start = slots.len();
    slots.push(node.slot());
    if node.len() == 0 {
        return Ok(());
    }
    let members = members(node, opaque)?;
    for member in &members {
        slots.push(member.key.slot());
        copy(member.value, opaque, slots)?;
    }
    for item in node.items() {
        copy(item, opaque, slots)?;
    }
    let length = if node.kind() == Kind::Object { members.len() } else { node.len() };
    slots[start] =
        Slot::new(node.kind(), length as u32, node.span(), (slots.len() - start - 1) as u32);
    Ok(())
}

/// A mapping's own keys win over merged ones, and earlier merged ones over later.
fn members<'a>(mapping: Node<'a>, opaque: &[Span]) -> Parsed<Vec<Member<'a>>> {
    if !mapping.members().any(|member| is_merge(&member)) {
        return Ok(mapping.members().collect());
    }
    let mut taken: AHashSet<&str> =
        mapping.members().filter(|member| !is_merge(member)).map(Member::name).collect();
    let is_opaque = |node: Node<'_>| opaque.binary_search(&node.span()).is_ok();
    let mut all = Vec::new();
    for member in mapping.members() {
        if !is_merge(&member) {
            all.push(member);
            continue;
        }
        let sources = match member.value.kind() {
            Kind::Array if !is_opaque(member.value) => member.value.items().collect(),
            _ => vec![member.value],
        };
        for source in sources.into_iter().filter(|source| !is_opaque(*source)) {
            if source.kind() != Kind::Object {
                let finding =
                    Finding::new(Code::Syntax, source.span(), "`<<` merges only mappings");
                return Err(finding.help("put a key named `<<` in quotes").into());
            }
            let inherited = members(source, opaque)?;
            all.extend(inherited.into_iter().filter(|member| taken.insert(member.name())));
        }
    }
    Ok(all)
}
