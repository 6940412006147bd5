//! Glob patterns, as configs and the command line write them. `*` stays within one name.

use std::path::Path;

use globset::{Glob, GlobBuilder, GlobSet};

use crate::{
    diagnostic::{Code, Finding, wording},
    document::Node,
};

pub const SPECIAL: [char; 4] = ['*', '?', '[', '{'];

/// Gives the reason in words if the pattern is none.
pub fn parse(pattern: &str) -> Result<Glob, String> {
    let plain = pattern.trim_start_matches("./").trim_end_matches('/');
    let glob = GlobBuilder::new(plain).literal_separator(true).empty_alternates(true).build();
    glob.map_err(|error| {
        format!("{} is not a valid glob: {}", wording::name(pattern), error.kind())
    })
}

/// Reads a config's list of patterns. One that names a folder gets `below_folder` appended.
pub fn read_list(
    list: Option<Node<'_>>,
    base: &Path,
    below_folder: &str,
    errors: &mut Vec<Finding>,
) -> GlobSet {
    let mut set = GlobSet::builder();
    for item in list.into_iter().flat_map(Node::items) {
        let pattern = match item.text() {
            folder if base.join(folder).is_dir() => {
                format!("{}/{below_folder}", folder.trim_end_matches('/'))
            }
            pattern => pattern.to_owned(),
        };
        match parse(&pattern) {
            Ok(glob) => _ = set.add(glob),
            Err(reason) => errors.push(Finding::new(Code::BadConfig, item.span(), reason)),
        }
    }
    set.build().unwrap_or_else(|error| {
        errors.push(Finding::new(
            Code::BadConfig,
            list.map(Node::span).unwrap_or_default(),
            error.to_string(),
        ));
        GlobSet::empty()
    })
}
