//! What is claimed of each item of an array.

use super::Claim;

/// The claims on the items of an array.
#[derive(Clone, Default)]
pub struct Positions {
    /// For one position.
    pub at: Vec<(usize, Claim)>,
    /// For all positions from one on.
    pub from: Vec<(usize, Claim)>,
}

impl Positions {
    pub fn claims(&self, index: usize) -> Vec<Claim> {
        let own = self.at.iter().filter(|(at, _)| *at == index);
        own.chain(self.from.iter().filter(|(start, _)| *start <= index))
            .map(|(_, claim)| *claim)
            .collect()
    }

    /// The first position from which all are alike.
    pub fn tail(&self) -> usize {
        self.at
            .iter()
            .map(|(at, _)| at + 1)
            .chain(self.from.iter().map(|(start, _)| *start))
            .max()
            .unwrap_or(0)
    }
}
