//! Single letters, and the ultimately periodic words made of them.

/// A valuation of the propositions. Those past its end are false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Letter(pub(super) Vec<bool>);

impl Letter {
    /// The one in which just these propositions hold.
    pub fn of(holding: impl IntoIterator<Item = u32>) -> Self {
        let mut values = Vec::new();
        for variable in holding.into_iter().map(|variable| variable as usize) {
            values.resize(values.len().max(variable + 1), false);
            values[variable] = true;
        }
        Self(values)
    }

    pub fn holding(&self) -> impl Iterator<Item = u32> {
        (0..self.0.len() as u32).filter(|&variable| self.holds(variable))
    }

    pub fn holds(&self, variable: u32) -> bool {
        self.0.get(variable as usize).copied().unwrap_or(false)
    }
}

/// The word `prefix` followed by `cycle` for ever. Without a cycle it is finite.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lasso<L = Letter> {
    pub prefix: Vec<L>,
    pub cycle: Vec<L>,
}

impl<L> Lasso<L> {
    pub fn finite(letters: Vec<L>) -> Self {
        Self { prefix: letters, cycle: Vec::new() }
    }

    pub fn letters(&self) -> impl Iterator<Item = &L> {
        self.prefix.iter().chain(&self.cycle)
    }

    pub fn map<M>(&self, letter: impl Fn(&L) -> M) -> Lasso<M> {
        let [prefix, cycle] =
            [&self.prefix, &self.cycle].map(|letters| letters.iter().map(&letter));
        Lasso { prefix: prefix.collect(), cycle: cycle.collect() }
    }
}
