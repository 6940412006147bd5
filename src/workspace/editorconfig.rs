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
    emit::{FinalNewline, Indent, LayoutChoices, LineEnding},
};

/// Each file's folder and sections, outermost first.
type Chain = Arc<Vec<Arc<(PathBuf, Vec<Section>)>>>;

/// The `.editorconfig` files that have been read, by folder.
#[derive(Default)]
pub struct EditorConfigs(Mutex<AHashMap<std::ffi::OsString, Chain>>);

impl EditorConfigs {
    /// `file` is absolute. As the standard asks, a value that is not understood is ignored.
    pub fn layout_of(&self, file: &Path, disk: &Disk) -> LayoutChoices {
        let chain = self.chain(file.parent().unwrap_or(file), disk);
        if chain.is_empty() {
            return LayoutChoices::default();
        }
        let mut properties = Properties::new();
        for (folder, sections) in chain.iter().map(Arc::as_ref) {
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
            final_newline: match get("insert_final_newline").as_deref() {
                Some("true") => Some(FinalNewline::Always),
                Some("false") => Some(FinalNewline::Never),
                _ => None,
            },
            ..LayoutChoices::default()
        }
    }

    fn chain(&self, folder: &Path, disk: &Disk) -> Chain {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(chain) = known().get(folder.as_os_str()) {
            return chain.clone();
        }
        let text = disk.read(&folder.join(".editorconfig")).ok().map(|bytes| sound_lines(&bytes));
        let own = text.as_ref().and_then(|text| ConfigParser::new(text.as_bytes()).ok());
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

/// The parser ends at the first line that it does not understand, such as a key without a value.
fn sound_lines(bytes: &[u8]) -> String {
    let mut sound = String::new();
    for line in String::from_utf8_lossy(bytes).trim_start_matches('\u{FEFF}').lines().map(str::trim)
    {
        if line.starts_with('[') {
            // What stands below a broken heading is for no file.
            let heading = line.rfind(']').filter(|end| *end > 1).map_or("[/]", |end| &line[..=end]);
            sound.extend([heading, "\n"]);
        } else if line
            .split_once('=')
            .is_some_and(|(key, value)| !key.is_empty() && !value.is_empty())
        {
            sound.extend([line, "\n"]);
        }
    }
    sound
}
