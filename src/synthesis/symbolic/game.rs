//! A game on latches, and what a player can force in it.
//!
//! A *state* gives each latch a value, and play starts where all are false. The first player sets
//! their signals, which makes a *half step*. Then the second sets theirs, which makes a *step*.

use itertools::Itertools;

use super::condition::{self, ColorId, Colors, Condition, Conditions, FlagId};
use crate::ground::bdd::{Bdd, Bdds, Hidden, Substitution, Variable};
use crate::ground::game::Player;
use crate::ground::id::Id;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

#[derive(Clone)]
pub struct Game {
    pub bdds: Bdds,
    pub first: Player,
    /// Those of the first player, and those of the second.
    pub signals: [PlayerSignals; 2],
    /// The half steps that the first player may make.
    pub legal: Bdd,
    /// The steps that the second player may make. With any other they lose, unless it wins them the
    /// game at once. Only the check of a circuit restricts them.
    pub legal_replies: Bdd,
    /// The value of each latch after a step.
    pub latches: Substitution,
    /// The steps that have each color, and those that raise each flag.
    pub colors: Vec<Bdd>,
    pub flags: Vec<Bdd>,
    pub conditions: Conditions,
    pub condition: Condition,
}

/// The signals of one player, each as a proposition and as a variable.
#[derive(Clone)]
pub struct PlayerSignals {
    pub signals: Vec<(u32, Variable)>,
    pub hidden: Hidden,
}

impl PlayerSignals {
    pub fn new(bdds: &mut Bdds, signals: Vec<(u32, Variable)>) -> Self {
        Self {
            hidden: bdds.hidden(signals.iter().map(|&(_, variable)| variable).collect()),
            signals,
        }
    }
}

/// A stage in which some steps end the play at once. In its fields, "they" is the second player.
#[derive(Clone)]
pub struct Subgame {
    /// The half steps after which they cannot win by raising a flag. This can be a large diagram,
    /// so it is kept apart from `won`.
    contested: Bdd,
    /// The half steps after which they can end the play in another way, and win.
    won: Bdd,
    /// The steps after which play goes on. With any other they lose.
    open: Bdd,
    /// The colors that open steps can have.
    pub colors: Colors,
}

/// States from which one player wins.
#[derive(Clone)]
pub struct Region {
    pub player: Player,
    pub states: Bdd,
}

impl Region {
    pub fn empty(player: Player) -> Self {
        Self { player, states: Bdd::FALSE }
    }

    pub fn has_start(&self) -> bool {
        self.states.holds_at_zero()
    }
}

impl Game {
    /// Where the second player wants to go: into the region if it is theirs, and else out of it.
    fn for_second(&self, region: &Region) -> Bdd {
        region.states.negated_if(region.player == self.first)
    }

    /// The half steps after which the second player can get to where they want by one of `steps`.
    fn replies(&mut self, ws: &mut Workspace, steps: &Bdd, target: &Region) -> Result<Bdd> {
        let arriving = self.bdds.compose(ws, &self.for_second(target), &self.latches)?;
        self.bdds.exists(ws, &self.signals[1].hidden, [steps, &arriving])
    }

    /// Lets go of all functions but its own and some `others`.
    pub fn keep_only<'a>(&'a mut self, others: impl Iterator<Item = &'a mut Bdd>) {
        let sets = self
            .colors
            .iter_mut()
            .chain(&mut self.flags)
            .chain([&mut self.legal, &mut self.legal_replies]);
        self.bdds.keep_only(sets.chain(self.latches.functions_mut()).chain(others));
    }

    /// For each set of flags, as a binary number, the stage that it leads to.
    pub fn stages_by_flags(&mut self) -> Result<Vec<Condition>> {
        let mut stages = vec![self.condition];
        for flag in FlagId::all(self.flags.len()) {
            for index in 0..stages.len() {
                stages.push(self.conditions.after(stages[index], flag)?);
            }
        }
        Ok(stages)
    }

    /// The game in a `stage`. Raising a flag ends the play, and `later` says who wins then.
    pub fn stage(
        &mut self,
        ws: &mut Workspace,
        stage: Condition,
        later: impl Fn(Condition) -> Result<Region>,
    ) -> Result<Subgame> {
        debug_assert!(condition::settled(stage).is_none(), "a settled stage has no game");
        let (mut won, mut open, second) = (!&self.legal, Bdd::FALSE, self.first.opponent());
        for (mut steps, reached) in self.exits(ws, stage, second)? {
            if condition::settled(reached).is_none() {
                steps = self.bdds.and(ws, &steps, &self.legal_replies)?;
            }
            let target = match condition::settled(reached) {
                Some(player) => Region { player, states: Bdd::TRUE },
                None if reached == stage => {
                    open = steps;
                    continue;
                }
                None => later(reached)?,
            };
            let replies = self.replies(ws, &steps, &target)?;
            won = self.bdds.or(ws, &won, &replies)?;
        }
        let contested = !&won;
        let open = self.bdds.simplified(ws, &open, &contested)?;
        Ok(Subgame { contested, won: Bdd::FALSE, open, colors: self.conditions.colors(stage) })
    }

    /// The stages that one step can lead to, this one included, with those steps. It leaves out the
    /// steps with which `player` has lost.
    pub fn exits(
        &mut self,
        ws: &mut Workspace,
        stage: Condition,
        player: Player,
    ) -> Result<Vec<(Bdd, Condition)>> {
        let mut cases = vec![(Bdd::TRUE, stage)];
        // The last flags are the outermost, and often settle everything.
        for flag in FlagId::all(self.flags.len()).rev() {
            for (steps, reached) in std::mem::take(&mut cases) {
                let raised = self.conditions.after(reached, flag)?;
                if raised == reached {
                    cases.push((steps, reached));
                    continue;
                }
                for (is_raised, reached) in [(true, raised), (false, reached)] {
                    if condition::settled(reached) != Some(player.opponent()) {
                        let side = self.flags[flag].negated_if(!is_raised);
                        cases.push((self.bdds.and(ws, &steps, &side)?, reached));
                    }
                }
            }
        }
        Ok(cases)
    }

    /// The steps that have no color of the subgame beyond `kept`.
    pub fn within(
        &mut self,
        ws: &mut Workspace,
        subgame: &Subgame,
        kept: &[ColorId],
    ) -> Result<Bdd> {
        let outside = condition::outside(&subgame.colors, kept).map(|color| !&self.colors[color]);
        self.bdds.all(ws, outside.collect_vec())
    }

    /// The subgame in which a step with a color beyond `kept` ends the play. The player of `target`
    /// then wins if the step leads there, and else loses.
    pub fn narrowed(
        &mut self,
        ws: &mut Workspace,
        subgame: &Subgame,
        kept: &[ColorId],
        target: &Region,
    ) -> Result<Subgame> {
        let inside = self.within(ws, subgame, kept)?;
        let ending = self.bdds.and(ws, &subgame.open, &!&inside)?;
        let replies = self.replies(ws, &ending, target)?;
        Ok(Subgame {
            contested: subgame.contested.clone(),
            won: self.bdds.or(ws, &subgame.won, &replies)?,
            open: self.bdds.and(ws, &subgame.open, &inside)?,
            colors: kept.to_vec(),
        })
    }

    /// The states from which the player of `target` can, in one step, win at once or get into it.
    pub fn forced(
        &mut self,
        ws: &mut Workspace,
        subgame: &Subgame,
        target: &Region,
    ) -> Result<Bdd> {
        let replies = self.replies(ws, &subgame.open, target)?;
        let answered = self.bdds.or(ws, &subgame.won, &replies)?;
        let firsts =
            self.bdds.exists(ws, &self.signals[0].hidden, [&subgame.contested, &!&answered])?;
        Ok(firsts.negated_if(target.player != self.first))
    }

    /// Grows `region` to its attractor. If it `stops_at_start`, it ends once the region has the
    /// start. What was added stays if the steps run out.
    pub fn attract(
        &mut self,
        ws: &mut Workspace,
        subgame: &Subgame,
        region: &mut Region,
        stops_at_start: bool,
    ) -> Result<()> {
        while region.states != Bdd::TRUE && !(stops_at_start && region.has_start()) {
            ws.monitor.count(self.bdds.node_count())?;
            let forced = self.forced(ws, subgame, region)?;
            let grown = self.bdds.or(ws, &region.states, &forced)?;
            if grown == region.states {
                break;
            }
            region.states = grown;
        }
        Ok(())
    }

    /// The colors that a play can show while it stays among some `states`. Without this pruning,
    /// the `robot_repair` games of SYNTCOMP take ten times as long.
    pub fn colors_among(
        &mut self,
        ws: &mut Workspace,
        subgame: &Subgame,
        states: &Bdd,
    ) -> Result<Colors> {
        let arriving = self.bdds.compose(ws, states, &self.latches)?;
        let Subgame { contested, won, open, .. } = subgame;
        let all = vec![open.clone(), arriving, states.clone(), !won, contested.clone()];
        let steps = self.bdds.all(ws, all)?;
        let mut present = Vec::new();
        for &color in &subgame.colors {
            if self.bdds.meets(ws, &steps, &self.colors[color])? {
                present.push(color);
            }
        }
        Ok(present)
    }
}
