//! A definition where it is named: a reference to it, or a copy of it.

use super::{compiler::Compiler, definition::Definition, node::ModelNode, spanned::Spanned};
use crate::{diagnostic::wording, document::definitions};

/// Copies can multiply, where references cannot.
const MOST_COPIES: usize = 20_000;

impl<'a> Compiler<'a> {
    /// The `$ref` of a definition, which will then be written.
    pub fn reference(&mut self, definition: Definition<'a>) -> String {
        if !self.wanted.contains_key(&definition) {
            let key = self.claim_key(definition);
            self.wanted.insert(definition, key);
        }
        match self.wanted.get_full(&definition) {
            Some((1.., _, key)) => definitions::reference(key),
            _ => "#".to_owned(),
        }
    }

    /// A key under `$defs` that no other definition has.
    fn claim_key(&mut self, definition: Definition<'a>) -> String {
        let mut stem = definition.name.to_owned();
        if self.is_model(definition)
            && let Some(option) = self.declaration(definition).member("definitionId")
            && let Some(own) = self.chosen(option).and_then(|own| own.node.as_str())
        {
            stem = own.to_owned();
        }
        if definition.role != self.role {
            stem.extend([".", definition.role]);
        }
        if definition.is_open {
            stem.push_str(".open");
        }
        definitions::claim_key(&stem, &mut self.keys)
    }

    /// A definition's own schema.
    pub fn written_out(&mut self, definition: Definition<'a>) -> Spanned {
        let at = self.declaration(definition);
        self.open.push(definition);
        let schema = if self.is_model(definition) {
            self.model(definition)
        } else {
            // This reports a cycle, also in a type that nothing uses.
            self.shape_of(at, definition);
            self.element(at)
        };
        self.open.pop();
        schema.unwrap_or_else(|| Spanned::map(&self.place(at)))
    }

    pub fn copy_of(&mut self, at: ModelNode<'a>, definition: Definition<'a>) -> Option<Spanned> {
        self.copies += 1;
        let reason = if self.open.contains(&definition) {
            "it contains itself".to_owned()
        } else if self.copies >= MOST_COPIES {
            format!("the limit is {MOST_COPIES} copies")
        } else {
            let mut copy = self.written_out(definition);
            copy.take("$id");
            return Some(copy);
        };
        let message = format!("{} cannot be copied in: {reason}", wording::name(definition.name));
        self.report(at, at.node, message, "remove `inline`");
        None
    }
}
