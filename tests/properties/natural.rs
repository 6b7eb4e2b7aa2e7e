//! `decompose --natural`, against the definition of Ehlers and Schewe.
//!
//! A word has the natural color i if i is least such that i has the word's verdict, and there are
//! infinitely many places with this property: whatever loops on the residual are put in there, the
//! new word has a smaller color, or the same verdict.
//!
//! Finite words with the same effect on a deterministic automaton are interchangeable. So it is
//! enough to take u e e e …, where e has the effect of e e, and to put the same loop x after each e e.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rerail_hoa::Options;

use crate::support::explicit::Explicit;
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::{read, read_all};
use crate::support::tally::for_seeds;
use crate::support::tool::{body, decompose, language, min, rebuild, run};

/// Where a word leads each state, and the least color on the way.
type Effect = Vec<(usize, usize)>;

fn then(first: &Effect, second: &Effect) -> Effect {
    first.iter().map(|&(state, color)| (second[state].0, color.min(second[state].1))).collect()
}

/// The power that equals its own square.
fn idempotent(effect: &Effect) -> Effect {
    let mut powers = std::iter::successors(Some(effect.clone()), |power| Some(then(power, effect)));
    powers.find(|power| then(power, power) == *power).unwrap()
}

struct Definition {
    letters: Vec<Effect>,
    /// Those of all words that are not empty.
    effects: BTreeSet<Effect>,
    /// For each state, the first with the same language.
    residuals: Vec<usize>,
    known: BTreeMap<(usize, Effect, usize), bool>,
}

impl Definition {
    /// The automaton must be complete, with one min-even color on each edge.
    fn of(automaton: &Explicit) -> Self {
        let column = |letter: usize| -> Effect {
            let edges = automaton.edges.iter().map(|row| &row[letter][0]);
            edges.map(|edge| (edge.targets[0], edge.marks[0])).collect()
        };
        let letters = (0..automaton.letters()).map(column).collect_vec();
        let (mut effects, mut pending) = (BTreeSet::new(), letters.clone());
        while let Some(effect) = pending.pop() {
            if effects.insert(effect.clone()) {
                pending.extend(letters.iter().map(|letter| then(&effect, letter)));
            }
        }
        let from = |state| Explicit { starts: vec![state], ..automaton.clone() };
        let residual = |state| (0..).find(|&other| from(other).is_equivalent_to(&from(state)));
        let residuals = (0..automaton.states()).filter_map(residual).collect();
        Self { letters, effects, residuals, known: BTreeMap::new() }
    }

    fn color(&mut self, word: &Lasso) -> usize {
        let (prefix, cycle) = word.letters.split_at(word.loop_start);
        let effects = cycle.iter().map(|&letter| self.letters[letter].clone());
        let cycle = idempotent(&effects.reduce(|a, b| then(&a, &b)).unwrap());
        let state = prefix.iter().fold(0, |state, &letter| self.letters[letter][state].0);
        (0..).find(|&color| self.has_property(cycle[state].0, &cycle, color)).unwrap()
    }

    /// For the word that repeats the idempotent `cycle` from a `state` that it leads to itself.
    fn has_property(&mut self, state: usize, cycle: &Effect, color: usize) -> bool {
        let key = (state, cycle.clone(), color);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let loops =
            self.effects.iter().filter(|x| self.residuals[x[state].0] == self.residuals[state]);
        let changed: BTreeSet<_> =
            loops.map(|x| idempotent(&then(&then(cycle, x), cycle))).collect();
        let holds = cycle[state].1 % 2 == color % 2
            && changed.iter().all(|other| {
                let state = other[state].0;
                other[state].1 % 2 == color % 2
                    || (0..color).any(|less| self.has_property(state, other, less))
            });
        self.known.insert(key, holds);
        holds
    }
}

#[test]
fn each_level_accepts_the_words_of_at_least_its_natural_color() {
    let tally = for_seeds(1000, |rng, tally| {
        let (states, propositions) = [(2, 2), (3, 1), (4, 1), (3, 2)][rng.usize(..4)];
        let (structure, colors) = (random::structure(rng, states, propositions), rng.usize(2..=5));
        if !structure.is_complete() {
            return;
        }
        let input = random::colored(rng, structure, colors);
        let levels = language(&input).decompose_natural(&Options::default()).unwrap();
        let texts = levels.iter().map(|level| level.to_hoa().unwrap()).collect_vec();
        let (levels, mut definition) =
            (texts.iter().map(|text| read(text)).collect_vec(), Definition::of(&input));
        let mut highest = 0;
        for word in Lasso::sample(rng, &[&input], 12) {
            let color = definition.color(&word);
            assert!(color <= levels.len(), "{word:?}\n{input}");
            for (index, level) in (1..).zip(&levels) {
                assert_eq!(level.accepts(&word), index <= color, "{word:?}\n{input}");
            }
            highest = highest.max(color);
        }
        assert_eq!(body(&rebuild(&texts, &Options::default()).unwrap()), body(&min(&input)));
        tally.note("another chain than without the flag", texts != decompose(&input));
        tally.note("a word of color 3 or more", highest >= 3);
    });
    tally.assert_each_at_least(10);
}

#[test]
fn the_flag_gives_the_words_of_an_accepting_root_the_color_0() {
    let always_a = Lasso { letters: vec![1], loop_start: 0 };
    for (flags, color) in [(&["--natural"][..], 0), (&[], 2)] {
        let arguments = [&["decompose", "-f", "Ga | FGb"], flags].concat();
        let levels = read_all(&run(&arguments, "").success());
        assert_eq!(levels.iter().filter(|level| level.accepts(&always_a)).count(), color);
    }
}
