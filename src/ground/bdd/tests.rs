//! The operations against truth tables, also when they are broken off.

use fastrand::Rng;
use itertools::Itertools;

use super::apply::BATCH;
use super::sift::Sifter;
use super::*;
use crate::ground::workspace::Allowance;

const COUNT: usize = 6;

/// Bit `i` of a truth table is the value on the assignment `i`.
fn table(value: impl Fn(usize) -> bool) -> u64 {
    (0..1 << COUNT).map(|assignment| u64::from(value(assignment)) << assignment).sum()
}

fn table_of(bdds: &Bdds, function: &Bdd) -> u64 {
    table(|assignment| bdds.evaluate(function, |variable| assignment >> variable.index() & 1 == 1))
}

#[test]
fn operations_agree_with_truth_tables_while_the_order_changes() {
    let mut has_moved = false;
    for seed in 0..30 {
        let (rng, ws) = (&mut Rng::with_seed(seed), &mut Workspace::default());
        ws.strain();
        let mut bdds = Bdds::new(ws);
        let mut variables = vec![bdds.add_variable(Insertion::Top).unwrap()];
        while variables.len() < COUNT {
            let place = if rng.bool() { Insertion::Under } else { Insertion::GluedUnder };
            let place = place(variables[rng.usize(..variables.len())]);
            variables.push(bdds.add_variable(place).unwrap());
        }
        let first_order = bdds.table.order.clone();
        let mut pool = variables.iter().map(|&variable| bdds.literal(variable)).collect_vec();
        for _ in 0..400 {
            let [f, g, h] = [(); 3].map(|()| pool[rng.usize(..pool.len())].negated_if(rng.bool()));
            let [x, y, z] = [&f, &g, &h].map(|function| table_of(&bdds, function));
            let (chosen, operation) = (rng.usize(..COUNT), rng.usize(..5));
            let at = |table: u64, index: usize| table >> index & 1 == 1;
            let with = |table: u64, index: usize, value: bool| {
                at(table, index & !(1 << chosen) | usize::from(value) << chosen)
            };
            let hidden = bdds.hidden(vec![variables[chosen]]);
            let substitution = bdds.substitution(vec![(variables[chosen], g.clone())]);
            let mut apply = |ws: &mut Workspace| match operation {
                0 => bdds.and(ws, &f, &g),
                1 => bdds.choose(ws, &f, [&g, &h]),
                2 => bdds.exists(ws, &hidden, [&f, &g]),
                3 => bdds.compose(ws, &f, &substitution),
                _ => bdds.simplified(ws, &f, &g),
            };
            // These operations are too short to stop in the middle, so this drops a result.
            ws.attempt("a test", Allowance::steps(0), &mut apply).unwrap();
            let result = apply(ws).unwrap();
            let actual = table_of(&bdds, &result);
            let expected = match operation {
                0 => x & y,
                1 => !x & y | x & z,
                2 => table(|index| with(x & y, index, false) || with(x & y, index, true)),
                3 => table(|index| with(x, index, at(y, index))),
                _ => x & y | actual & !y,
            };
            assert_eq!(actual, expected, "seed {seed}, operation {operation}");
            assert_eq!(bdds.meets(ws, &f, &g).unwrap(), x & y != 0);
            assert!(
                pool.iter().all(|other| (*other == result) == (table_of(&bdds, other) == actual))
            );
            pool.push(result);
            if pool.len() > 24 {
                pool.swap_remove(rng.usize(COUNT..pool.len()));
            }
            has_moved |= bdds.table.order != first_order;
        }
    }
    assert!(has_moved);
}

/// Enough variables for an operation on random functions to take several batches of calls.
const MANY: usize = 17;

/// A store with `count` variables, three random functions, and their truth tables.
fn random_functions(ws: &mut Workspace, count: usize) -> (Bdds, [Bdd; 3], [Vec<bool>; 3]) {
    let (mut rng, mut bdds) = (Rng::with_seed(1), Bdds::new(ws));
    let variables = (0..count).map(|_| bdds.add_variable(Insertion::Top).unwrap()).collect_vec();
    let bits = variables.iter().map(|&variable| bdds.literal(variable)).collect_vec();
    let tables = [(); 3].map(|()| (0..1 << count).map(|_| rng.bool()).collect_vec());
    let functions = tables.each_ref().map(|values| {
        bdds.select(ws, &bits, values.iter().copied().map(Bdd::constant).collect()).unwrap()
    });
    bdds.reorder(ws).unwrap();
    (bdds, functions, tables)
}

fn values_of(bdds: &Bdds, function: &Bdd) -> Vec<bool> {
    let value = |assignment: usize| {
        bdds.evaluate(function, |variable| assignment >> variable.index() & 1 == 1)
    };
    (0..1 << bdds.variable_count()).map(value).collect()
}

/// Asserts that the nodes are reduced, ordered, unique, and each in the layer of its variable.
fn assert_sound(table: &UniqueTable) {
    let mut nodes = Vec::new();
    for (level, &variable) in (0..).zip(&table.order) {
        assert_eq!(table.levels[variable as usize], level);
        let (layer, first) = (&table.layers[variable as usize], nodes.len());
        for mut at in layer.buckets.iter().copied() {
            while at != 0 {
                let node = table.nodes[at as usize];
                let [low, high] = node.children;
                assert!(node.variable == variable && low != high && low & 1 == 0);
                assert!(level < table.level(low).min(table.level(high)));
                nodes.push((at as usize, variable, node.children));
                at = node.next;
            }
        }
        assert_eq!(layer.count, nodes.len() - first);
    }
    assert_eq!(table.count, nodes.len());
    assert!(nodes.iter().map(|&(_, variable, children)| (variable, children)).all_unique());
    let mut is_live = vec![false; table.nodes.len()];
    nodes.iter().map(|&(at, ..)| at).chain([0]).for_each(|at| is_live[at] = true);
    assert!(
        nodes.iter().flat_map(|&(.., children)| children).all(|child| is_live[table::index(child)])
    );
}

#[test]
fn an_operation_can_be_broken_off_after_any_batch() {
    let ws = &mut Workspace::default();
    let (mut original, [f, g, h], [x, y, z]) = random_functions(ws, MANY);
    // The variable at the bottom is reached only by going through all others.
    let [highest, lowest] = [0, MANY - 1].map(|level| Variable::of(original.table.order[level]));
    let bit = 1 << lowest.index();
    let hidden = original.hidden(vec![lowest]);
    let substitution = original.substitution(vec![(lowest, original.literal(highest))]);
    let both = original.and(ws, &f, &g).unwrap();
    // This empties the cache.
    original.reorder(ws).unwrap();
    for operation in ["and", "choose", "exists", "compose", "simplified", "meets"] {
        let apply = |bdds: &mut Bdds, ws: &mut Workspace| match operation {
            "and" => bdds.and(ws, &f, &h),
            "choose" => bdds.choose(ws, &f, [&g, &h]),
            "exists" => bdds.exists(ws, &hidden, [&f, &h]),
            "compose" => bdds.compose(ws, &f, &substitution),
            "simplified" => bdds.simplified(ws, &f, &g),
            _ => bdds.meets(ws, &both, &!&f).map(Bdd::constant),
        };
        let is_right = |(at, value): (usize, bool)| match operation {
            "and" => value == (x[at] && z[at]),
            "choose" => value == if x[at] { z[at] } else { y[at] },
            "exists" => value == [at, at ^ bit].iter().any(|&at| x[at] && z[at]),
            "compose" => {
                value == x[if at >> highest.index() & 1 == 1 { at | bit } else { at & !bit }]
            }
            "simplified" => value == x[at] || !y[at],
            _ => !value,
        };
        let mut whole = original.clone();
        let expected = apply(&mut whole, ws).unwrap();
        let expected = values_of(&whole, &expected);
        assert!(expected.iter().copied().enumerate().all(is_right), "{operation}");
        let batches = (whole.operation_steps - original.operation_steps) / BATCH;
        assert!(batches >= 4, "{operation} takes only {batches} batches");

        for batch in 1..=batches {
            let mut bdds = original.clone();
            let allowance = Allowance::steps((batch * BATCH - 1) as u64);
            assert!(ws.attempt("a test", allowance, |ws| apply(&mut bdds, ws)).unwrap().is_none());
            assert_eq!(
                bdds.operation_steps - original.operation_steps,
                batch * BATCH,
                "{operation}"
            );
            assert_sound(&bdds.table);
            // What it has left in the cache must be right, also once its nodes are collected.
            if batch % 2 == 0 {
                bdds.tidy(ws, Vec::new(), 0).unwrap();
            }
            let result = apply(&mut bdds, ws).unwrap();
            assert!(values_of(&bdds, &result) == expected, "{operation}, after batch {batch}");
        }
    }
}

#[test]
fn cancelling_stops_an_operation_and_a_sifting_without_harm() {
    let (ws, cancelled) = (&mut Workspace::default(), &mut Workspace::default());
    cancelled.monitor.cancel();
    let (mut bdds, [f, g, _h], [x, y, _]) = random_functions(ws, MANY);
    let (steps, nodes) = (bdds.operation_steps, bdds.node_count());
    assert_eq!(bdds.and(cancelled, &f, &g).err(), Some(Stop::Cancelled));
    assert!(bdds.operation_steps == steps + BATCH && bdds.node_count() > nodes);
    // This frees the new nodes before it stops, so the cache must forget them.
    assert_eq!(bdds.reorder(cancelled).err(), Some(Stop::Cancelled));
    assert_eq!(bdds.node_count(), nodes);
    assert_sound(&bdds.table);
    let both = bdds.and(ws, &f, &g).unwrap();
    assert!(values_of(&bdds, &both).into_iter().eq(x.iter().zip(&y).map(|(&x, &y)| x && y)));
}

/// Sifts apart from the store's bound on steps. The cache is not valid afterwards.
fn sift_all(bdds: &mut Bdds, go_on: impl FnMut() -> Result<()>) -> Result<()> {
    let held = bdds.pins.iter().filter(|pin| Arc::strong_count(pin) > 1);
    let uses = bdds.table.collect(held.map(|pin| pin.edge).collect());
    let mut sifter = Sifter::new(&mut bdds.table, uses, &bdds.is_glued);
    sifter.sift(&mut sifter.agenda(), usize::MAX, go_on)
}

#[test]
fn sifting_can_be_broken_off_after_any_move() {
    let (original, functions, tables) = random_functions(&mut Workspace::default(), 8);
    let mut orders = Vec::new();
    for moves in 0.. {
        let mut bdds = original.clone();
        let mut allowed = 0..moves;
        let go_on = || allowed.next().map(drop).ok_or(Stop::Cancelled);
        let sifted = sift_all(&mut bdds, go_on);
        assert_sound(&bdds.table);
        assert_eq!(functions.each_ref().map(|function| values_of(&bdds, function)), tables);
        if sifted.is_ok() {
            break;
        }
        orders.push(bdds.table.order);
    }
    assert!(orders.iter().unique().count() > 20);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "has let go of it")]
fn a_stale_function_is_noticed() {
    let ws = &mut Workspace::default();
    let (mut bdds, [mut kept, stale, _], _) = random_functions(ws, COUNT);
    bdds.keep_only([&mut kept].into_iter());
    let _ = bdds.and(ws, &kept, &stale);
}

/// That two words of so many `bits` are equal, with one word before the other. In that order it
/// takes 2^bits nodes, and with each pair of bits side by side it takes three per pair.
fn equal_words(ws: &mut Workspace, bits: usize) -> (Bdds, Bdd) {
    let mut bdds = Bdds::new(ws);
    let variables = (0..2 * bits).map(|_| bdds.add_variable(Insertion::Top).unwrap()).collect_vec();
    let mut equal = Bdd::TRUE;
    for pair in 0..bits {
        let [left, right] = [pair, bits + pair].map(|index| bdds.literal(variables[index]));
        let differ = bdds.xor(ws, &left, &right).unwrap();
        equal = bdds.and(ws, &equal, &!&differ).unwrap();
    }
    (bdds, equal)
}

#[test]
fn sifting_finds_the_order_in_which_pairs_are_neighbours() {
    let ws = &mut Workspace::default();
    let (mut bdds, equal) = equal_words(ws, 40);
    sift_all(&mut bdds, || Ok(())).unwrap();
    assert!(bdds.size(ws, &equal).unwrap() <= 3 * 40);
}

#[test]
fn the_steps_that_the_store_gives_to_sifting_suffice_for_30_pairs() {
    let ws = &mut Workspace::default();
    let (mut bdds, equal) = equal_words(ws, 30);
    bdds.reorder(ws).unwrap();
    assert!(bdds.size(ws, &equal).unwrap() <= 3 * 30);
}
