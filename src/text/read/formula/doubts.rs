//! Formulas that are valid, but probably not what their author meant.
//!
//! As in Spot, `Fgrant` is `F grant`, and so `Fault` is `F ault`. No rule tells the two apart for
//! sure, so a word that looks like a name keeps its reading and gets a warning.

use rustc_hash::{FxHashMap, FxHashSet};

use super::endings::{Endings, FOR_FINITE};
use super::operators::name_length;
use crate::given::formula::SplitWord;
use crate::text::read::fault::Input;
use crate::text::read::token::decode;

/// Common names of signals that begin with an operator. Those whose rest is a likely name too, such
/// as "flow" and "freq", are left out.
const NAMES: &str = "\
    fail failure false fan fast fatal fault faulty feed feedback fetch field fifo file fill filter \
    final find finish fire first flag flame flash flip flood floor flush fly follow foo food force \
    fork forward found four frame free freeze fresh from front frozen fuel full fuse game garage \
    gas gate gear generate get give global goal going gold gone good goto grab grant grasp green \
    grid grip gripper ground group guard guess guest xfer xmit";

/// The names without quotes in one formula, as the parser meets them.
#[derive(Default)]
pub struct Words<'a> {
    seen: FxHashSet<Input<'a>>,
    /// The first occurrence of each.
    all: Vec<Occurrence<'a>>,
    /// Some `F`, `G` or `X` has a blank after it. Spot never prints that, so a person typed this.
    pub is_spaced: bool,
    pub endings: Endings<'a>,
}

struct Occurrence<'a> {
    /// The text from the word on.
    place: Input<'a>,
    /// The `F`, `G` and `X` that stand right before the name.
    operators: Input<'a>,
    name: Input<'a>,
}

/// A warning, and the text from its place on.
pub type Doubt<'a> = (Input<'a>, String);

impl<'a> Words<'a> {
    /// The first `length` bytes of `place` are some `operators` and a name.
    pub fn note(&mut self, place: Input<'a>, operators: usize, length: usize) {
        if self.seen.insert(&place[..length]) {
            let (operators, name) = place[..length].split_at(operators);
            self.all.push(Occurrence { place, operators, name });
        }
    }

    pub fn judge(&self) -> (Vec<SplitWord>, Vec<Doubt<'a>>) {
        // A name that also stands alone, or after another operator, is meant as it is read.
        let mut neighbours: FxHashMap<Input, FxHashSet<Option<&u8>>> = FxHashMap::default();
        for word in &self.all {
            neighbours.entry(word.name).or_default().insert(word.operators.last());
        }
        let is_capitalized =
            |word: &Occurrence| matches!(word.name, [b'A'..=b'Z', b'a'..=b'z', ..]);
        let expects_names = self.is_spaced || self.all.iter().any(is_capitalized);
        let (mut splits, mut doubts) = (Vec::new(), Vec::new());
        for word in &self.all {
            let name = decode(word.name);
            if let Some(constant) =
                [("tt", "true"), ("ff", "false")].iter().find(|(short, _)| *short == name)
            {
                let message = format!(
                    "`{name}` is a proposition here, not a constant as in Owl and Strix; \
                     write `{}`, or `\"{name}\"` for the proposition",
                    constant.1
                );
                doubts.push((&word.place[word.operators.len()..], message));
            }
            let is_signal = |rest: &str| neighbours.contains_key(rest.as_bytes());
            let place = &word.place[word.operators.len()..];
            let advice = glued_past(&name, is_signal).or_else(|| glued_infix(word.name, place));
            let is_last = name.eq_ignore_ascii_case("last");
            let advice = advice.or_else(|| is_last.then(|| format!("`{name}` is a proposition here; {FOR_FINITE}, or write `\"{name}\"` for the name")));
            doubts.extend(advice.map(|advice| (place, advice)));
            if word.operators.is_empty() {
                continue;
            }
            let text = decode(word.operators) + &name;
            let start = name_start(&text, word.operators.len(), expects_names)
                .filter(|_| neighbours[word.name].len() == 1);
            let split =
                SplitWord { text, operators: word.operators.len(), is_doubtful: start.is_some() };
            doubts.extend(start.map(|start| (&word.place[start..], split.advice(start))));
            splits.push(split);
        }
        (splits, doubts)
    }
}

/// A warning if `name` looks like past operators before another name, as `Or` does beside `r`. Unlike
/// `Fr`, that is one name.
pub fn glued_past(name: &str, is_signal: impl Fn(&str) -> bool) -> Option<String> {
    let rest = name.trim_start_matches(['Y', 'Z', 'O', 'H', 'F', 'G', 'X']);
    let operators =
        name.strip_suffix(rest).filter(|word| word.starts_with(['Y', 'Z', 'O', 'H']))?;
    let is_letter = matches!(rest.as_bytes(), [b'a'..=b'z', digits @ ..] if digits.iter().all(u8::is_ascii_digit));
    let is_likely = is_signal(rest) || is_letter && !["Ok", "On", "Hi"].contains(&name);
    is_likely.then(|| {
        format!("`{name}` is a proposition here; write `{operators} {rest}` for the past operator, or `\"{name}\"` for the name")
    })
}

/// A warning for `O Req`, which is `O R eq`. `place` is the text from the `name` on.
fn glued_infix(name: Input, place: Input) -> Option<String> {
    let next = place[name.len()..].trim_ascii_start();
    let next = &next[..name_length(next)];
    let (true, [operator @ (b'U' | b'R' | b'V' | b'W' | b'M'), rest @ ..]) =
        (name.iter().all(|byte| b"YZOH".contains(byte)), next)
    else {
        return None;
    };
    let (name, next, operator) = (decode(name), decode(next), char::from(*operator));
    (!rest.is_empty()).then(|| {
        format!("`{name}` is a proposition here, before the operator `{operator}`; write `{name}({next})` for the past operator")
    })
}

/// At which of the word's `operators` something begins that looks like a name.
fn name_start(word: &str, operators: usize, expects_names: bool) -> Option<usize> {
    let rest = &word[operators..];
    let letters = rest.bytes().filter(u8::is_ascii_alphabetic).count();
    let is_in_capitals = !rest.contains(|c: char| c.is_ascii_lowercase());
    // `Fb` and `GFgrant` look like operators even where a person typed them.
    let has_the_shape = letters > 1 && (is_in_capitals || expects_names && operators == 1);
    let known = (0..operators).find(|&start| is_common(&word[start..], expects_names));
    known.or(has_the_shape.then_some(0))
}

/// Whether the word begins with one of [`NAMES`], as `Floor1`, `GRANTED` and `FalseAlarm` do.
fn is_common(word: &str, expects_names: bool) -> bool {
    let is_in_capitals = word[1..].starts_with(|c: char| c.is_ascii_uppercase());
    let goes_on = |c: &char| c.is_ascii_alphabetic() && c.is_ascii_uppercase() == is_in_capitals;
    let length = 1 + word[1..].chars().take_while(goes_on).count();
    let (first, more) = (word[..length].to_ascii_lowercase(), &word[length..]);
    // Spot's `Go1` is about the output `o1`.
    let is_go = first == "go" && (expects_names || !more.contains(|c: char| c.is_ascii_digit()));
    let endings = ["", "s", "d", "ed", "ing"];
    let mut stems = endings.iter().filter_map(|ending| first.strip_suffix(ending));
    is_go || stems.any(|stem| NAMES.split(' ').any(|name| name == stem))
}
