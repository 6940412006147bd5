//! What `.editorconfig` files say about a file's layout.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ahash::AHashMap;
use ec4rs::{ConfigParser, Properties, PropertiesSource, Section};

use crate::{
    choice::Choice,
    disk::Disk,
    emit::{Indent, LayoutChoices, LineEnding},
};

/// Each file's folder and sections, outermost first.
type Chain = Arc<Vec<Arc<(PathBuf, Vec<Section>)>>>;

/// The `.editorconfig` files that have been read, by folder.
#[derive(Default)]
pub struct EditorConfigs(Mutex<AHashMap<std::ffi::OsString, Chain>>);

impl EditorConfigs {
    /// `file` is absolute. As the standard asks, a value that is not understood is ignored.
    pub fn layout_of(&self, file: &Path, disk: &Disk) -> LayoutChoices {
        let mut properties = Properties::new();
        for (folder, sections) in
            self.chain(file.parent().unwrap_or(file), disk).iter().map(Arc::as_ref)
        {
            sections.iter().for_each(|section| {
                _ = section.apply_to(&mut properties, file.strip_prefix(folder).unwrap_or(file))
            });
        }
        let get = |key| properties.get_raw_for_key(key).into_option().map(str::to_ascii_lowercase);
        let size = get("indent_size")
            .filter(|size| size != "tab")
            .or(get("tab_width").filter(|_| get("indent_size").is_some()));
        LayoutChoices {
            indent: match get("indent_style").as_deref() {
                Some("tab") => Some(Indent::Tab),
                None if get("indent_size").as_deref() == Some("tab") => Some(Indent::Tab),
                _ => size.and_then(|size| size.parse().ok()),
            },
            line_width: get("max_line_length")
                .and_then(|width| if width == "off" { Some(u16::MAX) } else { width.parse().ok() }),
            line_ending: get("end_of_line").and_then(|ending| LineEnding::named(&ending)),
            ..LayoutChoices::default()
        }
    }

    fn chain(&self, folder: &Path, disk: &Disk) -> Chain {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(chain) = known().get(folder.as_os_str()) {
            return chain.clone();
        }
        let bytes = disk.read(&folder.join(".editorconfig")).ok();
        let own = bytes.as_deref().and_then(|bytes| ConfigParser::new(bytes).ok());
        let outer = folder
            .parent()
            .filter(|_| !own.as_ref().is_some_and(|own| own.is_root))
            .map(|outer| self.chain(outer, disk))
            .unwrap_or_default();
        let own = own.map(|sections| {
            Arc::new((folder.to_owned(), sections.map_while(Result::ok).collect()))
        });
        let chain: Chain = Arc::new(outer.iter().cloned().chain(own).collect());
        known().insert(folder.into(), chain.clone());
        chain
    }
}
