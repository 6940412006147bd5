//! What a table cannot give back when it is read with the flags that wrote it.

use crate::{
    canonical::Cells,
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node},
    values::{Separator, decimal},
};

/// How a table that is being written would be read.
pub struct ReadBack<'a> {
    /// Absent without a schema.
    pub cells: Option<&'a Cells<'a>>,
    pub nests: bool,
    /// Whether nothing would say what `1.500` means.
    pub lacks_mark: bool,
}

impl ReadBack<'_> {
    /// The first value that would come back as a string, though there is a schema.
    pub fn lost_type(&self, record: Node<'_>) -> Option<Finding> {
        let value = self.cells?.first_untyped(record, self.nests)?;
        let message = format!("{} comes back from a table as a string", value.described());
        let help = "give its column a type that has no strings, or convert to JSON Lines";
        Some(Finding::new(Code::LossyTable, value.span(), message).help(help))
    }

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
            if self.cells.is_some() && value.as_str() == Some("") {
                let message =
                    "this empty string comes back from a table as an absent key, or as null"
                        .to_owned();
                return warn(value, message, "convert to JSON Lines if the difference matters");
            }
            if self.cells.is_some() && self.lacks_mark && has_two_readings(value.text()) {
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
