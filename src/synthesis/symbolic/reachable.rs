//! Cutting a game down to the states that a play can come to.
//!
//! A circuit often has latches that copy those of its specification, as for `G(a -> G[50:100] b)`.
//! Solving backwards then goes through all the states in which they differ. So the search goes
//! forwards, and takes latches to be one for as long as they have agreed in all states so far. At the
//! start all are false. What is one in the end is one variable in the new game.

use itertools::Itertools;

use super::condition;
use super::game::Game;
use super::image::{Image, Primed};
use crate::ground::bdd::{Bdd, Substitution, Variable};
use crate::ground::id::Id;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// It keeps what it has found when the steps run out.
pub struct Reachable {
    game: Game,
    /// The latches that have agreed so far, with their next values. The first of a class stands for it.
    classes: Vec<Vec<(Variable, Bdd)>>,
    /// Those that have been false so far.
    idle: Vec<(Variable, Bdd)>,
    /// These read only the latches that stand for a class.
    reached: Bdd,
    frontier: Bdd,
    primed: Primed,
    /// For the present classes.
    merged: Option<Merged>,
}

/// The steps of a game in which each class is one latch.
struct Merged {
    twins: Substitution,
    /// The legal steps after which the winner is still open.
    open: Bdd,
    /// For each latch that does not stand for a class, the steps after which it differs from that.
    differences: Vec<(Variable, Bdd)>,
    image: Image,
}

impl Reachable {
    pub fn new(game: Game) -> Self {
        let (idle, (classes, primed, merged)) =
            (game.latches.clone().into_functions(), Default::default());
        Self { game, classes, idle, reached: Bdd::TRUE, frontier: Bdd::TRUE, primed, merged }
    }

    pub fn node_count(&self) -> usize {
        self.game.bdds.node_count()
    }

    /// A game with the same plays from the start. The first player has no move in the other states.
    pub fn game(&mut self, ws: &mut Workspace) -> Result<Game> {
        let twins = loop {
            let merged = match self.merged.take() {
                Some(merged) => merged,
                None => self.merge(ws)?,
            };
            let Merged { twins, open, differences, image } = &*self.merged.insert(merged);
            if self.frontier == Bdd::FALSE {
                break twins.clone();
            }
            let bdds = &mut self.game.bdds;
            ws.monitor.count(bdds.node_count())?;
            let mut parting = Vec::new();
            if !differences.is_empty() {
                let steps = bdds.and(ws, &self.frontier, open)?;
                for (latch, difference) in differences {
                    if bdds.meets(ws, &steps, difference)? {
                        parting.push((*latch, bdds.and(ws, &steps, difference)?));
                    }
                }
            }
            if parting.is_empty() {
                [self.frontier, self.reached] =
                    image.advance(ws, bdds, &self.frontier, &self.reached)?;
            } else {
                self.split(ws, &parting)?;
            }
        };
        self.restricted(ws, &twins)
    }

    fn merge(&mut self, ws: &mut Workspace) -> Result<Merged> {
        let Self { game, classes, idle, primed, .. } = self;
        let mut open = vec![game.legal.clone()];
        for flag in condition::FlagId::all(game.flags.len()) {
            let is_final =
                condition::settled(game.conditions.after(game.condition, flag)?).is_some();
            open.extend(is_final.then(|| !&game.flags[flag]));
        }
        let bdds = &mut game.bdds;
        let twins = classes
            .iter()
            .flat_map(|class| class[1..].iter().map(|twin| (twin.0, bdds.literal(class[0].0))));
        let twins = twins.chain(idle.iter().map(|latch| (latch.0, Bdd::FALSE))).collect();
        let twins = bdds.substitution(twins);
        let open = open.iter().map(|steps| bdds.compose(ws, steps, &twins)).try_collect()?;
        let (open, mut latches, mut differences) = (bdds.all(ws, open)?, Vec::new(), Vec::new());
        let of_classes = classes.iter().map(|class| (Some(&class[0]), &class[1..]));
        for (first, others) in of_classes.chain([(None, &idle[..])]) {
            let next = first.map_or(Ok(Bdd::FALSE), |first| bdds.compose(ws, &first.1, &twins))?;
            for (latch, other) in others {
                let other = bdds.compose(ws, other, &twins)?;
                differences.extend(
                    (other != next).then_some(*latch).zip(Some(bdds.xor(ws, &other, &next)?)),
                );
            }
            latches.extend(first.map(|first| (first.0, next)));
        }
        latches.sort_by_key(|latch| bdds.level(latch.0));
        let image = Image::new(ws, bdds, vec![open.clone()], &latches, primed)?;
        Ok(Merged { twins, open, differences, image })
    }

    /// Takes some latches out of their classes. Those that leave on the same steps stay together.
    fn split(&mut self, ws: &mut Workspace, parting: &[(Variable, Bdd)]) -> Result<()> {
        let bdds = &mut self.game.bdds;
        let steps_of =
            |latch: Variable| parting.iter().find(|other| other.0 == latch).map(|other| &other.1);
        let (mut new, mut agreements) = (Vec::new(), Vec::new());
        let of_classes =
            self.classes.iter().map(|class| (bdds.literal(class[0].0), class)).collect_vec();
        for (old, class) in of_classes.into_iter().chain([(Bdd::FALSE, &self.idle)]) {
            for steps in class.iter().filter_map(|latch| steps_of(latch.0)).unique() {
                let members = class
                    .iter()
                    .filter(|latch| steps_of(latch.0) == Some(steps))
                    .cloned()
                    .collect_vec();
                agreements.push(!&bdds.xor(ws, &old, &bdds.literal(members[0].0))?);
                new.push(members);
            }
        }
        let agree = bdds.all(ws, agreements)?;
        [self.reached, self.frontier] =
            [bdds.and(ws, &self.reached, &agree)?, bdds.and(ws, &self.frontier, &agree)?];
        for class in self.classes.iter_mut().chain([&mut self.idle]) {
            class.retain(|latch| steps_of(latch.0).is_none());
        }
        self.classes.extend(new);
        self.merged = None;
        Ok(())
    }

    fn restricted(&mut self, ws: &mut Workspace, twins: &Substitution) -> Result<Game> {
        let Self { game, classes, reached, .. } = self;
        let bdds = &mut game.bdds;
        let mut within = |function: &Bdd| {
            let merged = bdds.compose(ws, function, twins)?;
            bdds.simplified(ws, &merged, reached)
        };
        let latches = classes
            .iter()
            .map(|class| Ok((class[0].0, within(&class[0].1)?)))
            .collect::<Result<_>>()?;
        let [colors, flags] = [&game.colors, &game.flags]
            .map(|sets| sets.iter().map(&mut within).collect::<Result<Vec<_>>>());
        let (colors, flags, legal) = (colors?, flags?, within(&game.legal)?);
        let (legal, latches) = (bdds.and(ws, &legal, reached)?, bdds.substitution(latches));
        let mut game = Game { legal, latches, colors, flags, ..game.clone() };
        game.keep_only(std::iter::empty());
        Ok(game)
    }
}
