//! Joins the changes that their author made as one, such as the four of a required key's new name.

use ahash::AHashMap;

use super::{
    Change, ChangeKind, Direction, Line,
    renames::Rename,
    walk::{Pair, Walker},
};
use crate::{diagnostic::wording, document::pointer};

impl Walker<'_, '_> {
    /// Makes one line of the changes since `first` that the author made as one.
    pub fn join_changes(&mut self, pair: &Pair, first: usize, renames: &[Rename<'_>]) {
        let mut listed = AHashMap::new();
        for (index, change) in self.changes.iter().enumerate().skip(first) {
            listed.insert((change.kind, change.path.clone()), index);
        }
        let find = |kind, key: &str| listed.get(&(kind, pointer::join(&pair.path, key))).copied();
        for Rename { from, to, is_alias } in renames {
            let Some(lead) = find(ChangeKind::KeyRemoved, from) else { continue };
            let mut parts = vec![find(ChangeKind::KeyAdded, to)];
            if self.requires(pair, 0, from) && self.requires(pair, 1, to) {
                parts.push(find(ChangeKind::RequiredRemoved, from));
                parts.push(find(ChangeKind::RequiredAdded, to));
            }
            let [old, new] = [from, to].map(|key| wording::string(key));
            let cure =
                if *is_alias { ", which `jsonmodel fmt --write` does to the data" } else { "" };
            self.join(lead, &parts, format!("key {old} was renamed to {new}{cure}"));
            self.changes[lead].renamed_to = Some((*to).to_owned());
        }
        for (side, kind, required, words) in [
            (0, ChangeKind::KeyRemoved, ChangeKind::RequiredRemoved, "removed"),
            (1, ChangeKind::KeyAdded, ChangeKind::RequiredAdded, "added"),
        ] {
            for key in self.schemas(pair, side).flat_map(|(_, part)| &part.required) {
                if let (Some(lead), Some(part)) = (find(kind, key), find(required, key))
                    && self.changes[lead].line == Line::Own
                {
                    let message = format!("required key {} was {words}", wording::string(key));
                    self.join(lead, &[Some(part)], message);
                }
            }
        }
    }

    fn join(&mut self, lead: usize, parts: &[Option<usize>], message: String) {
        self.changes[lead].line = Line::Leads(wording::printable(message));
        for &part in parts.iter().flatten() {
            self.changes[part].line = Line::Follows { distance: part as isize - lead as isize };
        }
    }
}

/// The changes as their author made them: those that share a line are one.
pub fn joined(changes: &[Change]) -> Vec<Change> {
    let mut lines = changes.to_vec();
    for (index, part) in changes.iter().enumerate() {
        let Line::Follows { distance } = part.line else { continue };
        let Some(lead) = lines.get_mut(index.wrapping_add_signed(-distance)) else { continue };
        if !part.breaks.is_empty() {
            lead.is_conditional =
                part.is_conditional && (lead.is_conditional || lead.breaks.is_empty());
        }
        let is_broken = |own: &Direction| lead.breaks.contains(own) || part.breaks.contains(own);
        lead.breaks = Direction::BOTH.into_iter().filter(is_broken).collect();
        if part.kind == ChangeKind::KeyAdded {
            lead.new.clone_from(&part.new);
        }
    }
    lines.retain(|change| !matches!(change.line, Line::Follows { .. }));
    for change in &mut lines {
        if let Line::Leads(message) = &change.line {
            change.message.clone_from(message);
        }
    }
    lines
}
