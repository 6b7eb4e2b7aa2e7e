//! Parsing the sections of a file.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::is_a;
use nom::combinator::{eof, not, opt};
use nom::multi::{separated_list0, separated_list1};
use nom::sequence::terminated;
use rustc_hash::FxHashSet;

use super::expression::{Bar, expression};
use super::operators::RESERVED;
use super::term::{Term, TermId, TermKind};
use super::token::{blank, complaint, keyword, string, symbol, word};
use crate::given::finite::Traces;
use crate::given::requirements::Section;
use crate::text::read::fault::{Checked, Input, Parsed, Problem};
use crate::text::read::token::expect;

#[derive(Default)]
pub struct File<'a> {
    pub info: Info,
    pub terms: Vec<Term<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub enumerations: Vec<Enumeration<'a>>,
    /// In the order of the text.
    pub statements: Vec<Statement<'a>>,
}

#[derive(Clone, Default)]
pub struct Info {
    pub title: String,
    pub is_moore: bool,
    pub is_strict: bool,
    pub traces: Traces,
    pub has_moore_target: bool,
}

/// A name where it is declared.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub place: Input<'a>,
}

pub struct Definition<'a> {
    pub name: Name<'a>,
    pub is_parameter: bool,
    pub arguments: Vec<&'a str>,
    /// In the order in which they are tried.
    pub cases: Vec<Case>,
}

/// A guard, unless it always fits, and a value.
pub type Case = (Option<TermId>, TermId);

pub struct Enumeration<'a> {
    pub name: Name<'a>,
    pub width: usize,
    /// Each with its codes, which are written with `0`, `1` and `*`.
    pub values: Vec<(Name<'a>, Vec<Input<'a>>)>,
}

/// An entry in a section of `MAIN`.
pub struct Statement<'a> {
    pub place: Input<'a>,
    pub length: usize,
    pub content: Stated<'a>,
}

#[derive(Clone, Copy)]
pub enum Stated<'a> {
    Signal { name: Name<'a>, is_output: bool, width: Width<'a> },
    Requirement(Section, TermId),
}

#[derive(Clone, Copy)]
pub enum Width<'a> {
    Single,
    Bus(TermId),
    /// `[first..last]`.
    Range([TermId; 2]),
    Enumeration(Name<'a>),
}

pub fn file(text: Input<'_>) -> Checked<File<'_>> {
    let mut file = File::default();
    let (input, ()) = expect("`INFO`, which begins a TLSF file", keyword("INFO"))(blank(text)?.0)?;
    let mut input = file.info(input)?;
    if let (rest, Some(())) = opt(keyword("GLOBAL")).parse(input)? {
        input = block(rest, |input| file.global_section(input))?;
    }
    let (input, ()) = expect("`MAIN`", keyword("MAIN"))(input)?;
    let rest = block(input, |input| file.main_section(input))?;
    expect("nothing after the `}` of `MAIN`", eof)(rest)?;
    Ok(file)
}

/// Braces around any number of entries. `entry` reads one, and returns the rest.
fn block<'a>(
    input: Input<'a>,
    mut entry: impl FnMut(Input<'a>) -> Checked<Input<'a>>,
) -> Checked<Input<'a>> {
    let (mut input, ()) = expect("`{`", symbol("{"))(input)?;
    loop {
        input = match input {
            [] | [b'}', ..] => return Ok(expect("`}`", symbol("}"))(input)?.0),
            [b';', ..] => symbol(";")(input)?.0,
            _ => entry(input)?,
        };
    }
}

/// As [`block`], with `;` between the entries.
fn list<'a>(
    input: Input<'a>,
    mut entry: impl FnMut(Input<'a>) -> Checked<Input<'a>>,
) -> Checked<Input<'a>> {
    block(input, |input| match entry(input)? {
        rest @ [b';' | b'}', ..] => Ok(rest),
        rest => Err(Problem::Expected("`;` or `}`").at(rest)),
    })
}

fn name(place: Input<'_>) -> Parsed<'_, Name<'_>> {
    match word(place)? {
        (rest, text) if !RESERVED.contains(&text) => Ok((rest, Name { text, place })),
        (_, text) => Err(complaint(place, format!("`{text}` is a keyword, and cannot be a name"))),
    }
}

impl<'a> File<'a> {
    fn info(&mut self, start: Input<'a>) -> Checked<Input<'a>> {
        let mut seen = Vec::new();
        let rest = block(start, |input| {
            const FIELDS: &str =
                "`TITLE:`, `DESCRIPTION:`, `SEMANTICS:`, `TARGET:`, `TAGS:` or `}`";
            let (value, field) = expect(FIELDS, terminated(word, symbol(":")))(input)?;
            if seen.contains(&field) {
                return Err(Problem::Repeated(format!("`{field}:`").into()).at(input));
            }
            seen.push(field);
            let mut text = expect("a text in quotes", string);
            let rest;
            match field {
                "TITLE" => (rest, self.info.title) = text(value)?,
                "DESCRIPTION" => rest = text(value)?.0,
                "SEMANTICS" => rest = self.semantics(value)?,
                "TARGET" => (rest, self.info.has_moore_target) = machine(value)?,
                "TAGS" => {
                    let tag = alt((string.map(drop), terminated(word, not(symbol(":"))).map(drop)));
                    rest = separated_list0(symbol(","), tag).parse(value)?.0;
                }
                _ => return Err(Problem::Expected(FIELDS).at(input)),
            }
            Ok(rest)
        })?;
        match ["SEMANTICS", "TARGET"].into_iter().find(|field| !seen.contains(field)) {
            Some(field) => Err(complaint(start, format!("`INFO` lacks `{field}:`"))),
            None => Ok(rest),
        }
    }

    fn semantics(&mut self, start: Input<'a>) -> Checked<Input<'a>> {
        let (mut input, mut is_moore) = (start, None);
        loop {
            let rest = match expect("`Mealy` or `Moore`", word)(input)? {
                (rest, "Finite") => {
                    self.info.traces = Traces::Finite(None);
                    rest
                }
                (rest, "Strict") => {
                    self.info.is_strict = true;
                    rest
                }
                _ if is_moore.is_some() => return Err(Problem::Expected("`Strict`").at(input)),
                _ => machine(input).inspect(|found| is_moore = Some(found.1))?.0,
            };
            match opt(symbol(",")).parse(rest)? {
                (next, Some(())) => input = next,
                (_, None) => {
                    let missing = || Problem::Expected("`Mealy` or `Moore` too").at(start);
                    self.info.is_moore = is_moore.ok_or_else(missing)?;
                    return Ok(rest);
                }
            }
        }
    }

    fn global_section(&mut self, input: Input<'a>) -> Checked<Input<'a>> {
        match word(input) {
            Ok((rest, "PARAMETERS")) => list(rest, |input| self.definition(input, true)),
            Ok((rest, "DEFINITIONS")) => {
                list(rest, |input| match opt(keyword("enum")).parse(input)? {
                    (rest, Some(())) => self.enumeration(rest),
                    (_, None) => self.definition(input, false),
                })
            }
            _ => Err(Problem::Expected("`PARAMETERS`, `DEFINITIONS` or `}`").at(input)),
        }
    }

    fn definition(&mut self, input: Input<'a>, is_parameter: bool) -> Checked<Input<'a>> {
        let (mut input, declared) = expect("a name", name)(input)?;
        let mut arguments = Vec::new();
        if !is_parameter && let (rest, Some(())) = opt(symbol("(")).parse(input)? {
            let (rest, names) = separated_list0(symbol(","), name).parse(rest)?;
            input = expect("`,` or `)`", symbol(")"))(rest)?.0;
            let mut seen = FxHashSet::default();
            if let Some(again) = names.iter().find(|name| !seen.insert(name.text)) {
                return Err(Problem::Repeated(format!("`{}`", again.text).into()).at(again.place));
            }
            arguments = names.iter().map(|name| name.text).collect();
        }
        input = expect("`=`", symbol("="))(input)?.0;
        // TLSF itself has no `|` for `||`, so that reading comes second.
        let term_count = self.terms.len();
        let (rest, cases) = match self.cases(input, Bar::NextCase) {
            Ok(whole @ ([b';' | b'}', ..], _)) => whole,
            _ => {
                self.terms.truncate(term_count);
                self.cases(input, Bar::Or)?
            }
        };
        self.definitions.push(Definition { name: declared, is_parameter, arguments, cases });
        Ok(rest)
    }

    fn cases(&mut self, mut input: Input<'a>, bar: Bar) -> Parsed<'a, Vec<Case>> {
        let (mut cases, mut fallback) = (Vec::new(), None);
        while cases.is_empty() && fallback.is_none() || !matches!(input, [] | [b';' | b'}', ..]) {
            let (rest, first) = expression(&mut self.terms, input, bar)?;
            let (rest, Some(())) = opt(symbol(":")).parse(rest)? else {
                // A value without a guard is the last. More text after it means a missing `;`.
                if rest.starts_with(b"=") && !cases.is_empty() {
                    return Err(Problem::Expected("`;` before this definition").at(input));
                }
                cases.push((None, first));
                input = rest;
                break;
            };
            let (rest, value) = expression(&mut self.terms, rest, bar)?;
            if self.terms[first].kind != TermKind::Name("otherwise") {
                cases.push((Some(first), value));
            } else if fallback.replace((None, value)).is_some() {
                return Err(Problem::Repeated("`otherwise`".into()).at(input));
            }
            input = rest;
        }
        cases.extend(fallback);
        Ok((input, cases))
    }

    fn enumeration(&mut self, input: Input<'a>) -> Checked<Input<'a>> {
        let (input, declared) = expect("a name", name)(input)?;
        let (mut input, ()) = expect("`=`", symbol("="))(input)?;
        let (mut values, mut width) = (Vec::new(), None);
        while values.is_empty() || !matches!(input, [] | [b';' | b'}', ..]) {
            let (place, value) = expect("a name and `:`", terminated(name, symbol(":")))(input)?;
            let code = expect("a code of `0`, `1` and `*`", terminated(is_a("01*"), blank));
            let (rest, codes) = separated_list1(symbol(","), code).parse(place)?;
            let width = *width.get_or_insert(codes[0].len());
            if codes.iter().any(|code| code.len() != width) {
                let message = format!("all codes of `{}` must have {width} bits", declared.text);
                return Err(complaint(place, message));
            }
            values.push((value, codes));
            input = rest;
        }
        self.enumerations.push(Enumeration { name: declared, width: width.unwrap_or(0), values });
        Ok(input)
    }

    fn main_section(&mut self, input: Input<'a>) -> Checked<Input<'a>> {
        const SECTIONS: &str = "`INPUTS`, `OUTPUTS`, `INITIALLY`, `PRESET`, `REQUIRE`, `ASSERT`, \
                                `ASSUME`, `GUARANTEE` or `}`";
        let (rest, title) = expect(SECTIONS, word)(input)?;
        let section = Section::ALL.iter().find(|section| section.1.contains(&title));
        if section.is_none() && !matches!(title, "INPUTS" | "OUTPUTS") {
            return Err(Problem::Expected(SECTIONS).at(input));
        }
        list(rest, |place| {
            let (rest, content) = match section {
                None => self.signal(place, title == "OUTPUTS")?,
                Some(&(section, _)) => {
                    let (rest, term) = expression(&mut self.terms, place, Bar::Or)?;
                    (rest, Stated::Requirement(section, term))
                }
            };
            self.statements.push(Statement { place, length: place.len() - rest.len(), content });
            Ok(rest)
        })
    }

    fn signal(&mut self, input: Input<'a>, is_output: bool) -> Parsed<'a, Stated<'a>> {
        let (rest, first) = expect("a name", name)(input)?;
        let (rest, name, width) = if let (rest, Some(())) = opt(symbol("[")).parse(rest)? {
            let (rest, width) = self.width(rest)?;
            (expect("an operator or `]`", symbol("]"))(rest)?.0, first, width)
        } else if let (rest, Some(second)) = opt(name).parse(rest)? {
            (rest, second, Width::Enumeration(first))
        } else {
            (rest, first, Width::Single)
        };
        Ok((rest, Stated::Signal { name, is_output, width }))
    }

    fn width(&mut self, input: Input<'a>) -> Parsed<'a, Width<'a>> {
        let (rest, first) = expression(&mut self.terms, input, Bar::Or)?;
        let (rest, Some(())) = opt(symbol("..")).parse(rest)? else {
            return Ok((rest, Width::Bus(first)));
        };
        let (rest, last) = expression(&mut self.terms, rest, Bar::Or)?;
        Ok((rest, Width::Range([first, last])))
    }
}

/// `Mealy` or `Moore`, and whether it is the latter.
fn machine(input: Input) -> Parsed<bool> {
    let either = alt((keyword("Mealy").map(|()| false), keyword("Moore").map(|()| true)));
    expect("`Mealy` or `Moore`", either)(input)
}
