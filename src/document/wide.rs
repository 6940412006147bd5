//! Finds keys in wide objects, where a pass over the members for each key would be quadratic.

use std::sync::{
    OnceLock,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use super::{FINGERPRINTS, Kind, Member, Node};

/// An object with more members is wide.
pub(super) const WIDE: usize = 128;
/// So many passes take about as long as making the index.
const PASSES: u32 = 32;

/// The keys of all wide objects of a document, once they have been searched often.
#[derive(Debug, Default)]
pub(super) struct WideKeys {
    passes: AtomicU32,
    /// Sorted: a hash of the object's slot and the name, and the key's slot.
    index: OnceLock<Box<[(u64, u32)]>>,
}

/// A copy may be changed, so it makes its own index.
impl Clone for WideKeys {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<'a> Node<'a> {
    #[inline(never)]
    pub(super) fn find_in_wide(self, key: &str, head: u32) -> Option<Member<'a>> {
        let wide = &self.document.wide_keys;
        if wide.index.get().is_none() && wide.passes.fetch_add(1, Relaxed) < PASSES {
            return self.find_in_order(key, head);
        }
        let index = wide.index.get_or_init(|| index_of(self.document.root()));
        let hash = FINGERPRINTS.hash_one((self.index, key));
        let from = &index[index.partition_point(|entry| entry.0 < hash)..];
        let mut alike =
            from.iter().take_while(|entry| entry.0 == hash).map(|entry| self.at(entry.1));
        let key = alike.find(|found| self.contains(*found) && found.text() == key)?;
        Some(Member { key, value: key.at(key.index + 1) })
    }
}

fn index_of(root: Node<'_>) -> Box<[(u64, u32)]> {
    let mut index = Vec::new();
    for object in root.descendants().filter(|node| node.kind() == Kind::Object && node.len() > WIDE)
    {
        for member in object.members() {
            index.push((FINGERPRINTS.hash_one((object.index, member.name())), member.key.index));
        }
    }
    index.sort_unstable();
    index.into()
}

#[cfg(test)]
mod tests {
    use crate::document::{Format, read};

    #[test]
    fn a_key_is_found_in_its_own_object_and_at_its_first_place() {
        let members = |value| (0..200).map(|n| format!("\"k{n}\": {value},")).collect::<String>();
        let text = format!(r#"{{"in": {{{} "only": 2}}, {} "k7": 3}}"#, members(2), members(1));
        let document = read(&text, Format::Json).unwrap();
        let (outer, inner) = (document.root(), document.root().get("in").unwrap());
        for key in (0..200).rev().map(|n| format!("k{n}")) {
            assert_eq!([outer, inner].map(|object| object.get(&key).unwrap().text()), ["1", "2"]);
        }
        assert!(outer.get("only").is_none() && inner.get("only").is_some());
    }
}
