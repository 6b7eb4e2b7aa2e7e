//! From colors to acceptance sets.

use std::fmt::Write;
use std::ops::RangeInclusive;

use itertools::iproduct;

use crate::forest::Forest;
use crate::id::Color;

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

#[derive(Clone, Copy)]
pub struct Numbering {
    /// `None` for co-Büchi acceptance, which marks the odd colors.
    style: Option<Parity>,
    /// The color of set 0. For `min odd` it can be -1.
    zero: i64,
    pub count: u32,
}

impl Numbering {
    pub const CO_BUCHI: Self = Self { style: None, zero: 0, count: 1 };

    /// The first of `styles` that needs the fewest sets for `forest`, or min even if there is
    /// none, and the color to count from. The sink's color counts only if it `is_complete`.
    pub fn fewest_sets(forest: &Forest, styles: &[Parity], is_complete: bool) -> (Self, Color) {
        let sink =
            forest.sink().filter(|_| !is_complete).and_then(|sink| forest.component_of[sink]);
        let numbered = |(&style, least): (&Parity, Color)| {
            let colors = forest.colors(least);
            let shown = forest.component_ids().filter(|&id| Some(id) != sink);
            let range = shown.map(|id| colors[id]).max().map(|highest| least..=highest);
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
        let Some(colors) = colors else { return Self { style: Some(style), zero: 0, count: 0 } };
        let [near, far] = [*colors.start(), *colors.end()];
        let [near, far] = if style.is_min() { [near, far] } else { [far, near] };
        let gap = i64::from(near.is_even() != style.is_even());
        let zero = i64::from(near.0) + if style.is_min() { -gap } else { gap };
        Self { style: Some(style), zero, count: zero.abs_diff(far.0.into()) as u32 + 1 }
    }

    pub fn set(self, color: Color) -> Option<u32> {
        match self.style {
            Some(_) => Some(self.zero.abs_diff(color.0.into()) as u32),
            None => (!color.is_even()).then_some(0),
        }
    }

    pub fn is_colored(self) -> bool {
        self.style.is_some()
    }

    pub fn name(self) -> String {
        let parity = |style: Parity| format!("parity {} {}", style.words().join(" "), self.count);
        self.style.map_or_else(|| "co-Buchi".to_owned(), parity)
    }

    /// The formula as the HOA specification writes it.
    pub fn formula(self) -> String {
        let Some(style) = self.style else { return "Fin(0)".to_owned() };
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
