//! Documents to text.

mod comments;
pub mod jcs;
pub mod json;
mod layout;
mod patch;

pub use comments::Comments;
pub use layout::{KeyOrder, Layout, LayoutChoices, Style};
pub use patch::Patch;
