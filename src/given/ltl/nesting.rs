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
    /// The most `X` inside one another.
    pub next_depth: u32,
}

impl Nesting {
    pub fn under_next(self) -> Self {
        Self { next_depth: self.next_depth + 1, ..self }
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

    /// Whether the negation is nearer to a safety condition.
    pub fn prefers_negation(self) -> bool {
        (self.has_strong_under_weak, self.has_strong) > (self.has_weak_under_strong, self.has_weak)
    }
}
