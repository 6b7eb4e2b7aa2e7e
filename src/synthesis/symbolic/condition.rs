//! Emerson-Lei conditions: Boolean functions of which colors a play shows infinitely often.
//!
//! A condition can also ask whether a *flag* was ever raised. The flags cut a game into *stages*,
//! each of which is named by what is left of the condition. With a latch in place of each flag,
//! SYNTCOMP's `g-unreal-39` takes six times as long.

use itertools::Itertools;

use crate::ground::game::Player;
use crate::ground::id::{Id, id};
use crate::ground::letters::{Binding, Diagram, Diagrams};
use crate::ground::limits::Result;

/// The most flags. Each can double the number of stages.
pub const FLAGS: usize = 4;

id! {
    /// A set of steps. A step can have any number of colors.
    ColorId
}

id! {
    /// A set of steps. Taking one of them raises the flag for good.
    FlagId
}

/// True where the system wins. Its variables are the flags, and then the colors.
pub type Condition = Diagram;

/// In ascending order.
pub type Colors = Vec<ColorId>;

#[derive(Clone, Default)]
pub struct Conditions {
    pub diagrams: Diagrams,
}

fn color_of(variable: u32) -> Option<ColorId> {
    (variable as usize).checked_sub(FLAGS).map(ColorId::new)
}

fn is_among(variable: u32, colors: &[ColorId]) -> bool {
    color_of(variable).is_some_and(|color| colors.binary_search(&color).is_ok())
}

/// Who wins, if nothing is left to play for.
pub fn settled(condition: Condition) -> Option<Player> {
    condition.value().map(|value| if value == 1 { Player::Even } else { Player::Odd })
}

impl Conditions {
    pub fn is_raised(&mut self, flag: FlagId) -> Result<Condition> {
        debug_assert!(flag.index() < FLAGS, "the variable of a flag would be that of a color");
        self.diagrams.literal(flag.index() as u32)
    }

    pub fn recurs(&mut self, color: ColorId) -> Result<Condition> {
        self.diagrams.literal((FLAGS + color.index()) as u32)
    }

    pub fn colors(&self, condition: Condition) -> Colors {
        self.diagrams.support(vec![condition]).into_iter().filter_map(color_of).collect()
    }

    /// The stage that raising `flag` leads to.
    pub fn after(&mut self, stage: Condition, flag: FlagId) -> Result<Condition> {
        self.diagrams.bind(stage, |variable| match variable as usize == flag.index() {
            true => Binding::To(Diagram::TRUE),
            false => Binding::Kept,
        })
    }

    /// Who wins if just these `colors` recur, and no more flags are raised.
    pub fn favoured(&self, stage: Condition, colors: &[ColorId]) -> Player {
        debug_assert!(colors.is_sorted());
        let value = self.diagrams.evaluate(stage, |variable| is_among(variable, colors));
        if value == 1 { Player::Even } else { Player::Odd }
    }

    /// The subsets of `colors` with which `player` loses.
    pub fn losing(
        &mut self,
        stage: Condition,
        colors: &[ColorId],
        player: Player,
    ) -> Result<Diagram> {
        debug_assert!(colors.is_sorted());
        let winning = self.diagrams.bind(stage, |variable| match is_among(variable, colors) {
            true => Binding::Kept,
            false => Binding::To(Diagram::FALSE),
        })?;
        if player == Player::Even { self.diagrams.not(winning) } else { Ok(winning) }
    }

    /// One of some `subsets` of `colors` that no other contains.
    pub fn largest(&self, mut subsets: Diagram, colors: &[ColorId]) -> Colors {
        debug_assert!(subsets != Diagram::FALSE, "there is no subset to choose");
        debug_assert!(colors.is_sorted(), "the diagram is read from its top down");
        let mut fits = |color: ColorId| {
            let [without, with] = self.diagrams.cofactors(subsets, (FLAGS + color.index()) as u32);
            subsets = if with == Diagram::FALSE { without } else { with };
            with != Diagram::FALSE
        };
        colors.iter().copied().filter(|&color| fits(color)).collect()
    }

    /// Those of some `subsets` of `colors` that are not within `child`.
    pub fn beyond(
        &mut self,
        subsets: Diagram,
        colors: &[ColorId],
        child: &[ColorId],
    ) -> Result<Diagram> {
        let outside: Vec<_> =
            outside(colors, child).map(|color| self.recurs(color)).try_collect()?;
        let some = self.diagrams.any(&outside)?;
        self.diagrams.and(subsets, some)
    }
}

pub fn outside(colors: &[ColorId], kept: &[ColorId]) -> impl Iterator<Item = ColorId> {
    debug_assert!(kept.is_sorted());
    colors.iter().copied().filter(|color| kept.binary_search(color).is_err())
}
