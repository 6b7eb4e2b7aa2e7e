//! Circuits in AIGER, ASCII or binary. `grammar/aiger.ebnf` has what is accepted.

use nom::Parser;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{line_ending, one_of, space0, space1, u32 as number};
use nom::combinator::{eof, opt};
use nom::multi::many_m_n;
use nom::sequence::preceded;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::{Checked, Fault, Input, Parsed, Problem};
use super::place::explain;
use super::token::{decode, expect};
use crate::ground::error::{Error, Location};
use crate::ground::limits;
use crate::synthesis::circuit::{Circuit, Wire, Wiring};

/// A literal, with its place.
type PlacedLiteral<'a> = (u32, Input<'a>);

/// The lines of a file, before any literal is looked up.
#[derive(Default)]
struct Netlist<'a> {
    inputs: Vec<PlacedLiteral<'a>>,
    /// Each with its next value, and whether it starts at 1.
    latches: Vec<(PlacedLiteral<'a>, PlacedLiteral<'a>, bool)>,
    outputs: Vec<PlacedLiteral<'a>>,
    gates: Vec<[PlacedLiteral<'a>; 3]>,
}

/// A circuit whose latches start at false, and the names of its inputs and of its outputs.
pub fn aiger(text: &[u8]) -> Result<(Circuit, [Vec<String>; 2]), Error> {
    let read = || -> Checked<_> {
        let (rest, netlist) = netlist(text)?;
        Ok((netlist.circuit()?, symbols(rest, &netlist)?))
    };
    read().map_err(|fault| explain(text, Location::START, Fault::from(fault)))
}

fn refusal<T>(place: Input, message: impl Into<Box<str>>) -> Checked<T> {
    Err(Problem::Said(message.into()).at(place))
}

fn end_of_line(input: Input) -> Parsed<Input> {
    expect("the end of the line", preceded(space0, line_ending.or(eof)))(input)
}

/// A line of at least `least` numbers, and at most `most`.
fn numbers(input: Input, least: usize, most: usize) -> Parsed<Vec<PlacedLiteral>> {
    let (mut input, mut literals) = (input, Vec::new());
    while literals.len() < least {
        let place = space0(input)?.0;
        let (rest, value) = expect("a number below 2^32", number)(place)?;
        literals.push((value, place));
        input = rest;
    }
    let (rest, more) = many_m_n(0, most - least, preceded(space1, number)).parse(input)?;
    literals.extend(more.into_iter().map(|value| (value, input.trim_ascii_start())));
    Ok((end_of_line(rest)?.0, literals))
}

fn netlist<'a>(text: Input<'a>) -> Parsed<'a, Netlist<'a>> {
    // Synthesis tools print their verdict first.
    let (input, _) =
        (opt(tag("\u{feff}")), opt((tag("REALIZABLE"), space0, line_ending))).parse(text)?;
    let kind = tag("aag ").or(tag("aig "));
    let (rest, kind) = expect("a circuit in AIGER, which begins with `aag` or `aig`", kind)(input)?;
    let (mut rest, header) = numbers(rest, 5, 9)?;
    let (is_binary, [most, inputs, latches, outputs, gates]) =
        (kind == b"aig ", [0, 1, 2, 3, 4].map(|index| header[index].0 as usize));
    if let (0, Some(&(1.., place))) = (outputs, header.get(5)) {
        return refusal(
            place,
            "a controller has no bad states, but ABC's `write_aiger` lists the outputs as such if a \
             latch starts at 1; give ABC's command `zero` before it",
        );
    }
    if let Some(&(_, place)) = header[5..].iter().find(|&&(count, _)| count > 0) {
        return refusal(place, "a controller has no bad states, constraints, justice or fairness");
    }
    if inputs + outputs > limits::PROPOSITIONS {
        return Err(Problem::TooMany("ports", limits::PROPOSITIONS).at(header[1].1));
    }
    if most >= 1 << 31 || most < inputs + latches + gates {
        return refusal(
            header[0].1,
            "this must be below 2^31, and count all inputs, latches and gates",
        );
    }
    let (mut netlist, mut defined) = (Netlist::default(), 0);
    // A binary file leaves out what each line defines, as they come in order.
    let mut line = |rest: &mut Input<'a>,
                    fewest: usize,
                    longest: usize,
                    defines: bool|
     -> Checked<_> {
        let is_implied = is_binary && defines;
        defined += 2 * u32::from(is_implied);
        let mut literals: Vec<PlacedLiteral> =
            is_implied.then_some((defined, *rest)).into_iter().collect();
        if longest > literals.len() {
            let (after, given) = numbers(rest, fewest - literals.len(), longest - literals.len())?;
            literals.extend(given);
            *rest = after;
        }
        match literals.iter().find(|literal| literal.0 as usize / 2 > most) {
            Some(&(_, place)) => refusal(place, "this literal is past the maximum in the header"),
            None => Ok(literals),
        }
    };
    for _ in 0..inputs {
        netlist.inputs.push(line(&mut rest, 1, 1, true)?[0]);
    }
    for _ in 0..latches {
        let literals = line(&mut rest, 2, 3, true)?;
        let (start, place) = literals.get(2).copied().unwrap_or((0, rest));
        if start > 1 {
            return refusal(place, "a latch must start at 0 or 1");
        }
        netlist.latches.push((literals[0], literals[1], start == 1));
    }
    for _ in 0..outputs {
        netlist.outputs.push(line(&mut rest, 1, 1, false)?[0]);
    }
    for _ in 0..gates {
        let count = if is_binary { 1 } else { 3 };
        let mut literals = line(&mut rest, count, count, true)?;
        while let [.., (last, place)] = literals[..]
            && literals.len() < 3
        {
            let (after, difference) = difference(rest)?;
            let Some(operand) = last.checked_sub(difference) else {
                return refusal(rest, "this gate reads a literal below 0");
            };
            literals.push((operand, place));
            rest = after;
        }
        netlist.gates.push([literals[0], literals[1], literals[2]]);
    }
    Ok((rest, netlist))
}

/// A number in groups of seven bits, with the lowest first.
fn difference(input: Input) -> Parsed<u32> {
    let length = input.iter().take(5).position(|byte| byte & 0x80 == 0).map(|last| last + 1);
    let groups = length.map(|length| input.split_at(length));
    let value =
        |bytes: Input| bytes.iter().rfold(0, |value, byte| value << 7 | u64::from(byte & 0x7F));
    match groups.and_then(|(bytes, rest)| Some((rest, u32::try_from(value(bytes)).ok()?))) {
        Some(parsed) => Ok(parsed),
        None => refusal(input, "the binary gates are cut off or damaged"),
    }
}

/// ABC puts its own data right behind the `c`. With a digit there, it would name a constraint.
fn is_comment_or_end(input: Input) -> bool {
    match input.trim_ascii_start() {
        [b'c', rest @ ..] => !rest.first().is_some_and(u8::is_ascii_digit),
        rest => rest.is_empty(),
    }
}

/// Ports are matched by name, so each needs one.
fn symbols(mut input: Input, netlist: &Netlist) -> Checked<[Vec<String>; 2]> {
    let counts = [netlist.inputs.len(), netlist.outputs.len(), netlist.latches.len()];
    let (mut names, mut seen) = (counts.map(|count| vec![None; count]), FxHashSet::default());
    while !is_comment_or_end(input) {
        let symbol =
            (one_of("iol"), number, tag(" "), take_till(|byte| matches!(byte, b'\r' | b'\n')));
        let (rest, (kind, index, _, name)) = expect("a symbol, such as `i0 name`", symbol)(input)?;
        let (side, name) = ("iol".find(kind).unwrap_or(0), decode(name));
        match names[side].get_mut(index as usize) {
            None => return refusal(input, "the circuit has no such port or latch"),
            Some(Some(_)) => return refusal(input, "this has a name already"),
            _ if kind != 'l' && !seen.insert(name.clone()) => {
                return refusal(input, format!("two ports are called {name:?}"));
            }
            Some(slot) => *slot = Some(name),
        }
        input = end_of_line(rest)?.0;
    }
    let [inputs, outputs, _] = names;
    let named = |names: Vec<Option<String>>, ports: &[PlacedLiteral], kind| {
        let name = |(name, &(_, place)): (Option<_>, &PlacedLiteral)| {
            name.map_or_else(
                || refusal(place, format!("this {kind} has no name in the symbol table")),
                Ok,
            )
        };
        names.into_iter().zip(ports).map(name).collect::<Checked<Vec<String>>>()
    };
    Ok([named(inputs, &netlist.inputs, "input")?, named(outputs, &netlist.outputs, "output")?])
}

/// What a variable stands for.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Wire(Wire),
    Gate([PlacedLiteral<'a>; 2]),
    /// A gate whose operands are being looked up.
    Open([PlacedLiteral<'a>; 2]),
}

impl Netlist<'_> {
    fn circuit(&self) -> Checked<Circuit> {
        // A latch that starts at 1 is kept as its negation.
        let signs = self.inputs.iter().map(|&literal| (literal, false));
        let signs = signs.chain(self.latches.iter().map(|&(literal, _, start)| (literal, start)));
        let wires = signs.zip(1..).map(|((literal, sign), node)| {
            (literal, Meaning::Wire(Wire::of(node).inverted_if(sign)))
        });
        let gates = self
            .gates
            .iter()
            .map(|&[literal, left, right]| (literal, Meaning::Gate([left, right])));
        let mut meanings = FxHashMap::from_iter([(0, Meaning::Wire(Wire::FALSE))]);
        for ((literal, place), meaning) in wires.chain(gates) {
            if literal % 2 == 1 || meanings.insert(literal / 2, meaning).is_some() {
                return refusal(place, "what a line defines must be even, above 0, and new");
            }
        }
        let mut wiring = Wiring::new(self.inputs.len(), self.latches.len());
        let mut wire = |literal| wire(&mut wiring, &mut meanings, literal);
        self.gates.iter().try_for_each(|gate| wire(gate[0]).map(drop))?;
        let outputs = self.outputs.iter().map(|&literal| wire(literal)).collect::<Checked<_>>()?;
        let next = self.latches.iter().map(|&(_, next, start)| Ok(wire(next)?.inverted_if(start)));
        let latches = next.collect::<Checked<_>>()?;
        Ok(wiring.finish(outputs, latches))
    }
}

/// The gates of an ASCII file can come in any order.
fn wire<'a>(
    wiring: &mut Wiring,
    meanings: &mut FxHashMap<u32, Meaning<'a>>,
    root: PlacedLiteral<'a>,
) -> Checked<Wire> {
    let known = |meanings: &FxHashMap<_, _>, (literal, _): PlacedLiteral| match meanings
        .get(&(literal / 2))
    {
        Some(&Meaning::Wire(wire)) => Some(wire.inverted_if(literal % 2 == 1)),
        _ => None,
    };
    let mut path = vec![root];
    loop {
        let Some(&(literal, place)) = path.last() else {
            return known(meanings, root).map_or_else(|| refusal(root.1, UNDEFINED), Ok);
        };
        let operands = match meanings.get(&(literal / 2)) {
            None => return refusal(place, UNDEFINED),
            Some(Meaning::Wire(_)) => {
                path.pop();
                continue;
            }
            Some(&(Meaning::Gate(operands) | Meaning::Open(operands))) => operands,
        };
        let meaning = match operands.map(|literal| known(meanings, literal)) {
            [Some(left), Some(right)] => Meaning::Wire(wiring.and(left, right)),
            [left, _] => {
                let next = operands[usize::from(left.is_some())];
                if let Some(Meaning::Open(_)) = meanings.get(&(next.0 / 2)) {
                    return refusal(next.1, "these gates form a cycle without a latch");
                }
                path.push(next);
                Meaning::Open(operands)
            }
        };
        meanings.insert(literal / 2, meaning);
    }
}

const UNDEFINED: &str = "no line defines this literal";
