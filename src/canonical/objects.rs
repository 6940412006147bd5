//! Members: aliases, omissions, defaults and order.

use std::borrow::Cow;

use super::{
    defaults::end_of,
    pass::{Pass, Rewrite},
    plan::MergedSchema,
};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Builder, Document, Kind, Member, Node},
    extension::Omit,
    schema::Id,
};

/// A member of the new object.
struct Entry<'e> {
    name: &'e str,
    /// The key that it comes from, unless it is a default.
    key: Option<Node<'e>>,
    value: Node<'e>,
}

/// What happens to the member at some position.
enum Fate<'n, 'a> {
    Dropped,
    Changed { name: &'n str, value: Option<Box<Document<'a>>> },
}

impl<'p, 'a> Pass<'p, 'a> {
    pub fn object(&mut self, node: Node<'a>, merged: &MergedSchema) -> Rewrite<'a> {
        let (mut rewrite, mut fates, mut expected) =
            (Rewrite::default(), Vec::new(), merged.members.as_slice());
        for (position, member) in node.members().enumerate() {
            let name = if merged.aliases.is_empty() || self.settings.keeps_values {
                member.name()
            } else {
                self.current_name(node, member, merged, &mut rewrite)
            };
            // Keys mostly come in the order of the schema, which spares hashing them.
            let ids = match expected.iter().take(4).position(|(key, _)| key == name) {
                Some(skipped) => {
                    Cow::Borrowed(&expected.split_off(..=skipped).unwrap_or_default()[skipped].1)
                }
                None => Cow::Owned(self.graph.member_schemas(&merged.parts, name)),
            };
            let is_plain = merged.aliases.is_empty()
                && member.value.kind() != Kind::Null
                && (member.value.len() > 0 || !member.value.text().is_empty());
            if is_plain && self.stays(member.value, &ids) {
                continue;
            }
            let value = rewrite.adopt(self.value(member.value, &ids));
            if self.is_omitted(
                name,
                value.as_ref().map_or(member.value, Document::root),
                merged,
                &ids,
            ) {
                fates.push((position, Fate::Dropped));
            } else if value.is_some() || !(merged.aliases.is_empty() || name == member.name()) {
                fates.push((position, Fate::Changed { name, value: value.map(Box::new) }));
            }
        }
        if fates.is_empty() && !self.settings.fills_defaults && !self.settings.orders_keys {
            return rewrite;
        }

        let mut entries: Vec<_> = node
            .members()
            .map(|member| {
                Some(Entry { name: member.name(), key: Some(member.key), value: member.value })
            })
            .collect();
        for (position, fate) in &fates {
            entries[*position] = entries[*position].take().and_then(|old| match fate {
                Fate::Dropped => None,
                Fate::Changed { name, value } => Some(Entry {
                    name,
                    value: value.as_deref().map_or(old.value, Document::root),
                    ..old
                }),
            });
        }
        let mut entries: Vec<Entry<'_>> = entries.into_iter().flatten().collect();
        let mut defaults = Vec::new();
        if self.settings.fills_defaults && !self.settings.keeps_values {
            let present: Vec<&str> = entries.iter().map(|entry| entry.name).collect();
            defaults = self.missing_defaults(node, &present, merged, &mut rewrite);
        }
        entries.extend(defaults.iter().map(|(name, default)| Entry {
            name,
            key: None,
            value: default.root(),
        }));
        if self.settings.orders_keys {
            entries.sort_by_cached_key(|entry| {
                (entry.name != "$schema", self.rank(entry.name, merged))
            });
        }
        if !(fates.is_empty()
            && defaults.is_empty()
            && entries.is_sorted_by_key(|entry| entry.key.map(Node::id)))
        {
            rewrite.document = Some(rebuilt(node, &entries));
        }
        rewrite
    }

    /// The key that an alias stands for, or else the member's own.
    fn current_name<'n>(
        &self,
        object: Node<'a>,
        member: Member<'a>,
        merged: &'n MergedSchema,
        rewrite: &mut Rewrite<'a>,
    ) -> &'n str
    where
        'a: 'n,
    {
        let stands_for = |key: &str| {
            merged.aliases.iter().find(|(old, _)| old == key).map(|(_, new)| new.as_str())
        };
        let Some(new) = stands_for(member.name()) else { return member.name() };
        if let Some((_, other)) =
            merged.aliases.iter().find(|(old, other)| old == member.name() && other != new)
        {
            let message = format!(
                "{} is an old name of both {} and {}",
                wording::name(member.name()),
                wording::name(new),
                wording::name(other)
            );
            rewrite.errors.push((
                member.key,
                Finding::new(Code::AmbiguousValue, member.key.span(), message)
                    .help("rename it by hand"),
            ));
            return member.name();
        }
        let is_rival = |other: &Member<'_>| {
            other.name() == new
                || (other.key.id() != member.key.id() && stands_for(other.name()) == Some(new))
        };
        let Some(rival) = object.members().find(is_rival) else {
            return new;
        };
        let message = format!(
            "{} and {} are both there, and mean the same key",
            wording::name(member.name()),
            wording::name(rival.name())
        );
        let finding = Finding::new(Code::AmbiguousValue, member.key.span(), message)
            .related(rival.key.span(), "the other one");
        rewrite
            .errors
            .push((member.key, finding.help("keep the value that is right, and remove the other")));
        member.name()
    }

    fn is_omitted(&self, name: &str, value: Node<'_>, object: &MergedSchema, ids: &[Id]) -> bool {
        let needed = match value.kind() {
            Kind::Null => Omit::IfNull,
            Kind::String | Kind::Array | Kind::Object
                if value.len() == 0 && value.text().is_empty() =>
            {
                Omit::IfEmpty
            }
            _ => return false,
        };
        let is_required = || {
            object.parts.iter().any(|&part| self.graph[part].required.iter().any(|key| key == name))
        };
        // Else the next run would put the default where the user wrote something else.
        let would_be_filled = || {
            self.settings.fills_defaults
                && ids.iter().any(|&id| self.default_of(id, object).is_some())
        };
        !ids.is_empty()
            && !value.is_opaque()
            && !self.settings.keeps_values
            && self.merged(ids).options.omit >= needed
            && !is_required()
            && !would_be_filled()
    }

    /// Where the schema declares a key. What a part refers to, its parents, comes before its own.
    fn rank(&self, name: &str, merged: &MergedSchema) -> usize {
        fn find(
            pass: &Pass<'_, '_>,
            id: Id,
            name: &str,
            before: &mut usize,
            seen: &mut Vec<Id>,
        ) -> bool {
            if seen.contains(&id) {
                return false;
            }
            seen.push(id);
            let part = &pass.graph[id];
            part.conjuncts().any(|parent| find(pass, parent, name, before, seen)) || {
                let own = part.properties.get_index_of(name);
                *before += own.unwrap_or(part.properties.len());
                own.is_some()
            }
        }
        let (mut before, mut seen) = (0, Vec::new());
        if merged.parts.iter().any(|&part| find(self, part, name, &mut before, &mut seen)) {
            before
        } else {
            usize::MAX
        }
    }
}

fn rebuilt<'a>(object: Node<'a>, entries: &[Entry<'_>]) -> Document<'a> {
    let mut builder = Builder::new(object.source());
    let open = builder.open(Kind::Object, object.span());
    for entry in entries {
        match entry.key {
            Some(key) if key.text() == entry.name => builder.copy(key),
            key => builder.key(entry.name, key.map_or(end_of(object), Node::span)),
        }
        builder.copy(entry.value);
    }
    builder.close(open);
    builder.finish()
}
