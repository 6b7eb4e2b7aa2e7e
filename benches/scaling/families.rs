//! Seeded families of deterministic automata that come in any size.

use std::io::{self, Write};

use fastrand::Rng;

use crate::{determinized, hard};

const LETTERS: [&str; 4] = ["!0&!1", "!0&1", "0&!1", "0&1"];
/// As many as the `Acceptance:` line of [`parity_automaton`] has.
const COLORS: usize = 5;
/// The small factor of [`product`], which alone decides the language.
const FACTOR_STATES: usize = 20;

pub type Generator = fn(usize, &mut dyn Write) -> io::Result<()>;

/// A name, a generator, the sizes to run, and what follows `min` on the command line.
pub type Family = (&'static str, Generator, &'static [usize], &'static [&'static str]);

const DECADES: &[usize] = &[10_000, 100_000, 1_000_000];

pub const FAMILIES: [Family; 12] = [
    ("counter", counter, DECADES, &[]),
    ("random", random, DECADES, &[]),
    ("product", product, DECADES, &[]),
    ("multiples", hard::multiples, &[8000, 80_000], &["--stats=%s"]),
    ("pulses", hard::pulses, &[9000, 90_000], &["--stats=%s", "--dpw"]),
    ("ladder", hard::ladder, &[1000, 2000], &["--stats=%s"]),
    ("shift-register", hard::shift_register, &[14, 16], &["--stats=%s"]),
    ("permutations", hard::permutations, &[2000, 4000], &["--stats=%s"]),
    ("rabin", determinized::rabin, &[6, 7], &["--stats=%s"]),
    ("fairness-chain", determinized::fairness_chain, &[7, 8], &["--stats=%s"]),
    ("streett", determinized::streett, &[5, 6], &["--stats=%s"]),
    ("michel", determinized::michel, &[4, 5], &["--stats=%s"]),
];

/// "b holds exactly at every n-th step". Naive refinement needs n rounds.
fn counter(states: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "HOA: v1\nStates: {states}\nStart: 0\nAP: 1 \"b\"\nAcceptance: 0 t\n--BODY--")?;
    for state in 0..states {
        let label = if state + 1 == states { "0" } else { "!0" };
        writeln!(out, "State: {state}\n[{label}] {}", (state + 1) % states)?;
    }
    writeln!(out, "--END--")
}

/// Uniformly random targets and colors.
fn random(states: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut rng = Rng::with_seed(1);
    parity_automaton(states, out, |_, _| (rng.usize(..states), rng.usize(..COLORS)))
}

/// A small random automaton times a large random transition system, which changes no verdict.
fn product(states: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut rng = Rng::with_seed(2);
    let mut edge = |_| (rng.usize(..FACTOR_STATES), rng.usize(..COLORS));
    let small: Vec<(usize, usize)> = (0..FACTOR_STATES * LETTERS.len()).map(&mut edge).collect();
    let size = (states / FACTOR_STATES).max(1);
    let large: Vec<usize> = (0..size * LETTERS.len()).map(|_| rng.usize(..size)).collect();
    parity_automaton(size * FACTOR_STATES, out, |state, letter| {
        let (target, color) = small[state % FACTOR_STATES * LETTERS.len() + letter];
        (large[state / FACTOR_STATES * LETTERS.len() + letter] * FACTOR_STATES + target, color)
    })
}

/// `edge` gives the target and color for a state and a letter.
fn parity_automaton(
    states: usize,
    out: &mut dyn Write,
    mut edge: impl FnMut(usize, usize) -> (usize, usize),
) -> io::Result<()> {
    writeln!(out, "HOA: v1\nStates: {states}\nStart: 0\nAP: 2 \"a\" \"b\"")?;
    writeln!(
        out,
        "Acceptance: {COLORS} Inf(0) | (Fin(1) & (Inf(2) | (Fin(3) & Inf(4))))\n--BODY--"
    )?;
    for state in 0..states {
        writeln!(out, "State: {state}")?;
        for (letter, label) in LETTERS.iter().enumerate() {
            let (target, color) = edge(state, letter);
            writeln!(out, "[{label}] {target} {{{color}}}")?;
        }
    }
    writeln!(out, "--END--")
}
