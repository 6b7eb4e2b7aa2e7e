//! How the strong and the weak operators of a formula stand inside each other.
//!
//! `U`, `M` and `F` are *strong*: their goal must come. `W`, `R` and `G` are *weak*. With negations
//! moved inwards, this places a formula in the hierarchy of Manna and Pnueli (PODC 1990). Without
//! strong operators it is a safety condition, and with none under a weak one a co-Büchi condition.

#[derive(Clone, Copy, Default)]
pub struct Nesting {
    pub has_strong: bool,
    pub has_weak: bool,
    pub has_strong_under_weak: bool,
    pub has_weak_under_strong: bool,
    /// The most `X` inside one another, with bounds written out.
    pub next_depth: u32,
    /// Whether it has a [`Within`](super::View::Within).
    pub has_timer: bool,
    pub has_past: bool,
    pub has_quantifier: bool,
}

impl Nesting {
    pub fn later_by(self, steps: u32) -> Self {
        Self { next_depth: self.next_depth.saturating_add(steps), ..self }
    }

    /// A quantifier keeps a formula within safety or co-safety, but within no other class.
    pub fn under_quantifier(self) -> Self {
        let inner = match (self.has_strong, self.has_weak) {
            (true, true) => self.under_strong().under_weak(),
            // It is no atom, even if it looks only a bounded way ahead.
            (false, false) => self.under_weak(),
            _ => self,
        };
        Self { has_quantifier: true, ..inner }
    }

    pub fn under_strong(self) -> Self {
        let has_weak_under_strong = self.has_weak;
        Self { has_strong: true, has_weak_under_strong, ..self }
    }

    pub fn under_weak(self) -> Self {
        self.negated().under_strong().negated()
    }

    /// That of a conjunction or disjunction.
    pub fn beside(self, other: Self) -> Self {
        Self {
            has_strong: self.has_strong || other.has_strong,
            has_weak: self.has_weak || other.has_weak,
            has_strong_under_weak: self.has_strong_under_weak || other.has_strong_under_weak,
            has_weak_under_strong: self.has_weak_under_strong || other.has_weak_under_strong,
            next_depth: self.next_depth.max(other.next_depth),
            has_timer: self.has_timer || other.has_timer,
            has_past: self.has_past || other.has_past,
            has_quantifier: self.has_quantifier || other.has_quantifier,
        }
    }

    pub fn negated(self) -> Self {
        Self {
            has_strong: self.has_weak,
            has_weak: self.has_strong,
            has_strong_under_weak: self.has_weak_under_strong,
            has_weak_under_strong: self.has_strong_under_weak,
            ..self
        }
    }

    /// Whether each kind stands under the other. If not, no Safra trees are needed.
    pub fn is_tangled(self) -> bool {
        self.has_strong_under_weak && self.has_weak_under_strong
    }

    /// Whether it has only the operators of the future.
    pub fn is_future(self) -> bool {
        !self.has_past && !self.has_quantifier
    }

    /// Whether the negation is nearer to a safety condition.
    pub fn prefers_negation(self) -> bool {
        (self.has_strong_under_weak, self.has_strong) > (self.has_weak_under_strong, self.has_weak)
    }
}
