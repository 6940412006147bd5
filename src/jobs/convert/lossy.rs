//! What a table cannot give back when it is read with the flags that wrote it.

use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node},
    values::{Separator, decimal},
};

/// How a table that is being written would be read.
pub struct ReadBack {
    pub has_schema: bool,
    pub nests: bool,
    /// Whether nothing would say what `1.500` means.
    pub lacks_mark: bool,
}

impl ReadBack {
    /// The first thing in a record that would not come back.
    pub fn loss_in(&self, record: Node<'_>) -> Option<Finding> {
        let warn = |node: Node<'_>, message: String, help: &str| {
            Some(Finding::new(Code::LossyTable, node.span(), message).help(help))
        };
        for member in record.members() {
            let (name, value) = (member.name(), member.value);
            if name.is_empty() || name.trim() != name || name.starts_with('\u{FEFF}') {
                let message = format!(
                    "the key {} does not come back from a table, whose headers are trimmed",
                    wording::string(name)
                );
                return warn(member.key, message, "rename it, or convert to JSON Lines");
            }
            if self.nests && name.contains('.') {
                let message = format!(
                    "with `--nest`, the key {} comes back as an object",
                    wording::name(name)
                );
                return warn(member.key, message, "rename it, or leave out `--nest`");
            }
            if self.has_schema && value.as_str() == Some("") {
                let message =
                    "this empty string comes back from a table as an absent key, or as null"
                        .to_owned();
                return warn(value, message, "convert to JSON Lines if the difference matters");
            }
            if self.has_schema && self.lacks_mark && has_two_readings(value.text()) {
                let message =
                    format!("between semicolons, {} will have two readings", value.shown());
                return warn(value, message, "write and read the table with `--decimal-separator`");
            }
            if value.kind() == Kind::Object
                && let Some(loss) = self.loss_in(value)
            {
                return Some(loss);
            }
        }
        None
    }
}

fn has_two_readings(text: &str) -> bool {
    text.contains('.')
        && decimal::is_plain(text)
        && decimal::read_with(text, Separator::Comma).is_some()
}
