//! Finds the roles of a model that changed in more than the role that was compared.

use std::{collections::BTreeSet, sync::Arc};

use serde_json::Value;

use super::{
    Sides,
    not_compared::{differing_keys, few, may_differ, note},
};
use crate::{
    compare::Change,
    diagnostic::wording,
    document::pointer,
    model::DEFAULT_ROLE,
    schema::{Address, Schema},
    workspace::Workspace,
};

/// Names the other roles of a model in which more changed than in the one compared.
pub(super) fn with_other_changes(
    sides: &Sides,
    addresses: &[Address; 2],
    schemas: [&Schema; 2],
) -> Option<Change> {
    let [old, new] = schemas;
    let models = [old.files()[0].model.as_ref()?, new.files()[0].model.as_ref()?];
    let [role, new_role] =
        addresses.each_ref().map(|own| own.role.as_deref().unwrap_or(DEFAULT_ROLE));
    if role != new_role {
        return None;
    }
    let differences = |role: &str| {
        let [old, new] =
            [0, 1].map(|side| compiled(&sides.workspaces[side], &addresses[side], role));
        let (old, new) = (old?, new?);
        let mut found = BTreeSet::new();
        add_differences(Some(&old), Some(&new), "", &mut found);
        Some(found)
    };
    let mut others: BTreeSet<&str> =
        models.iter().flat_map(|own| &own.roles).map(String::as_str).collect();
    others.remove(role);
    if others.is_empty() || !may_differ(schemas) {
        return None;
    }
    let compared = differences(role).unwrap_or_default();
    others.retain(|other| differences(other).is_none_or(|own| !own.is_subset(&compared)));
    let others: Vec<&str> = others.into_iter().collect();
    let message = match others.as_slice() {
        [] => return None,
        [only] => format!(
            "the role {} has other changes, which were not compared; `--role` picks it",
            wording::name(only)
        ),
        _ => format!(
            "the roles {} have other changes, which were not compared; `--role` picks one",
            few(&others)
        ),
    };
    Some(note(String::new(), &message))
}

/// The schema for a role, with all definitions of the file unless the address picks one.
fn compiled(workspace: &Workspace, address: &Address, role: &str) -> Option<Arc<Value>> {
    let address = Address { role: Some(role.to_owned()), ..address.clone() };
    let project = workspace.project_of_schema(&address).ok()?;
    // Not through the store, which would warn of a role that only the other side has.
    let schema = Schema::load(&address, &project.settings.schemas.settings).ok()?;
    let file = &schema.files()[0];
    let whole = file.model.as_ref()?.whole.as_ref().filter(|_| address.fragment.is_empty());
    Some(whole.unwrap_or(file).value.clone())
}

/// Adds a line for each place at which two values differ.
fn add_differences(
    old: Option<&Value>,
    new: Option<&Value>,
    at: &str,
    found: &mut BTreeSet<String>,
) {
    match (old, new) {
        _ if old == new => {}
        (Some(old @ Value::Object(_)), Some(new @ Value::Object(_))) => {
            for key in differing_keys(old, new) {
                add_differences(old.get(key), new.get(key), &pointer::join(at, key), found);
            }
        }
        // Each role may require other keys, and the change is only in those that came or went.
        (Some(Value::Array(old)), Some(Value::Array(new))) => {
            found.extend(
                old.iter().filter(|own| !new.contains(own)).map(|own| format!("{at} -{own}")),
            );
            found.extend(
                new.iter().filter(|own| !old.contains(own)).map(|own| format!("{at} +{own}")),
            );
        }
        _ => {
            _ = found.insert(format!("{at} {:?}", [old, new].map(|own| own.map(Value::to_string))))
        }
    }
}
