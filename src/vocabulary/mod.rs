//! What JSON Schema itself defines: its drafts and its keywords.

mod draft;
mod keyword;
mod table;

pub use draft::Draft;
pub use keyword::{Holds, Keyword, Role};
pub use table::{KEYWORDS, keyword};
