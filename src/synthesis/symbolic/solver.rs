//! Deciding a formula symbolically, in work that can be broken off and taken up again.

use std::sync::Arc;

use super::crowds::Crowds;
use super::encode::Encoder;
use super::game::Game;
use super::plan::PieceTree;
use super::plug::Plug;
use super::reachable::Reachable;
use super::shapes::Shapes;
use super::stages::StagedGame;
use crate::given::ltl::{Formulas, Ltl};
use crate::ground::game::Player;
use crate::ground::limits::{OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::PortedCircuit;
use crate::ways_in::translate::Pieces;

/// A circuit that plays for the system, if there is one.
pub type Plugged = Option<Arc<PortedCircuit>>;

/// The state of the work on one formula.
pub struct Solver {
    /// Here every formula with no temporal operator but `X` is *local*: it needs no automaton.
    formulas: Formulas,
    root: Ltl,
    rules: Rules,
    circuit: Plugged,
    pieces: Option<Pieces>,
    plan: PieceTree,
    /// Empty unless they were asked for.
    crowds: Option<Crowds>,
    encoder: Option<Encoder>,
    /// Whether it first cuts the game down to the reachable states.
    goes_forwards: bool,
    reachable: Option<Reachable>,
    staged: Option<StagedGame>,
}

impl Solver {
    pub fn new(given: &Formulas, formula: Ltl, rules: Rules, circuit: Plugged) -> Result<Self> {
        let mut formulas = Formulas::as_written(u32::MAX);
        let root = formulas.copy(given, formula)?;
        let (pieces, plan, crowds, encoder, goes_forwards, reachable, staged) = Default::default();
        Ok(Self {
            formulas,
            root,
            rules,
            circuit,
            pieces,
            plan,
            crowds,
            encoder,
            goes_forwards,
            reachable,
            staged,
        })
    }

    /// The same solver, which keeps to the reachable states if it `goes_forwards`.
    pub fn forwards(self, goes_forwards: bool) -> Self {
        Self { goes_forwards, ..self }
    }

    /// Whether the formula has [crowds](super::crowds). Asking makes the solver use them.
    pub fn finds_crowds(&mut self, ws: &mut Workspace, shapes: &mut Shapes) -> Result<bool> {
        if self.crowds.is_none() {
            self.complete_plan(ws, shapes)?;
        }
        let crowds = self
            .crowds
            .get_or_insert_with(|| Crowds::of(ws, &self.formulas, &self.plan, self.root));
        Ok(!crowds.operands.is_empty())
    }

    /// If the steps run out, the next call goes on from there.
    pub fn winner(&mut self, ws: &mut Workspace, shapes: &mut Shapes) -> Result<Player> {
        if self.staged.is_none() && self.reachable.is_none() {
            let encode = |ws: &mut _| self.encode(ws, shapes);
            let game = ws.route("putting the pieces into latches", encode, size)?;
            self.encoder = None;
            match self.goes_forwards {
                true => self.reachable = Some(Reachable::new(game)),
                false => self.staged = Some(StagedGame::new(game)?),
            }
        }
        ws.monitor.enter(Stage::Solving);
        if let Some(reachable) = &mut self.reachable {
            let game =
                ws.route("keeping to the reachable states", |ws| reachable.game(ws), size)?;
            (self.staged, self.reachable) = (Some(StagedGame::new(game)?), None);
        }
        self.staged.as_mut().or_bug("there is no game")?.winner(ws)
    }

    /// The game, if it has got that far.
    pub fn into_staged(self) -> Option<StagedGame> {
        self.staged
    }

    /// How many nodes its diagrams take.
    pub fn node_count(&self) -> usize {
        let encoding = self.encoder.as_ref().map_or(0, Encoder::node_count);
        let encoding = self.reachable.as_ref().map_or(encoding, Reachable::node_count);
        self.staged.as_ref().map_or(encoding, StagedGame::node_count)
    }

    fn complete_plan(&mut self, ws: &mut Workspace, shapes: &mut Shapes) -> Result<()> {
        let Self { formulas, root, pieces, plan, .. } = self;
        let pieces = match pieces {
            Some(pieces) => pieces,
            None => pieces.insert(Pieces::of(ws, formulas, *root)?),
        };
        plan.complete(ws, formulas, shapes, pieces)
    }

    fn encode(&mut self, ws: &mut Workspace, shapes: &mut Shapes) -> Result<Game> {
        self.complete_plan(ws, shapes)?;
        let Self { formulas, root, rules, circuit, plan, crowds, encoder, .. } = self;
        ws.monitor.enter(Stage::Encoding);
        let encoder = encoder.get_or_insert_with(|| {
            Encoder::new(
                ws,
                formulas,
                plan,
                *root,
                circuit.clone().map(|circuit| Plug::new(circuit, Vec::new())),
                crowds.clone().unwrap_or_default(),
            )
        });
        encoder.finish(ws, formulas, plan, rules)
    }
}

fn size(game: &Game) -> String {
    let (latches, colors, flags) = (game.latches.len(), game.colors.len(), game.flags.len());
    format!("{latches} latches, {colors} colors and {flags} flags")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::given::ltl::View;
    use crate::ground::limits::Stop;

    /// `(GF r -> GF g) & (GF r <-> GF !g)`, with the input r and the output g. The system wins.
    fn solved(ws: &mut Workspace) -> StagedGame {
        let mut formulas = Formulas::as_written(0);
        let [r, g] = [0, 1].map(|variable| formulas.diagrams.literal(variable).unwrap());
        let mut make = |view| formulas.make(view).unwrap();
        let [r, g] = [r, g].map(|set| make(View::Letters(set)));
        let mut eventually =
            |goal| make(View::Until { hold: Ltl::constant(true), goal, is_weak: false });
        let [r, g, not_g] = [r, g, !g].map(|operand| {
            let once = eventually(operand);
            !eventually(!once)
        });
        let sides = vec![make(View::Any(vec![!r, g])), !make(View::Xor([r, not_g]))];
        let formula = make(View::All(sides));
        let rules = Rules::new(vec![Player::Odd, Player::Even], Player::Odd);
        let mut solver = Solver::new(&formulas, formula, rules, None).unwrap();
        assert_eq!(solver.winner(ws, &mut Shapes::default()), Ok(Player::Even));
        solver.into_staged().unwrap()
    }

    #[test]
    fn a_proof_that_was_tampered_with_is_rejected() {
        let ws = &mut Workspace::default();
        assert_eq!(solved(ws).check(ws, Player::Even), Ok(()));
        let changes: [fn(&mut StagedGame); 5] = [
            |staged| staged.solutions.values_mut().for_each(|solution| solution.proofs[0].clear()),
            |staged| staged.solutions.values_mut().for_each(|solution| solution.proofs.swap(0, 1)),
            |staged| {
                let rungs =
                    staged.solutions.values_mut().flat_map(|solution| &mut solution.proofs[0]);
                rungs.for_each(|rung| rung.subgoals.truncate(1));
            },
            // The system would win if no color recurred, but it cannot keep them all away.
            |staged| {
                let rungs =
                    staged.solutions.values_mut().flat_map(|solution| &mut solution.proofs[0]);
                rungs.for_each(|rung| (rung.colors, rung.subgoals) = Default::default());
            },
            // The proof is then one for another game.
            |staged| staged.game.signals.swap(0, 1),
        ];
        for (index, change) in changes.into_iter().enumerate() {
            let mut staged = solved(ws);
            change(&mut staged);
            let claimed = if index == 1 { Player::Odd } else { Player::Even };
            assert!(matches!(staged.check(ws, claimed), Err(Stop::Unverified(_))), "{index}");
        }
    }
}
