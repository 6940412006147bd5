//! Dynamic references, whose target depends on the way by which they are reached. The solver has one
//! term for a subschema however it is reached, so its proofs do not hold for them.

use serde_json::Value;

use crate::schema::Schema;

/// Whether a proof about the two schemas cannot be trusted.
pub fn spoils_proofs([old, new]: [&Schema; 2]) -> bool {
    let is_same = || {
        let [old_root, new_root] = [old, new].map(|own| own.graph().pointer(own.graph().root));
        let [old_files, new_files] = [old, new].map(|own| own.files().iter().map(|f| &f.value));
        old_root == new_root && old_files.eq(new_files)
    };
    (may_be_redirected(old) || may_be_redirected(new)) && !is_same()
}

fn may_be_redirected(schema: &Schema) -> bool {
    let graph = schema.graph();
    let references: Vec<_> =
        graph.ids().filter(|&id| graph[id].dynamic_reference.is_some()).collect();
    if references.is_empty() {
        return false;
    }
    let mut anchors = Vec::new();
    schema.files().iter().for_each(|file| gather_anchors(&file.value, &mut anchors));
    // A meta-schema is not among the files, and has anchors of its own.
    let uses_meta_schema = references.iter().any(|&id| graph.pointer(id).is_none());
    let is_for_meta_schema = |anchor: &&Value| **anchor == "meta" || **anchor == true;
    (uses_meta_schema && anchors.iter().any(is_for_meta_schema))
        || (1..anchors.len()).any(|n| anchors[..n].contains(&anchors[n]))
}

fn gather_anchors<'v>(value: &'v Value, anchors: &mut Vec<&'v Value>) {
    anchors.extend(value.get("$dynamicAnchor").filter(|name| name.is_string()));
    anchors.extend(value.get("$recursiveAnchor").filter(|flag| **flag == true));
    let members = value.as_object().into_iter().flat_map(|members| members.values());
    for child in members.chain(value.as_array().into_iter().flatten()) {
        gather_anchors(child, anchors);
    }
}
