//! Each way in which the schemas and models of a tree can be applied.

use std::{path::PathBuf, sync::Arc};

use indexmap::IndexSet;

use super::census::Purpose;
use crate::{
    analysis::SchemaStore,
    canonical::LoadedSchema,
    choice::Choice,
    diagnostic::{Code, Diagnostic, Failure},
    schema::{Address, Draft, Settings},
    workspace::Input,
};

/// The drafts that a schema which names none may be written in, likeliest first.
const DRAFTS: [&str; 3] = ["2020-12", "7", "4"];
/// Of a model file with more definitions than this, the first are tried.
const MOST_DEFINITIONS: usize = 40;

/// What an entry says of its schema.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Label {
    pub schema: String,
    /// Absent for the default, or for a schema that names its own.
    pub draft: Option<Draft>,
}

pub struct Candidate {
    pub label: Label,
    pub loaded: Arc<LoadedSchema>,
    /// Of its file, from the config's folder.
    pub path: PathBuf,
    /// What it is called: its definition, or else its file.
    pub name: String,
}

/// Also gives a reason for each file that cannot be loaded in any way.
pub fn load<'a>(
    files: impl Iterator<Item = (&'a Input, &'a Purpose)>,
) -> (Vec<Candidate>, Vec<Diagnostic>) {
    let (mut candidates, mut broken) = (Vec::new(), Vec::new());
    for (input, purpose) in files {
        let mut results: Vec<Result<Candidate, Failure>> = Vec::new();
        match purpose {
            Purpose::Schema { names_draft: true } => results.push(candidate(input, "", None)),
            Purpose::Schema { names_draft: false } => {
                let drafts = DRAFTS
                    .map(|name| Draft::named(name).filter(|draft| *draft != Draft::default()));
                results.extend(drafts.map(|draft| candidate(input, "", draft)));
            }
            Purpose::Model(names) => {
                let names: IndexSet<&String> = names.iter().collect();
                let named = names.iter().take(MOST_DEFINITIONS);
                let fragments =
                    named.clone().map(|name| if names.len() > 1 { name.as_str() } else { "" });
                results.extend(fragments.map(|fragment| candidate(input, fragment, None)));
                results.extend(named.map(|name| candidate(input, &format!("list<{name}>"), None)));
            }
            Purpose::Data | Purpose::SelfDescribed(_) => continue,
        }
        if results.iter().all(Result::is_err) {
            let reason = results.into_iter().find_map(|result| result.err()?.0.into_iter().next());
            broken.extend(reason.map(|reason| Diagnostic { file: input.name().into(), ..reason }));
        } else {
            candidates.extend(results.into_iter().flatten());
        }
    }
    (candidates, broken)
}

fn candidate(input: &Input, fragment: &str, draft: Option<Draft>) -> Result<Candidate, Failure> {
    let address = Address { fragment: fragment.to_owned(), ..Address::of_file(&input.absolute) };
    let store = SchemaStore::new(Settings {
        draft: draft.unwrap_or_default(),
        ..input.settings.schemas.settings.clone()
    });
    let loaded = store.get(&address).schema.clone()?;
    if let Some(reason) = loaded.schema.emptiness().filter(|reason| reason.code == Code::BadSchema)
    {
        return Err(reason.into());
    }
    let stem = input.path.file_prefix().unwrap_or_default().to_string_lossy();
    let (schema, name) = match fragment {
        "" => (input.name().into_owned(), stem.into_owned()),
        _ => (
            format!("{}#{fragment}", input.name()),
            fragment.trim_start_matches("list<").trim_end_matches('>').to_owned(),
        ),
    };
    Ok(Candidate {
        label: Label { schema, draft },
        loaded,
        path: input.name().as_ref().into(),
        name,
    })
}
