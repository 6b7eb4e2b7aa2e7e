//! Everything up to `--BODY--`.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, rest};
use nom::multi::{many0, many0_count, separated_list1};
use rustc_hash::FxHashSet;

use super::algebra::expression;
use super::fault::{Checked, Input, Parsed, Problem};
use super::labels::Skipped;
use super::token::{alias_name, decode, expect, header_name, identifier, integer, string, symbol};
use crate::given::automaton::{About, Alphabet, ChainLevel, SetFormula, TermId};
use crate::ground::limits;

/// A value, and the input from its place on, for an error that can only be seen later.
pub type Placed<'a, T> = (Input<'a>, T);

/// The terms of `Acceptance:`, and the one at the root.
pub type AcceptanceLine = (SetFormula, TermId);

#[derive(Default)]
pub struct Header<'a> {
    pub about: About,
    pub is_first_version: bool,
    /// The place of the header that gives the states owners.
    pub arena: Option<Input<'a>>,
    pub states: Option<Placed<'a, u32>>,
    /// One conjunction per `Start:` line.
    pub starts: Vec<Vec<Placed<'a, u32>>>,
    /// Each name, placed at its unevaluated label.
    pub aliases: Vec<Placed<'a, &'a [u8]>>,
    /// Each name, and whether it is claimed to hold.
    pub properties: Vec<Placed<'a, (&'a [u8], bool)>>,
    pub claims_rerailing: bool,
    /// The mark of a state is for the edges into it.
    pub has_final_states: bool,
    pub chain_level: Option<ChainLevel>,
    acceptance: Option<AcceptanceLine>,
    controllable: Option<Vec<Placed<'a, u32>>>,
    seen: FxHashSet<&'a [u8]>,
}

fn placed<'a, T>(
    mut parser: impl FnMut(Input<'a>) -> Parsed<'a, T>,
) -> impl FnMut(Input<'a>) -> Parsed<'a, Placed<'a, T>> {
    move |input| parser(input).map(|(rest, value)| (rest, (input, value)))
}

/// A count that may not exceed `most`.
fn count<'a>(what: &'static str, most: usize, input: Input<'a>) -> Parsed<'a, u32> {
    match expect("a number", integer)(input)? {
        (_, count) if count as usize > most => Err(Problem::TooMany(what, most).at(input)),
        parsed => Ok(parsed),
    }
}

pub fn header(start: Input) -> Parsed<(Header, AcceptanceLine)> {
    let (mut input, is_first_version) = version(start)?;
    let mut header = Header { is_first_version, ..Header::default() };
    loop {
        if let (rest, Some(())) = opt(symbol("--BODY--")).parse(input)? {
            header.check_controllable()?;
            let acceptance =
                header.acceptance.take().ok_or_else(|| Problem::NoAcceptance.at(input))?;
            return Ok((rest, (header, acceptance)));
        }
        (input, ()) = header.item(input)?;
    }
}

/// Whether the version is plain `v1`.
fn version(input: Input) -> Parsed<bool> {
    let (input, ()) = expect("`HOA: v1`", symbol("HOA:"))(input)?;
    match expect("a version such as `v1`", identifier)(input)? {
        (rest, [b'v', b'1', minor @ ..]) if !minor.first().is_some_and(u8::is_ascii_digit) => {
            Ok((rest, matches!(minor, b"" | b".0")))
        }
        (_, version) => Err(Problem::Version(decode(version).into()).at(input)),
    }
}

impl<'a> Header<'a> {
    fn item(&mut self, start: Input<'a>) -> Parsed<'a, ()> {
        let (mut input, name) = expect("a header or `--BODY--`", header_name)(start)?;
        match name {
            b"Start" => {
                let state = placed(expect("a state number", integer));
                let (rest, states) = separated_list1(symbol("&"), state).parse(input)?;
                self.starts.push(states);
                return Ok((rest, ()));
            }
            b"Alias" => {
                let (label, alias) = expect("an alias such as `@a`", alias_name)(input)?;
                self.aliases.push((label, alias));
                return expression(&mut Skipped, label);
            }
            b"properties" => {
                let property = (nom::combinator::peek(rest), opt(symbol("!")), identifier);
                let claim = property.map(|(place, not, name)| (place, (name, not.is_none())));
                let (rest, claims) = many0(claim).parse(input)?;
                self.properties.extend(claims);
                return Ok((rest, ()));
            }
            b"States" => {
                let (rest, states) = expect("a number", integer)(input)?;
                (self.states, input) = (Some((input, states)), rest);
            }
            b"AP" | b"Alphabet" => {
                let other: &[u8] = if name == b"AP" { b"Alphabet" } else { b"AP" };
                if self.seen.contains(other) {
                    return Err(Problem::TwoAlphabets.at(start));
                }
                (input, self.about.alphabet) = alphabet(input, name == b"Alphabet")?;
            }
            b"Acceptance" => (input, self.acceptance) = acceptance.map(Some).parse(input)?,
            b"name" => {
                (input, self.about.name) = expect("a name in quotes", string.map(Some))(input)?;
            }
            b"controllable-AP" => {
                (input, self.controllable) = many0(placed(integer)).map(Some).parse(input)?;
            }
            b"acc-extension" | b"Acc-extension" => {
                let (rest, extension) = expect("the name of an extension", identifier)(input)?;
                match extension {
                    b"rerailing" => self.claims_rerailing = true,
                    b"finite" => self.about.is_finite = true,
                    b"final-states" => (self.about.is_finite, self.has_final_states) = (true, true),
                    _ => return Err(Problem::UnknownExtension(decode(extension).into()).at(input)),
                }
                input = rest;
            }
            b"chain-level" => (input, self.chain_level) = chain_level.map(Some).parse(input)?,
            b"State" => return Err(Problem::Expected("`--BODY--` before the states").at(start)),
            _ if name[0].is_ascii_uppercase() => {
                return Err(Problem::UnknownHeader(decode(name).into()).at(start));
            }
            _ => {
                if matches!(name, b"spot-state-player" | b"spot.state-player") {
                    (self.about.is_arena, self.arena) = (true, Some(start));
                }
                let value = alt((integer.map(drop), string.map(drop), identifier.map(drop)));
                return many0_count(value).map(drop).parse(input);
            }
        }
        if !self.seen.insert(name) {
            return Err(Problem::Repeated(format!("`{}:`", decode(name)).into()).at(start));
        }
        Ok((input, ()))
    }

    fn check_controllable(&mut self) -> Checked<()> {
        let Some(controllable) = self.controllable.take() else { return Ok(()) };
        let (names, count) = (&self.about.alphabet.names, self.about.alphabet.names.len());
        let checked = controllable.into_iter().map(|(place, index)| match index as usize {
            valid if valid < count => Ok(names[valid].clone()),
            _ => Err(Problem::OutOfRange { what: "proposition", index, count }.at(place)),
        });
        self.about.roles.outputs = Some(checked.collect::<Checked<_>>()?);
        Ok(())
    }
}

fn alphabet(start: Input, explicit: bool) -> Parsed<Alphabet> {
    let what = if explicit { "letters" } else { "propositions" };
    let (input, declared) = count(what, limits::PROPOSITIONS, start)?;
    let (input, names) = many0(placed(string)).parse(input)?;
    if names.len() != declared as usize {
        return Err(Problem::NameCount { declared, found: names.len() }.at(start));
    }
    if explicit && names.is_empty() {
        return Err(Problem::Expected("at least one letter").at(start));
    }
    let mut seen = FxHashSet::default();
    if let Some((place, name)) = names.iter().find(|(_, name)| !seen.insert(name)) {
        return Err(Problem::Repeated(format!("the name {name:?}").into()).at(place));
    }
    Ok((input, Alphabet { names: names.into_iter().map(|name| name.1).collect(), explicit }))
}

fn acceptance(input: Input) -> Parsed<AcceptanceLine> {
    let (input, sets) = count("acceptance sets", limits::ACCEPTANCE_SETS, input)?;
    let mut condition = SetFormula { set_count: sets as usize, ..SetFormula::default() };
    let (input, root) = expression(&mut condition, input)?;
    Ok((input, (condition, root)))
}

fn chain_level(start: Input) -> Parsed<ChainLevel> {
    let (input, (index, count)) = expect("two numbers", (integer, integer))(start)?;
    if index == 0 || index > count {
        return Err(Problem::ChainLevel.at(start));
    }
    Ok((input, ChainLevel { index: index as usize, count: count as usize }))
}
