//! What an automaton says about a word, under each reading, straight from the definitions.

use std::collections::HashMap;

use fastrand::Rng;
use itertools::Itertools;

use super::condition::{Condition, Style};
use super::explicit::{Edge, Explicit};
use super::game::{Game, priority_of};
use super::graph::{self, Arc};
use super::lasso::Lasso;

/// All runs on one word. A vertex is a state at a position, and the initial ones come first.
struct Runs {
    /// The edges of each vertex, with vertices as their targets.
    edges: Vec<Vec<Edge>>,
    starts: usize,
}

impl Runs {
    fn of(automaton: &Explicit, word: &Lasso) -> Self {
        let mut pairs = automaton.starts.iter().map(|&state| (state, 0)).collect_vec();
        let mut numbers: HashMap<_, _> = pairs.iter().copied().zip(0..).collect();
        let mut edges = Vec::new();
        while let Some(&(state, position)) = pairs.get(edges.len()) {
            let mut leaving = automaton.edges[state][word.letters[position]].clone();
            for target in leaving.iter_mut().flat_map(|edge| &mut edge.targets) {
                let pair = (*target, word.after(position));
                *target = *numbers.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    pairs.len() - 1
                });
            }
            edges.push(leaving);
        }
        Self { edges, starts: automaton.starts.len() }
    }

    /// The runs of a min-even automaton, in which a missing edge leads to a sink of color 1.
    fn colored(automaton: &Explicit, word: &Lasso) -> Self {
        let mut runs = Self::of(automaton, word);
        let sink = runs.edges.len();
        runs.edges.push(Vec::new());
        for edges in runs.edges.iter_mut().filter(|edges| edges.is_empty()) {
            edges.push(Edge::new(sink, [1]));
        }
        runs
    }

    fn arcs(&self) -> Vec<Arc<'_>> {
        let edges = self.edges.iter().enumerate();
        edges.flat_map(|(source, edges)| arcs(source, edges)).collect()
    }
}

fn arcs(source: usize, edges: &[Edge]) -> impl Iterator<Item = Arc<'_>> {
    edges.iter().flat_map(move |Edge { targets, marks }| {
        targets.iter().map(move |&target| Arc { source, target, marks })
    })
}

/// Gives each vertex the bits of all those that it can reach.
fn spread_backwards(arcs: &[Arc], mut bits: Vec<u64>) -> Vec<u64> {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for arc in arcs.iter().rev() {
            changed |= bits[arc.target] & !bits[arc.source] != 0;
            bits[arc.source] |= bits[arc.target];
        }
    }
    bits
}

/// The reading of Definition 1 on one word.
pub struct Rerailing {
    /// The greatest dominating color over all runs is even.
    pub accepted: bool,
    pub has_rerailing_property: bool,
}

impl Explicit {
    /// Whether some run is accepting, as HOA defines it without universal branching.
    pub fn accepts(&self, word: &Lasso) -> bool {
        graph::has_accepting_cycle(&Runs::of(self, word).arcs(), &self.condition)
    }

    /// HOA's reading of a colored min-even automaton: one player picks an edge, the other a target.
    pub fn accepts_as_alternating(&self, word: &Lasso) -> bool {
        let (runs, mut game) = (Runs::colored(self, word), Game::default());
        for _ in &runs.edges {
            game.add(0, 0, Vec::new());
        }
        for (vertex, edges) in runs.edges.iter().enumerate() {
            for edge in edges {
                let middle = game.add(1, priority_of(edge.marks[0]), edge.targets.clone());
                game.vertices[vertex].successors.push(middle);
            }
        }
        (0..runs.starts).any(|start| game.even_wins(start))
    }

    /// Definition 1, for a colored min-even automaton.
    ///
    /// A prefix of a run matters only by the vertex that it ends in. The best run through a vertex
    /// must be rerailed, so the vertex must reach one from which all runs have that run's color.
    pub fn as_rerailing(&self, word: &Lasso) -> Rerailing {
        let runs = Runs::colored(self, word);
        let arcs = runs.arcs();
        let mut dominating = vec![0_u64; runs.edges.len()];
        for color in arcs.iter().map(|arc| arc.marks[0]).unique() {
            let high = arcs.iter().copied().filter(|arc| arc.marks[0] >= color).collect_vec();
            for arc in graph::components(&high).concat().iter().filter(|a| a.marks[0] == color) {
                dominating[arc.source] |= 1 << color;
            }
        }
        let dominating = spread_backwards(&arcs, dominating);
        let on_rail = dominating.iter().map(|&bits| if bits.is_power_of_two() { bits } else { 0 });
        let rails = spread_backwards(&arcs, on_rail.collect());
        let best = |vertex: usize| dominating[vertex].ilog2();
        let accepted = (0..runs.starts).map(best).max().is_some_and(|color| color % 2 == 0);
        // The sink is last. If it is reached, then so is a vertex that has no other way.
        let has_rerailing_property = (0..runs.edges.len() - 1).all(|vertex| {
            (best(vertex) % 2 == 0) == accepted && rails[vertex] >> best(vertex) & 1 == 1
        });
        Rerailing { accepted, has_rerailing_property }
    }

    fn arcs(&self) -> Vec<Arc<'_>> {
        let rows = self.edges.iter().enumerate();
        let all = rows.flat_map(|(state, row)| row.iter().flat_map(move |e| arcs(state, e)));
        all.unique().collect()
    }

    /// Whether no choice is left once a run has seen a mark.
    pub fn is_limit_deterministic(&self) -> bool {
        let (arcs, rows) = (self.arcs(), self.edges.iter());
        let chooses = rows.map(|row| u64::from(row.iter().any(|edges| edges.len() > 1)));
        let can_choose = spread_backwards(&arcs, chooses.collect());
        arcs.iter().all(|arc| arc.marks.is_empty() || can_choose[arc.source] == 0)
    }

    /// Whether the language lies in that of the deterministic `other`. This is exact.
    pub fn is_within(&self, other: &Self) -> bool {
        let product = self.product(&other.completed(), |a, b| a.and(b.complement()));
        !graph::has_accepting_cycle(&product.arcs(), &product.condition)
    }

    /// For two deterministic automata. This is exact.
    pub fn is_equivalent_to(&self, other: &Self) -> bool {
        self.is_within(other) && other.is_within(self)
    }

    /// [`graph::alternations`] of the reachable part, where a missing edge is no cycle.
    pub fn alternations(&self) -> [usize; 2] {
        let all =
            Self::from_fn(1, self.propositions.len(), 0, Condition::Constant(true), |_, _| {
                vec![Edge::new(0, [])]
            });
        graph::alternations(&self.product(&all, |condition, _| condition).arcs(), &self.condition)
    }
}

/// Checks the format of a result, and that on each word it is a rerailing automaton that says what
/// `language` does, also to a reader that ignores the extension. Returns how often it accepted.
pub fn judge_on(words: &[Lasso], result: &Explicit, language: impl Fn(&Lasso) -> bool) -> usize {
    assert_eq!(result.header("acc-extension"), Some("rerailing"));
    assert_eq!(result.condition, Condition::parity(Style::MIN_EVEN, result.sets));
    assert_eq!(result.header("acc-name").unwrap(), format!("parity min even {}", result.sets));
    assert_true_properties(result);
    for edges in result.edges.iter().flatten() {
        for Edge { targets, marks } in edges {
            assert!(marks.len() == 1 && marks[0] < result.sets, "not one color:\n{result}");
            let forks = if marks[0] % 2 == 0 { edges.len() } else { targets.len() };
            assert_eq!(forks, 1, "branching is spelled the wrong way:\n{result}");
        }
    }
    let accepts = |word: &&Lasso| {
        let (expected, reading) = (language(word), result.as_rerailing(word));
        assert_eq!(reading.accepted, expected, "wrong language on {word:?}:\n{result}");
        assert!(reading.has_rerailing_property, "not rerailing on {word:?}:\n{result}");
        let plain = result.accepts_as_alternating(word);
        assert_eq!(plain, expected, "wrong as plain HOA on {word:?}:\n{result}");
        expected
    };
    words.iter().filter(accepts).count()
}

/// [`judge_on`] against an input, on a sample of words. Returns whether it saw both verdicts.
pub fn judge(rng: &mut Rng, input: &Explicit, result: &Explicit) -> bool {
    assert_eq!(input.propositions, result.propositions);
    let words = Lasso::sample(rng, &[input, result], 12);
    (1..words.len()).contains(&judge_on(&words, result, |word| input.accepts(word)))
}

pub fn assert_true_properties(result: &Explicit) {
    for property in result.header("properties").unwrap_or_default().split_whitespace() {
        let holds = match property {
            "deterministic" => result.is_deterministic(),
            "complete" => result.is_complete(),
            "colored" => result.all_edges().all(|edge| edge.marks.len() == 1),
            "univ-branch" => result.is_alternating(),
            "trans-labels" | "explicit-labels" | "implicit-labels" | "trans-acc" => true,
            "semi-deterministic" => result.is_limit_deterministic(),
            "state-acc" => result.edges.iter().all(|row| {
                row.iter()
                    .flatten()
                    .zip(row.iter().flatten().skip(1))
                    .all(|(a, b)| a.marks == b.marks)
            }),
            _ => panic!("no check for the property {property}"),
        };
        assert!(holds, "`{property}` is false of\n{result}");
    }
}
