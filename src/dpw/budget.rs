//! Bounding a search by its steps.

/// The steps that the search may still take. Counting steps, not time, makes runs repeat exactly.
pub struct Budget(pub u64);

impl Budget {
    /// Whether there was anything left.
    pub fn spend(&mut self, steps: usize) -> bool {
        let had_some = self.0 > 0;
        self.0 = self.0.saturating_sub(steps as u64);
        had_some
    }

    /// Runs `work` on at most `steps` of this budget.
    pub fn lend<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = Self(steps.min(self.0));
        self.0 -= part.0;
        let result = work(&mut part);
        self.0 += part.0;
        result
    }
}
