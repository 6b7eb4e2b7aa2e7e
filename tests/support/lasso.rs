//! Ultimately periodic words.

use fastrand::Rng;
use itertools::Itertools;

use super::explicit::{Edge, Explicit};
use super::read::Tokens;

#[derive(Clone, Debug)]
pub struct Lasso {
    pub letters: Vec<usize>,
    /// Where the word goes on after its last letter.
    pub loop_start: usize,
}

impl Lasso {
    pub fn after(&self, position: usize) -> usize {
        if position + 1 == self.letters.len() { self.loop_start } else { position + 1 }
    }

    /// Reads Spot's syntax. Each letter must fix every proposition, to be one word.
    pub fn read(text: &str, propositions: &[String]) -> Self {
        let (mut tokens, mut letters, mut loop_start) = (Tokens::of(text), Vec::new(), None);
        loop {
            if tokens.skip("cycle") {
                tokens.expect("{");
                loop_start = Some(letters.len());
            }
            let mut values = vec![None; propositions.len()];
            while !tokens.skip("1") {
                let (value, name) = (!tokens.skip("!"), tokens.take());
                let name = name.strip_prefix('"').unwrap_or(&name);
                values[propositions
                    .iter()
                    .position(|proposition| proposition == name)
                    .expect(text)] = Some(value);
                if !tokens.skip("&") {
                    break;
                }
            }
            let bits = values.iter().enumerate();
            letters.push(bits.map(|(at, value)| usize::from(value.expect(text)) << at).sum());
            if !tokens.skip(";") {
                tokens.expect("}");
                return Self { letters, loop_start: loop_start.expect(text) };
            }
        }
    }

    /// The word at the end of a message.
    pub fn in_message(message: &str, propositions: &[String]) -> Self {
        Self::read(message.split_once("on the word: ").expect(message).1, propositions)
    }

    pub fn spelled(&self, propositions: &[String]) -> String {
        let spell = |letter: &usize| {
            let literal = |(at, name)| format!("{}{name}", ["!", ""][letter >> at & 1]);
            let literals = propositions.iter().enumerate().map(literal).join(" & ");
            if propositions.is_empty() { "1".to_owned() } else { literals }
        };
        let (prefix, cycle) = self.letters.split_at(self.loop_start);
        let prefix = prefix.iter().map(|letter| spell(letter) + "; ").join("");
        format!("{prefix}cycle{{{}}}", cycle.iter().map(spell).join("; "))
    }

    /// Short blind words, and words that follow the cycles of each automaton.
    pub fn sample(rng: &mut Rng, automata: &[&Explicit], each: usize) -> Vec<Self> {
        let mut words = (0..each).map(|_| Self::blind(rng, automata[0].letters())).collect_vec();
        for automaton in automata {
            words.extend((0..each).filter_map(|_| Self::walk(rng, automaton)));
        }
        words
    }

    fn blind(rng: &mut Rng, letters: usize) -> Self {
        let loop_start = rng.usize(..4);
        let length = loop_start + rng.usize(1..5);
        Self { letters: (0..length).map(|_| rng.usize(..letters)).collect(), loop_start }
    }

    /// Blind words seldom stay in an inner cycle, so this walk shuns some marks where it can.
    pub fn walk(rng: &mut Rng, automaton: &Explicit) -> Option<Self> {
        let (threshold, by_order) = (rng.usize(..=automaton.sets), rng.bool());
        let shun = |set| if by_order { set < threshold } else { rng.bool() };
        let shunned = (0..automaton.sets).map(shun).collect_vec();
        let (prefix, least_cycle) = (rng.usize(..automaton.states().min(20) + 2), rng.usize(1..9));
        let (mut letters, mut states) = (Vec::new(), vec![*rng.choice(&automaton.starts)?]);
        loop {
            let state = states[letters.len()];
            let early = prefix..(letters.len() + 1).saturating_sub(least_cycle);
            if let Some(loop_start) = early.into_iter().find(|&at| states[at] == state) {
                return Some(Self { letters, loop_start });
            }
            let row = automaton.edges[state].iter().enumerate();
            let moves = row.flat_map(|(letter, edges)| edges.iter().map(move |e| (letter, e)));
            let cost = |(_, edge): &(usize, &Edge)| {
                letters.len() >= prefix && edge.marks.iter().any(|&set| shunned[set])
            };
            let (letter, edge) = rng.choice(moves.min_set_by_key(cost))?;
            letters.push(letter);
            states.push(*rng.choice(&edge.targets)?);
        }
    }
}
