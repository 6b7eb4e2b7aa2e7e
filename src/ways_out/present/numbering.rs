//! From colors to acceptance sets.

use std::fmt::Write;
use std::ops::RangeInclusive;

use itertools::{Either, Itertools, iproduct, repeat_n};

use crate::ground::id::Color;
use crate::paper::forest::Forest;

/// The four ways to write a parity condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// A run accepts if the least set that it sees infinitely often is even.
    MinEven,
    /// A run accepts if the least such set is odd.
    MinOdd,
    /// A run accepts if the greatest such set is even.
    MaxEven,
    /// A run accepts if the greatest such set is odd.
    MaxOdd,
}

impl Parity {
    fn words(self) -> [&'static str; 2] {
        [if self.is_min() { "min" } else { "max" }, if self.is_even() { "even" } else { "odd" }]
    }

    fn is_min(self) -> bool {
        matches!(self, Self::MinEven | Self::MinOdd)
    }

    fn is_even(self) -> bool {
        matches!(self, Self::MinEven | Self::MaxEven)
    }
}

/// The acceptance conditions that a deterministic automaton can be written with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Acceptance {
    /// Parity, in the style that [`Style::parities`](crate::Style::parities) asks for.
    #[default]
    Parity,
    /// Rabin, with the fewest pairs.
    Rabin,
    /// Streett, with the fewest pairs.
    Streett,
    /// Büchi. Not every language has such an automaton.
    Buchi,
    /// Co-Büchi. Not every language has such an automaton.
    CoBuchi,
    /// Rabin with any number of `Inf` sets in a pair. It can do with fewer states than the others.
    GeneralizedRabin,
}

/// What generalized Rabin acceptance needs besides. There a color is just a position in `sets`.
#[derive(Clone)]
struct Listed {
    /// How many `Inf` sets each pair has.
    lengths: Vec<u32>,
    sets: Vec<Vec<u32>>,
}

#[derive(Clone)]
pub struct Numbering {
    acceptance: Acceptance,
    style: Parity,
    /// The color of set 0 under parity. For `min odd` it can be -1.
    zero: i64,
    pub count: u32,
    listed: Option<Listed>,
}

/// The greatest color in use. The sink's counts only if the automaton `is_complete`.
fn highest(forest: &Forest, least: Color, is_complete: bool) -> Option<Color> {
    let sink = forest.sink().filter(|_| !is_complete).and_then(|sink| forest.component_of[sink]);
    let colors = forest.colors(least);
    forest.component_ids().filter(|&id| Some(id) != sink).map(|id| colors[id]).max()
}

impl Numbering {
    pub const BUCHI: Self = Self::unordered(Acceptance::Buchi, 1);
    pub const CO_BUCHI: Self = Self::unordered(Acceptance::CoBuchi, 1);

    const fn unordered(acceptance: Acceptance, count: u32) -> Self {
        Self { acceptance, style: Parity::MinEven, zero: 0, count, listed: None }
    }

    pub fn generalized_rabin(lengths: Vec<u32>, sets: Vec<Vec<u32>>) -> Self {
        let count = lengths.iter().map(|length| 1 + length).sum();
        let listed = Some(Listed { lengths, sets });
        Self { listed, ..Self::unordered(Acceptance::GeneralizedRabin, count) }
    }

    /// The numbering with the fewest sets, and the color to count from. `None` if the language
    /// needs more colors than this acceptance has. That depends on the language, not on the forest.
    /// Generalized Rabin acceptance does not come from colors.
    pub fn of(
        forest: &Forest,
        acceptance: Acceptance,
        styles: &[Parity],
        is_complete: bool,
    ) -> Option<(Self, Color)> {
        // A pair serves one color and the one after it.
        let (least, is_pairs) = match acceptance {
            Acceptance::Parity => return Some(Self::fewest_sets(forest, styles, is_complete)),
            Acceptance::Rabin => (Color(1), true),
            Acceptance::GeneralizedRabin => return None,
            Acceptance::Streett => (Color(0), true),
            Acceptance::Buchi => (Color(0), false),
            Acceptance::CoBuchi => (Color(1), false),
        };
        let span = highest(forest, least, is_complete).map_or(0, |color| color.0 - least.0);
        let count = if is_pairs { span.div_ceil(2) * 2 } else { 1 };
        (is_pairs || span <= 1).then_some((Self::unordered(acceptance, count), least))
    }

    /// The first of `styles` that needs the fewest sets for `forest`, or min even if there is
    /// none, and the color to count from.
    pub fn fewest_sets(forest: &Forest, styles: &[Parity], is_complete: bool) -> (Self, Color) {
        let numbered = |(&style, least): (&Parity, Color)| {
            let range = highest(forest, least, is_complete).map(|highest| least..=highest);
            (Self::parity(style, range), least)
        };
        // If the tallest roots have both verdicts, counting from 0 and from 1 span equally many
        // colors, and the style decides which needs fewer sets.
        let natural = forest.least_color();
        let choices = iproduct!(styles, [natural, Color(1 - natural.0)]).map(numbered);
        let fewest = choices.min_by_key(|choice| choice.0.count);
        fewest.unwrap_or_else(|| numbered((&Parity::MinEven, natural)))
    }

    /// The fewest sets for the `colors` in use, which are `None` if there is no edge.
    fn parity(style: Parity, colors: Option<RangeInclusive<Color>>) -> Self {
        let acceptance = Acceptance::Parity;
        let Some(colors) = colors else { return Self { style, ..Self::unordered(acceptance, 0) } };
        let [near, far] = [*colors.start(), *colors.end()];
        let [near, far] = if style.is_min() { [near, far] } else { [far, near] };
        let gap = i64::from(near.is_even() != style.is_even());
        let zero = i64::from(near.0) + if style.is_min() { -gap } else { gap };
        Self {
            acceptance,
            style,
            zero,
            count: zero.abs_diff(far.0.into()) as u32 + 1,
            listed: None,
        }
    }

    /// The sets that a color is in.
    pub fn sets(&self, Color(color): Color) -> impl ExactSizeIterator<Item = u32> + Clone {
        if let Some(listed) = &self.listed {
            return Either::Left(listed.sets[color as usize].iter().copied());
        }
        let only = |set: u32| set..set + 1;
        let range = match (self.acceptance, color.is_multiple_of(2)) {
            (Acceptance::Parity, _) => only(self.zero.abs_diff(color.into()) as u32),
            (Acceptance::Buchi, true) | (Acceptance::CoBuchi, false) => only(0),
            (Acceptance::Buchi | Acceptance::CoBuchi | Acceptance::GeneralizedRabin, _) => 0..0,
            // A color with the other verdict overrules its own pair and all later ones.
            (Acceptance::Rabin, true) | (Acceptance::Streett, false) => only(color - 1),
            (Acceptance::Rabin, false) => color - 1..self.count,
            (Acceptance::Streett, true) => color + 1..self.count,
        };
        Either::Right(range.step_by(2))
    }

    pub fn is_colored(&self) -> bool {
        self.acceptance == Acceptance::Parity
    }

    /// Whether every automaton with this condition is a parity automaton.
    pub fn is_parity(&self) -> bool {
        self.is_colored() || self.count <= 2 && self.listed.is_none()
    }

    pub fn name(&self) -> String {
        match self.acceptance {
            Acceptance::Parity => format!("parity {} {}", self.style.words().join(" "), self.count),
            Acceptance::Rabin => format!("Rabin {}", self.count / 2),
            Acceptance::Streett => format!("Streett {}", self.count / 2),
            Acceptance::Buchi => "Buchi".to_owned(),
            Acceptance::CoBuchi => "co-Buchi".to_owned(),
            Acceptance::GeneralizedRabin => {
                format!(
                    "generalized-Rabin {} {}",
                    self.lengths().len(),
                    self.lengths().iter().join(" ")
                )
            }
        }
    }

    fn lengths(&self) -> &[u32] {
        self.listed.as_ref().map_or(&[], |listed| &listed.lengths)
    }

    /// The formula as the HOA specification writes it.
    pub fn formula(&self) -> String {
        let pairs = |inner: &str, outer: &str| {
            let pair = |set| format!("(Fin({set}){inner}Inf({}))", set + 1);
            (0..self.count).step_by(2).map(pair).join(outer)
        };
        match (self.acceptance, self.count) {
            (Acceptance::Parity, _) => self.parity_formula(),
            (Acceptance::Rabin, 0) => "f".to_owned(),
            (Acceptance::Streett, 0) => "t".to_owned(),
            (Acceptance::Rabin, _) => pairs("&", "|"),
            (Acceptance::Streett, _) => pairs("|", "&"),
            (Acceptance::Buchi, _) => "Inf(0)".to_owned(),
            (Acceptance::CoBuchi, _) => "Fin(0)".to_owned(),
            (Acceptance::GeneralizedRabin, _) => {
                let mut sets = 0..;
                let pair = |&length: &u32| {
                    let names = repeat_n("Inf", length as usize);
                    let atoms = ["Fin"].into_iter().chain(names).zip(&mut sets);
                    format!("({})", atoms.map(|(name, set)| format!("{name}({set})")).join("&"))
                };
                self.lengths().iter().map(pair).join("|")
            }
        }
    }

    fn parity_formula(&self) -> String {
        let style = self.style;
        if self.count == 0 {
            return if style.is_min() == style.is_even() { "t" } else { "f" }.to_owned();
        }
        let mut text = String::new();
        for rank in 0..self.count {
            let set = if style.is_min() { rank } else { self.count - 1 - rank };
            let accepting = set.is_multiple_of(2) == style.is_even();
            let (atom, operator) = if accepting { ("Inf", " | ") } else { ("Fin", " & ") };
            let _ = write!(text, "{atom}({set})");
            match self.count - rank {
                1 => {}
                2 => text += operator,
                _ => text.extend([operator, "("]),
            }
        }
        text + &")".repeat(self.count.saturating_sub(2) as usize)
    }
}
