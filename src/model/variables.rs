//! Variables: values of a model file that depend on the role.

use super::{
    compiler::Compiler,
    node::ModelNode,
    roles::{DEFAULT_ROLE, matches, names},
};
use crate::{
    diagnostic::wording,
    document::{Kind, Node},
};

impl<'a> Compiler<'a> {
    /// Whether the matcher that stands here takes the role.
    pub fn takes_role(&mut self, at: ModelNode<'a>, matcher: Node<'a>) -> bool {
        let is_name = |name: &str| !name.is_empty() && !name.contains(['!', ',', ' ', '&']);
        if !matcher.as_str().is_some_and(|text| names(text).all(is_name)) {
            let help = "write it like `db`, `db|response`, `admin_*` or `!request`";
            self.report(at, matcher, format!("{} is no role matcher", matcher.shown()), help);
        }
        matches(matcher.text(), at.role)
    }

    /// What stands here for the role, which is nothing if a variable has no match.
    pub fn chosen(&mut self, at: ModelNode<'a>) -> Option<ModelNode<'a>> {
        let Some(cases) = at.node.get("$role") else { return Some(at) };
        for other in
            at.node.members().filter(|member| !["$role", "$propagate"].contains(&member.name()))
        {
            let message = format!("{} cannot stand beside `$role`", wording::name(other.name()));
            self.report(
                at,
                other.key,
                message,
                "a variable has only `$role` and `$propagate`; move it into each case",
            );
        }
        self.expect(at.with(cases), Kind::Object, "an object of matchers and values")?;
        let stops = at.node.get("$propagate").is_some_and(|matcher| !self.takes_role(at, matcher));
        let case = cases.members().find(|case| self.takes_role(at, case.key))?;
        self.chosen(ModelNode {
            node: case.value,
            nested_role: if stops { DEFAULT_ROLE } else { at.nested_role },
            ..at
        })
    }
}
