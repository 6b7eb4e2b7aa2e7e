//! Solving a game stage by stage, and checking the result.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::condition::{self, Condition, FLAGS};
use super::game::{Game, Region};
use super::machine::Machine;
use super::zielonka::{Solution, Zielonka};
use super::{controller, proof, replay, strategy};
use crate::ground::game::Player;
use crate::ground::letters::Lasso;
use crate::ground::limits::{OrBug, Result, Stop};
use crate::ground::monitor::Stage;
use crate::ground::rules::Side;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{Circuit, Ports};

/// A game, and as much of its solution as there is.
#[derive(Clone)]
pub struct StagedGame {
    pub(super) game: Game,
    /// Each comes after those that it leads to.
    pub(super) stages: Vec<Condition>,
    pub(super) solutions: FxHashMap<Condition, Solution>,
    search: Option<Zielonka>,
}

impl StagedGame {
    pub fn new(mut game: Game) -> Result<Self> {
        debug_assert!(game.flags.len() <= FLAGS);
        // A set of flags has a larger number than its subsets.
        let stages = game.stages_by_flags()?.into_iter().rev();
        let stages = stages.filter(|&stage| condition::settled(stage).is_none());
        let stages = stages.unique().collect();
        Ok(Self { game, stages, solutions: FxHashMap::default(), search: None })
    }

    pub fn winner(&mut self, ws: &mut Workspace) -> Result<Player> {
        let Self { game, stages, solutions, search } = self;
        while let Some(&stage) = stages.get(solutions.len()) {
            let zielonka = match search {
                Some(zielonka) => zielonka,
                None => {
                    let later = |stage| {
                        solutions.get(&stage).map(|solution: &Solution| solution.regions[0].clone())
                    };
                    let subgame = game.stage(ws, stage, |stage| later(stage).or_bug(TOO_EARLY))?;
                    search.insert(Zielonka::new(stage, subgame, stage == game.condition))
                }
            };
            let solution = zielonka.resume(ws, game)?;
            debug_assert!(!solution.regions.iter().all(Region::has_start), "both players win");
            solutions.insert(stage, solution);
            *search = None;
        }
        let with_start =
            || solutions.get(&game.condition)?.regions.iter().find(|region| region.has_start());
        let winner = condition::settled(game.condition).or_else(|| Some(with_start()?.player));
        winner.or_bug("nobody wins the start")
    }

    /// A checked circuit for the player of `side`, who must be the winner. Making it small takes
    /// about `budget` steps.
    pub fn circuit(self, ws: &mut Workspace, side: Side, budget: u64) -> Result<Circuit> {
        let (winner, ports) = (side.player, &Ports::of(side));
        ws.monitor.enter(Stage::Controller);
        let size = |machine: &Machine| format!("on {} latches", machine.latches.len());
        let mut machine =
            ws.route("reading the strategy off the proof", |ws| self.machine(ws, winner), size)?;
        let blueprint = controller::blueprint(ws, &mut machine, ports, budget)?;
        let replay = |ws: &mut Workspace| {
            let mut replayed =
                Self::new(replay::played_by(ws, machine, &blueprint, winner, ports)?)?;
            if replayed.winner(ws)? != winner {
                return Err(Stop::Unverified("the circuit does not win its game"));
            }
            replayed.check(ws, winner)
        };
        ws.route("checking the circuit in its game", replay, |()| "correct".into())?;
        Ok(blueprint.circuit)
    }

    /// A word with which the winner wins, who must have all the choices.
    pub fn word(self, ws: &mut Workspace, winner: Player) -> Result<Lasso> {
        self.machine(ws, winner)?.word(ws)
    }

    fn machine(mut self, ws: &mut Workspace, winner: Player) -> Result<Machine> {
        let mut proof = |stage| {
            let solution = self.solutions.get_mut(&stage).or_bug("a stage is not solved")?;
            Ok((stage, std::mem::take(&mut solution.proofs[winner as usize])))
        };
        let proofs = self.stages.iter().map(|&stage| proof(stage)).collect::<Result<Vec<_>>>()?;
        strategy::machine(ws, self.game, &proofs, winner)
    }

    pub fn node_count(&self) -> usize {
        self.game.bdds.node_count()
    }

    /// Checks the proof that `winner` wins.
    pub fn check(&mut self, ws: &mut Workspace, winner: Player) -> Result<()> {
        let (game, mut proved) = (&mut self.game, FxHashMap::<Condition, Region>::default());
        for &stage in &self.stages {
            let subgame =
                game.stage(ws, stage, |later| proved.get(&later).cloned().or_bug(TOO_EARLY))?;
            let proof = &self.solutions[&stage].proofs[winner as usize];
            let (nothing, stops_at_start) = (Region::empty(winner), stage == game.condition);
            let won = proof::check(ws, game, stage, &subgame, proof, nothing, stops_at_start)?;
            proved.insert(stage, won);
        }
        let is_settled = condition::settled(game.condition) == Some(winner);
        proof::require(is_settled || proved.get(&game.condition).is_some_and(Region::has_start))
    }
}

const TOO_EARLY: &str = "a stage comes before one that it leads to";
