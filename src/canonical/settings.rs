//! What the user allows and asks for, beyond what a schema says.

use crate::values::Assumptions;

/// How values are made canonical.
#[derive(Clone, Default)]
pub struct Settings {
    pub assumptions: Assumptions,
    /// `--unsafe-fixes`.
    pub allows_loss: bool,
    pub fills_defaults: bool,
    /// Whether keys are put in the order of the schema.
    pub orders_keys: bool,
    /// Whether that is all that is done.
    pub keeps_values: bool,
}
