//! A reader for well-formed HOA with labels on its edges, or none. It panics on anything else.

use std::collections::{HashMap, VecDeque};

use itertools::Itertools;

use super::condition::{Atom, Condition};
use super::explicit::{Edge, Explicit, quote};

/// A value for each proposition.
pub type Valuation = Vec<bool>;

pub fn read(text: &str) -> Explicit {
    read_all(text).into_iter().exactly_one().expect("one automaton")
}

pub fn read_all(text: &str) -> Vec<Explicit> {
    let mut tokens = Tokens::of(text);
    std::iter::from_fn(|| (!tokens.0.is_empty()).then(|| automaton(&mut tokens, None))).collect()
}

/// For alphabets too large to enumerate: letter `i` of the result stands for `letters[i]`.
pub fn read_over(text: &str, letters: &[Valuation]) -> Explicit {
    automaton(&mut Tokens::of(text), Some(letters))
}

/// A string keeps its opening quote, which tells it from every other token.
pub struct Tokens(pub VecDeque<String>);

impl Tokens {
    pub fn of(text: &str) -> Self {
        let in_word = |c: &char| c.is_ascii_alphanumeric() || "_-.@:".contains(*c);
        let (mut chars, mut tokens) = (text.chars().peekable(), VecDeque::new());
        while let Some(first) = chars.next() {
            let mut token = first.to_string();
            if first == '"' {
                while let Some(c) = Some(chars.next().expect("a quote")).filter(|&c| c != '"') {
                    token.push(if c == '\\' { chars.next().unwrap() } else { c });
                }
            } else if first == '/' {
                chars.by_ref().tuple_windows().find(|&(a, b)| a == '*' && b == '/');
                continue;
            } else if first.is_whitespace() {
                continue;
            } else if in_word(&first) {
                token.extend(chars.peeking_take_while(in_word));
            }
            tokens.push_back(token);
        }
        Self(tokens)
    }

    pub fn take(&mut self) -> String {
        self.0.pop_front().expect("more text")
    }

    pub fn skip(&mut self, token: &str) -> bool {
        let is_next = self.0.front().is_some_and(|first| first == token);
        self.0.drain(..usize::from(is_next));
        is_next
    }

    pub fn expect(&mut self, token: &str) {
        assert_eq!(self.take(), token);
    }

    fn number(&mut self) -> usize {
        self.take().parse().expect("a number")
    }

    fn marks(&mut self) -> Vec<usize> {
        let mut marks = Vec::new();
        if self.skip("{") {
            while !self.skip("}") {
                marks.push(self.number());
            }
        }
        marks
    }

    /// The tokens up to the next header item.
    fn item(&mut self) -> Self {
        let ends = |token: &String| {
            !token.starts_with('"') && (token.ends_with(':') || token == "--BODY--")
        };
        let end = self.0.iter().position(ends).expect("--BODY--");
        Self(self.0.drain(..end).collect())
    }

    fn condition(&mut self) -> Condition {
        let mut result = self.conjunct();
        while self.skip("&") {
            result = result.and(self.conjunct());
        }
        if self.skip("|") { result.or(self.condition()) } else { result }
    }

    fn conjunct(&mut self) -> Condition {
        let result = match self.take().as_str() {
            "t" => return Condition::Constant(true),
            "f" => return Condition::Constant(false),
            "(" => self.condition(),
            name => {
                self.expect("(");
                let atom = Atom { negated: self.skip("!"), set: self.number() };
                if name == "Inf" { Condition::Inf(atom) } else { Condition::Fin(atom) }
            }
        };
        self.expect(")");
        result
    }
}

/// Turns a label into its truth value on each letter.
struct Labels {
    letters: Vec<Valuation>,
    aliases: HashMap<String, Vec<bool>>,
}

impl Labels {
    fn sum(&self, tokens: &mut Tokens) -> Vec<bool> {
        let mut result = self.product(tokens);
        while tokens.skip("|") {
            result.iter_mut().zip(self.product(tokens)).for_each(|(a, b)| *a |= b);
        }
        result
    }

    fn product(&self, tokens: &mut Tokens) -> Vec<bool> {
        let mut result = self.factor(tokens);
        while tokens.skip("&") {
            result.iter_mut().zip(self.factor(tokens)).for_each(|(a, b)| *a &= b);
        }
        result
    }

    fn factor(&self, tokens: &mut Tokens) -> Vec<bool> {
        match tokens.take().as_str() {
            "!" => self.factor(tokens).iter().map(|value| !value).collect(),
            "(" => (self.sum(tokens), tokens.expect(")")).0,
            constant @ ("t" | "f") => vec![constant == "t"; self.letters.len()],
            alias if alias.starts_with('@') => self.aliases[alias].clone(),
            number => {
                let index: usize = number.parse().expect("a proposition");
                self.letters.iter().map(|letter| letter[index]).collect()
            }
        }
    }
}

fn automaton(tokens: &mut Tokens, letters: Option<&[Valuation]>) -> Explicit {
    let (mut result, aliases) = header(tokens);
    let count = result.propositions.len();
    let valuation =
        |letter: usize| -> Valuation { (0..count).map(|index| letter >> index & 1 == 1).collect() };
    let letters = letters.map_or_else(|| (0..1 << count).map(valuation).collect(), <[_]>::to_vec);
    result.edges.fill(vec![Vec::new(); letters.len()]);
    let mut labels = Labels { letters, aliases: HashMap::new() };
    for mut alias in aliases {
        labels.aliases.insert(alias.take(), labels.sum(&mut alias));
    }
    while tokens.skip("State:") {
        let state = tokens.number();
        if tokens.0[0].starts_with('"') {
            tokens.take();
        }
        let state_marks = tokens.marks();
        for position in 0.. {
            let label = match tokens.skip("[") {
                true => (labels.sum(tokens), tokens.expect("]")).0,
                false if tokens.0[0].parse::<usize>().is_err() => break,
                false => {
                    labels.letters.iter().map(|letter| *letter == valuation(position)).collect()
                }
            };
            let mut targets = vec![tokens.number()];
            while tokens.skip("&") {
                targets.push(tokens.number());
            }
            let edge = Edge { targets, marks: [tokens.marks(), state_marks.clone()].concat() };
            for letter in label.into_iter().positions(|holds| holds) {
                result.edges[state][letter].push(edge.clone());
            }
        }
    }
    tokens.expect("--END--");
    result
}

/// The automaton without its edges, and the definitions of its aliases.
fn header(tokens: &mut Tokens) -> (Explicit, Vec<Tokens>) {
    let mut result = Explicit::from_fn(0, 0, 0, Condition::Constant(false), |_, _| Vec::new());
    let mut aliases = Vec::new();
    result.starts.clear();
    tokens.expect("HOA:");
    tokens.expect("v1");
    while !tokens.skip("--BODY--") {
        let (name, mut item) = (tokens.take(), tokens.item());
        match name.as_str() {
            "States:" => result.edges = vec![Vec::new(); item.number()],
            "Start:" => result.starts.push(item.number()),
            "Acceptance:" => (result.sets, result.condition) = (item.number(), item.condition()),
            "Alias:" => aliases.push(Tokens(std::mem::take(&mut item.0))),
            "AP:" => {
                let count = item.number();
                result.propositions = (0..count).map(|_| item.take()[1..].to_owned()).collect();
            }
            _ => {
                let spell = |token: String| token.strip_prefix('"').map_or(token.clone(), quote);
                result.headers.push(format!("{name} {}", item.0.drain(..).map(spell).join(" ")));
            }
        }
        assert!(item.0.is_empty(), "{name} is followed by {:?}", item.0);
    }
    (result, aliases)
}
