//! What an editor asks about one place in a file. It knows nothing of the protocol.
//!
//! [`token`] finds what is being typed, [`probe`] makes a tree of a text that may not parse yet,
//! and [`cursor`] follows the way to the place through the schema. The others each answer one question.

mod complete;
mod cursor;
mod hover;
mod ids;
mod navigate;
mod probe;
mod token;
mod type_names;

pub use complete::{Completion, CompletionKind, complete};
pub use cursor::Question;
pub use hover::hover;
pub use navigate::{Target, definition, references};
