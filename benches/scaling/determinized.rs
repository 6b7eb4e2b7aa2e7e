//! Deterministic parity automata as other tools' constructions leave them: with many states that
//! have one language, and whose runs do not meet.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;
use std::io::{self, Write};

use itertools::Itertools;
use rerail_hoa::{Automaton, Options};

use crate::hard::min_even;

/// The header lines for letters that are numbers of this many bits.
fn propositions(bits: usize) -> String {
    format!("AP: {bits} {}", (0..bits).map(|bit| format!("\"p{bit}\"")).join(" "))
}

fn label(letter: usize, bits: usize) -> String {
    (0..bits).map(|bit| format!("{}{bit}", ["!", ""][letter >> bit & 1])).join("&")
}

/// Prints what `step` reaches from `start`. It gives the successor and a min-even color.
fn explore<S: Clone + Eq + Hash>(
    out: &mut dyn Write,
    letters: usize,
    colors: usize,
    start: S,
    step: impl Fn(&S, usize) -> (S, usize),
) -> io::Result<()> {
    let bits = letters.next_power_of_two().ilog2() as usize;
    writeln!(
        out,
        "HOA: v1\nStart: 0\n{}\nAcceptance: {}\n--BODY--",
        propositions(bits),
        min_even(colors)
    )?;
    let (mut states, mut numbers) = (vec![start.clone()], HashMap::from([(start, 0)]));
    for number in 0.. {
        let Some(state) = states.get(number).cloned() else { break };
        writeln!(out, "State: {number}")?;
        for letter in 0..letters {
            let (next, color) = step(&state, letter);
            let target = *numbers.entry(next).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() - 1
            });
            writeln!(out, "[{}] {target} {{{color}}}", label(letter, bits))?;
        }
    }
    writeln!(out, "--END--")
}

/// One state with an edge for each letter, turned into a parity automaton by `min --dpw`.
fn one_state(
    out: &mut dyn Write,
    letters: usize,
    acceptance: &str,
    sets: impl Fn(usize) -> String,
) -> io::Result<()> {
    let bits = letters.next_power_of_two().ilog2() as usize;
    let edges =
        (0..letters).map(|letter| format!("[{}] 0 {{{}}}", label(letter, bits), sets(letter)));
    let text = format!(
        "HOA: v1 Start: 0 {} Acceptance: {acceptance} --BODY-- State: 0 {} --END--",
        propositions(bits),
        edges.format(" ")
    );
    let dpw = text
        .parse()
        .and_then(|automaton: Automaton| automaton.to_dpw(&[], &Options::default())?.to_hoa());
    out.write_all(dpw.map_err(io::Error::other)?.as_bytes())
}

/// This many Rabin pairs, with a letter for each set.
pub fn rabin(pairs: usize, out: &mut dyn Write) -> io::Result<()> {
    let formula =
        (0..pairs).map(|pair| format!("Fin({})&Inf({})", 2 * pair, 2 * pair + 1)).join("|");
    one_state(out, 2 * pairs, &format!("{} {formula}", 2 * pairs), |letter| letter.to_string())
}

/// `(GF p0 | FG p1) & … & GF p(n-1) <-> GF pn`, from SYNTCOMP: few states, many edges.
pub fn fairness_chain(n: usize, out: &mut dyn Write) -> io::Result<()> {
    let links = |link: fn(usize) -> String| (0..n - 1).map(link).join("");
    let holds = links(|i| format!("(Inf({i})|Fin(!{}))&", i + 1)) + &format!("Inf({})", n - 1);
    let fails = links(|i| format!("Fin({i})&Inf(!{})|", i + 1)) + &format!("Fin({})", n - 1);
    let acceptance = format!("{} {holds}&Inf({n}) | ({fails})&Fin({n})", n + 1);
    one_state(out, 2 << n, &acceptance, |letter| {
        (0..=n).filter(|bit| letter >> bit & 1 == 1).join(" ")
    })
}

/// An index appearance record for this many Streett pairs, over two letters. A counter picks the
/// pair, and the letter that stops it tells a request from a grant.
pub fn streett(pairs: usize, out: &mut dyn Write) -> io::Result<()> {
    let start = (0, (0..pairs).collect_vec());
    explore(out, 2, 2 * pairs + 1, start, |(count, record), letter| {
        if letter == 0 {
            return (((count + 1) % (2 * pairs), record.clone()), 2 * pairs);
        }
        let (mut record, is_grant) = (record.clone(), count % 2 == 0);
        let age = record.iter().take_while(|&&pair| pair != count / 2).count();
        if is_grant {
            record[age..].rotate_left(1);
        }
        ((0, record), 2 * age + usize::from(!is_grant))
    })
}

/// A Safra tree: the parent and the states of each node, the oldest first.
type Tree = Vec<(usize, BTreeSet<usize>)>;

/// Safra's construction on Michel's Büchi automaton. State 0 accepts, and letter i leads from it to
/// state i and back. The other states loop on every letter.
pub fn michel(n: usize, out: &mut dyn Write) -> io::Result<()> {
    let successors = |state: usize, letter: usize| match state {
        0 => Vec::from_iter((letter > 0).then_some(letter)),
        _ if state == letter => vec![state, 0],
        _ => vec![state],
    };
    let start: Tree = vec![(0, (0..=n).collect())];
    explore(out, n + 1, 2 * n + 4, start, |old, letter| {
        let after =
            |set: &BTreeSet<usize>| set.iter().flat_map(|&q| successors(q, letter)).collect();
        let mut tree: Tree = old.iter().map(|(parent, set)| (*parent, after(set))).collect();
        for node in 0..old.len() {
            tree.extend(tree[node].1.contains(&0).then(|| (node, BTreeSet::from([0]))));
        }
        tidy(tree, old.len(), 2 * n + 3)
    })
}

/// Leaves each state in its oldest branch, and drops the nodes that are empty or under a full one.
fn tidy(mut tree: Tree, old: usize, mut color: usize) -> (Tree, usize) {
    let mut free: Vec<BTreeSet<usize>> = vec![tree[0].1.clone()];
    for (parent, set) in &mut tree[1..] {
        set.retain(|state| free[*parent].remove(state));
        free.push(set.clone());
    }
    let (mut kept, mut names): (Tree, Vec<Option<usize>>) = Default::default();
    for (node, (parent, set)) in tree.into_iter().enumerate() {
        let above =
            if node == 0 { Some(0) } else { names[parent].filter(|_| !free[parent].is_empty()) };
        let name = above
            .filter(|_| !set.is_empty())
            .map(|above| (kept.push((above, set)), kept.len() - 1).1);
        if node < old && (name.is_none() || free[node].is_empty()) {
            color = color.min(2 * node + 1 + usize::from(name.is_some()));
        }
        names.push(name);
    }
    (kept, color)
}
