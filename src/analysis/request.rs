//! What a command wants to know of a document.

use crate::{canonical, diagnostic::Levels, emit::LayoutChoices};

/// How far the analysis goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Only give the values.
    Read,
    Validate,
    /// Validate, and find a fix for each finding that has one.
    Check,
    /// Make the values canonical. Repeated keys stay.
    Format,
    /// Make the values canonical, and validate the result.
    Convert,
}

/// A task with the user's settings for it.
#[derive(Clone)]
pub struct Request<'a> {
    pub task: Task,
    pub values: canonical::Settings,
    /// How `fmt` is set to work, which decides what it can fix.
    pub layout: LayoutChoices,
    pub levels: &'a Levels,
}
