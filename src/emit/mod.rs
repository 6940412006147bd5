//! Documents to text.

mod comments;
pub mod jcs;
pub mod json;
mod layout;
mod patch;
mod prettier;
#[cfg(test)]
mod round_trips;
pub mod scalar;
pub mod table;
pub mod toml;
pub mod yaml;

pub use comments::Comments;
pub use layout::{FinalNewline, Indent, KeyOrder, Layout, LayoutChoices, LineEnding, Style};
pub use patch::Patch;
