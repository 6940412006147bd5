//! Finds and reports keys that stand twice in one object.

use ahash::AHashMap;

use super::{Document, Kind, Member, Node, pointer::Paths};
use crate::diagnostic::{Code, Finding, wording};

/// Up to this many members, comparing fingerprints pair by pair beats a hash table.
const SMALL_OBJECT: usize = 48;

impl Document<'_> {
    pub(super) fn note_all_repeated_keys(&mut self) {
        for slot in 0..self.slots.len() {
            if self.slots[slot].kind() == Kind::Object {
                self.note_repeated_keys(slot);
            }
        }
    }

    /// Records the repeated keys of the finished object in this slot.
    pub(super) fn note_repeated_keys(&mut self, object: usize) {
        let object = Node { document: self, index: object as u32 };
        let mut repeats = Vec::new();
        if object.len() <= SMALL_OBJECT {
            let mut heads = [0; SMALL_OBJECT];
            for (position, member) in object.members().enumerate() {
                heads[position] = member.key.slot().head;
                if heads[..position].contains(&heads[position]) {
                    let same = |earlier: &Member<'_>| earlier.name() == member.name();
                    let earlier = object.members().take(position).filter(same).last();
                    repeats.extend(earlier.map(|earlier| (earlier.key.index, member.key.index)));
                }
            }
        } else {
            let mut latest = AHashMap::with_capacity(object.len());
            for member in object.members() {
                let earlier = latest.insert(member.name(), member.key.index);
                repeats.extend(earlier.map(|earlier| (earlier, member.key.index)));
            }
        }
        self.repeated_keys.append(&mut repeats);
    }

    pub fn has_repeated_keys(&self) -> bool {
        !self.repeated_keys.is_empty()
    }

    pub fn repeated_key_findings(&self) -> Vec<Finding> {
        if self.repeated_keys.is_empty() {
            return Vec::new();
        }
        let root = self.root();
        let paths = Paths::new(root);
        let finding = |&(earlier, repeat): &(u32, u32)| {
            let key = root.at(repeat);
            let message = format!("duplicate key {}", wording::name(key.text()));
            Finding::new(Code::DuplicateKey, key.span(), message)
                .related(root.at(earlier).span(), "it already stands here")
                .help("remove or rename one of them; most programs silently keep only the last")
                .pointer(paths.pointer_to(key))
        };
        self.repeated_keys.iter().map(finding).collect()
    }
}
