//! Checking a circuit against its specification, without the game or the search.

use crate::given::automaton::{Acceptance, Deterministic, Edge};
use crate::ground::game::Player;
use crate::ground::graph::Table;
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Diagram, Lasso, Split};
use crate::ground::limits::{Result, Stop};
use crate::ground::rules::Side;
use crate::ground::workspace::Workspace;
use crate::paper::compare::Comparison;
use crate::paper::forest::Forest;
use crate::paper::rebuild;
use crate::synthesis::circuit::{Circuit, MealyMachine, PortedCircuit, Ports};

/// Checks that all words of `circuit` are in the language, or for the environment that none is.
pub fn verify(
    ws: &mut Workspace,
    circuit: &Circuit,
    specification: &Forest,
    side: Side,
) -> Result<()> {
    if side.moves_first() && circuit.peeking_output().is_some() {
        return Err(Stop::Unverified("the circuit reads an input before it is set"));
    }
    let ported = PortedCircuit { circuit: circuit.clone(), ports: Ports::of(side) };
    match counterexample(ws, &ported, specification, side.player)? {
        None => Ok(()),
        Some(_) => Err(Stop::Unverified("the circuit does not meet the specification")),
    }
}

/// A word on which the circuit of `player` loses. It has just the outputs that the language reads.
pub fn counterexample(
    ws: &mut Workspace,
    PortedCircuit { circuit, ports }: &PortedCircuit,
    specification: &Forest,
    player: Player,
) -> Result<Option<Lasso>> {
    // The other outputs belong to other parts. We drop their latches, which would multiply the
    // states of the machine.
    let read = specification.nodes.support(&ws.letters.diagrams)?;
    let circuit = circuit.only(|output| read.contains(&ports.outputs[output]));
    let words = words(ws, &PortedCircuit { circuit, ports: ports.clone() })?;
    let witness =
        Comparison::of(&words, specification).witness(ws, &[[true, player == Player::Odd]])?;
    Ok(witness.map(|witness| witness.word))
}

/// The language of all that a circuit can do.
pub fn words(ws: &mut Workspace, ported: &PortedCircuit) -> Result<Forest> {
    let (machine, outputs) = (MealyMachine::of(ws, ported, false)?, &ported.ports.outputs);
    let (acceptance, mut rows) = (&Acceptance::parity(2), Table::default());
    let edge = |target, color| Edge { target, marks: acceptance.of_color(Color(color)) };
    let dead = edge(StateId::new(machine.rows.len()), 1);
    for (state, functions) in machine.rows.states().zip(&machine.outputs) {
        let (diagrams, mut played) = (&mut ws.letters.diagrams, Diagram::TRUE);
        for (&output, &function) in outputs.iter().zip(functions).rev() {
            let literal = diagrams.literal(output)?;
            let differs = diagrams.xor(literal, function)?;
            played = diagrams.without(played, differs)?;
        }
        let (halves, values) = ws.letters.split_by(played)?;
        let (split, overlaps) = ws.letters.meet(machine.rows.split(state), halves)?;
        let cell = |&(i, j): &(u32, u32)| match values[j as usize] {
            0 => dead,
            _ => edge(machine.rows[state][i as usize].0, 0),
        };
        let mut cells = overlaps.iter().map(cell).collect();
        rows.push_compressed(&mut ws.letters, split, &mut cells)?;
    }
    if rows.cells().contains(&dead) {
        rows.push(Split::WHOLE, [dead]);
    }
    rebuild::cycle_forest(ws, &Deterministic { rows, acceptance })
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::*;
    use crate::ground::rules::Rules;
    use crate::synthesis::circuit::Wire;

    /// The input r is proposition 0, and the output g is proposition 1. `edge` gives the target and
    /// the color for a state and the values of both.
    fn forest(
        ws: &mut Workspace,
        states: usize,
        edge: fn(usize, [bool; 2]) -> [usize; 2],
    ) -> Forest {
        let (acceptance, mut rows) = (&Acceptance::parity(2), Table::default());
        let mut test = |variable, children| ws.letters.diagrams.node(variable, children).unwrap();
        let on_g = [0, 2].map(|block| test(1, [block, block + 1].map(Diagram::leaf)));
        let letters = test(0, on_g);
        let split = ws.letters.split_by(letters).unwrap().0;
        for state in 0..states {
            let cells = iproduct!([false, true], [false, true]).map(|(r, g)| {
                let [target, color] = edge(state, [r, g]);
                Edge {
                    target: StateId::new(target),
                    marks: acceptance.of_color(Color(color as u32)),
                }
            });
            rows.push(split, cells);
        }
        rebuild::cycle_forest(ws, &Deterministic { rows, acceptance }).unwrap()
    }

    /// Tries all circuits of one latch and one gate. They have two states, so three steps show all
    /// that they do. `is_right` judges the inputs and outputs of such steps.
    fn assert_judged(
        ws: &mut Workspace,
        forest: &Forest,
        side: Side,
        is_right: impl Fn([bool; 3], [bool; 3]) -> bool,
    ) {
        let (wires, values) = (|nodes: u32| (0..2 * nodes).map(Wire), [false, true]);
        let mut verdicts = Vec::new();
        for (left, right, latch, output) in iproduct!(wires(3), wires(3), wires(4), wires(4)) {
            let (latches, gates, outputs) = (vec![latch], vec![[left, right]], vec![output]);
            let circuit = Circuit { inputs: 1, latches, gates, outputs };
            let expected = iproduct!(values, values, values).map(<[bool; 3]>::from).all(|inputs| {
                let mut latches = vec![false];
                is_right(inputs, inputs.map(|input| circuit.step(&mut latches, &[input])[0]))
            });
            let verdict = verify(ws, &circuit, forest, side);
            assert_eq!(verdict.is_ok(), expected, "{left:?} {right:?} {latch:?} {output:?}");
            assert!(matches!(verdict, Ok(()) | Err(Stop::Unverified(_))));
            verdicts.push(expected);
        }
        assert!(!verdicts.iter().all_equal());
    }

    #[test]
    fn just_the_wrong_circuits_are_rejected() {
        let (ws, owners) = (&mut Workspace::default(), vec![Player::Odd, Player::Even]);
        let mealy = &Rules::new(owners.clone(), Player::Odd);
        let moore = &Rules::new(owners, Player::Even);
        let system = Side { rules: mealy, player: Player::Even };

        // !g & G(r <-> X g). The state is the last r, or 2 after a fault.
        let delay = forest(ws, 3, |state, [r, g]| match usize::from(g) == state {
            true => [usize::from(r), 0],
            false => [2, 1],
        });
        assert_judged(ws, &delay, system, |r, g| g == [false, r[0], r[1]]);

        // GF g. With two states, a circuit that can leave g false twice in a row can do so for
        // ever.
        let often = forest(ws, 1, |_, [_, g]| [0, usize::from(!g)]);
        assert_judged(ws, &often, system, |_, g| g[1] || g[0] && g[2]);

        // G(r <-> g). The environment must spoil it on every word, and can if it moves second.
        let copy = forest(ws, 2, |state, [r, g]| [usize::from(state == 1 || r != g); 2]);
        assert_judged(ws, &copy, system, |r, g| r == g);
        assert_judged(ws, &copy, Side { rules: moore, player: Player::Odd }, |g, r| r != g);

        // A system that moves first cannot see the input that it would have to copy.
        let peeking = Circuit { inputs: 1, outputs: vec![Wire::of(1)], ..Circuit::default() };
        // The same wire is right if it moves second, so the order is the only fault.
        assert_eq!(verify(ws, &peeking, &copy, system), Ok(()));
        assert_eq!(
            verify(ws, &peeking, &copy, Side { rules: moore, player: Player::Even }),
            Err(Stop::Unverified("the circuit reads an input before it is set"))
        );
    }
}
