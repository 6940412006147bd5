//! Writes a model that accepts some samples, and that a person would keep.
//!
//! [`tally`] counts what stands at each place, and [`kinds`] sorts the files. [`meant`] corrects the
//! counts for `--strict`, [`maps`] finds the keys that are data, [`grouping`] decides which places are
//! one model, and [`models`] writes them.

mod cells;
mod grouping;
mod kinds;
mod maps;
mod meant;
mod models;
mod names;
mod origin;
mod strings;
mod tally;

pub use kinds::{Kinds, RecordKind};
pub use models::model_file;
pub use names::model_name;
pub use origin::Origin;
pub use tally::Tally;
