//! `jsonmodel server`, driven as an editor drives it.

mod assistance;
mod diagnostics;
mod editor;
mod fixes;
mod protocol;
mod typing;
