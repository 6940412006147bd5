//! Numbers, dates and times: text in, text out. Nothing here knows of JSON documents.

mod number;

pub use number::Exact;
