//! Automata with few letters in which many states have one language, or almost.

use std::io::{self, Write};

/// The target and the mark, without and with b.
type Row = [(usize, Option<usize>); 2];

fn print(out: &mut dyn Write, acceptance: &str, rows: impl Iterator<Item = Row>) -> io::Result<()> {
    writeln!(out, "HOA: v1\nStart: 0\nAP: 1 \"b\"\nAcceptance: {acceptance}\n--BODY--")?;
    for (state, row) in rows.enumerate() {
        writeln!(out, "State: {state}")?;
        for (label, (target, mark)) in ["!0", "0"].into_iter().zip(row) {
            let mark = mark.map_or(String::new(), |set| format!(" {{{set}}}"));
            writeln!(out, "[{label}] {target}{mark}")?;
        }
    }
    writeln!(out, "--END--")
}

/// Infinitely often b at a multiple of n steps. Only long words tell the states apart.
pub fn multiples(n: usize, out: &mut dyn Write) -> io::Result<()> {
    let row = |q| [((q + 1) % n, None), ((q + 1) % n, (q == 0).then_some(0))];
    print(out, "1 Inf(0)", (0..n).map(row))
}

/// From some point on, b holds at exactly every n-th step. The last state is needless.
pub fn pulses(n: usize, out: &mut dyn Write) -> io::Result<()> {
    let row = |q| match q {
        0 => [(n, Some(0)), (1, None)],
        _ if q == n => [(0, Some(0)), (1, Some(0))],
        _ => [((q + 1) % n, None), (1, Some(0))],
    };
    print(out, "1 Fin(0)", (0..=n).map(row))
}

/// As many colors as states, which makes the forest quadratic. n must be even.
pub fn ladder(n: usize, out: &mut dyn Write) -> io::Result<()> {
    let row = |q: usize| [(0, Some(n - 1 - q)), ((q + 1).min(n - 1), Some(n - 1))];
    print(out, &min_even(n), (0..n).map(row))
}

/// Infinitely often, b is as it was this many steps before.
pub fn shift_register(bits: usize, out: &mut dyn Write) -> io::Result<()> {
    let row =
        |q: usize| [0, 1].map(|b| ((2 * q + b) % (1 << bits), (b == q >> (bits - 1)).then_some(0)));
    print(out, "1 Inf(0)", (0..1 << bits).map(row))
}

/// Two letters permute the states, so that no two runs meet, and all pairs lie in one SCC. A third
/// leads to state 0, and is bad anywhere else.
pub fn permutations(n: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut orders = [(); 2].map(|()| (0..n).collect::<Vec<_>>());
    let mut rng = fastrand::Rng::with_seed(3);
    orders.iter_mut().for_each(|order| rng.shuffle(order));
    writeln!(out, "HOA: v1\nStart: 0\nAP: 2 \"a\" \"b\"\nAcceptance: {}\n--BODY--", min_even(4))?;
    for (state, (one, other)) in orders[0].iter().zip(&orders[1]).enumerate() {
        let color = 1 + usize::from(state == 0);
        writeln!(
            out,
            "State: {state}\n[!0&!1] {one} {{3}}\n[!0&1] {other} {{2}}\n[0] 0 {{{color}}}"
        )?;
    }
    writeln!(out, "--END--")
}

/// The acceptance `parity min even` with its number of sets.
pub fn min_even(sets: usize) -> String {
    let open =
        |set| if set % 2 == 0 { format!("Inf({set}) | (") } else { format!("Fin({set}) & (") };
    let last = if sets.is_multiple_of(2) { "t" } else { "f" };
    format!("{sets} {}{last}{}", (0..sets).map(open).collect::<String>(), ")".repeat(sets))
}
