//! Matching the ports of anyone's circuit with the propositions of a specification.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Controller, Options, Semantics, Signals, Word};
use crate::given::automaton::{About, Alphabet};
use crate::given::finite::ALIVE;
use crate::ground::error::{Error, ErrorKind};
use crate::ground::game::Player;
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits;
use crate::synthesis::circuit::{Circuit, PortedCircuit, Ports};
use crate::text::print;

/// A circuit over the propositions of a specification.
pub struct Fitted {
    /// The propositions, and then the ports that stand for none.
    pub alphabet: Alphabet,
    /// An output with several names is repeated for each.
    pub ported: PortedCircuit,
    /// On finite traces, the proposition that tells whether the trace goes on.
    alive: Option<u32>,
}

/// The ways to compare names, from the strictest on. Each gives a form that must be equal.
const SPELLINGS: [fn(&str) -> String; 3] = [
    print::symbol,
    without_brackets,
    // syfco lowercases formulas, but not signals.
    |name| without_brackets(name).to_ascii_lowercase(),
];

/// Yosys calls a signal of a bus `r[0]`, and TLSF calls it `r_0`. Blanks at the ends go too.
fn without_brackets(name: &str) -> String {
    print::symbol(name.trim()).replace('[', "_").replace(']', "")
}

fn misfit<T>(message: String) -> Result<T, Error> {
    Err(Error::new(ErrorKind::Signals, message))
}

/// The header of a circuit for `about`. On finite traces, that has the output which ends them.
pub fn with_alive(about: &About) -> Result<About, Error> {
    let mut about = about.clone();
    if std::mem::take(&mut about.is_finite) {
        if about.alphabet.position(ALIVE).is_some() {
            return misfit(format!(
                "{ALIVE:?} cannot be a proposition, as it tells when a circuit is done"
            ));
        }
        about.alphabet.names.push(ALIVE.to_owned());
    }
    Ok(about)
}

/// Which propositions each port stands for. A proposition has at most one port.
struct Matching<'a> {
    propositions: &'a [String],
    by_port: Vec<Vec<usize>>,
    has_port: Vec<bool>,
}

impl<'a> Matching<'a> {
    fn new(propositions: &'a [String], ports: &[String]) -> Self {
        let (by_port, has_port) = (vec![Vec::new(); ports.len()], vec![false; propositions.len()]);
        let mut matching = Self { propositions, by_port, has_port };
        matching.add(ports, |name| vec![name.to_owned()]);
        // Yosys lists all names of a wire, with blanks between them.
        matching.add(ports, |name| name.split_whitespace().map(str::to_owned).collect());
        // It also leaves out the index of a bus that has a single signal.
        let is_wide = |bus: &str| propositions.contains(&format!("{bus}_1"));
        matching.add(ports, |bus| Vec::from_iter((!is_wide(bus)).then(|| format!("{bus}_0"))));
        matching
    }

    /// Matches the ports that stand for nothing yet, by the names that `aliases` gives them.
    fn add(&mut self, ports: &[String], aliases: impl Fn(&str) -> Vec<String>) {
        let idle = self.by_port.iter().positions(Vec::is_empty);
        let mut unmatched = idle
            .flat_map(|port| aliases(&ports[port]).into_iter().map(move |alias| (port, alias)))
            .collect_vec();
        for spelling in SPELLINGS {
            let mut free: FxHashMap<String, Vec<usize>> = FxHashMap::default();
            for index in self.has_port.iter().positions(|&has_port| !has_port) {
                free.entry(spelling(&self.propositions[index])).or_default().push(index);
            }
            unmatched.retain(|(port, alias)| {
                let Some(&[index]) = free.remove(&spelling(alias)).as_deref() else { return true };
                self.by_port[*port].push(index);
                self.has_port[index] = true;
                false
            });
        }
    }
}

impl Controller {
    /// `used` has the propositions that the specification depends on.
    pub(super) fn fitted(
        &self,
        about: &About,
        used: &[u32],
        signals: &Signals,
        options: &Options,
    ) -> Result<Fitted, Error> {
        if about.alphabet.explicit {
            return misfit("the letters of `Alphabet:` cannot be the ports of a circuit".into());
        }
        if signals.semantics(about) == Semantics::Moore
            && let Some(output) = self.ported.circuit.peeking_output()
        {
            return misfit(format!(
                "the output {:?} reads an input of the same step, but the system moves first; \
                 with --semantics=mealy the environment does",
                self.outputs()[output]
            ));
        }
        let alive = about.is_finite.then_some(about.alphabet.names.len() as u32);
        let about = &with_alive(about)?;
        let port_names = [self.inputs(), self.outputs()].concat();
        let matching = Matching::new(&about.alphabet.names, &port_names);
        let mut fitted = Fitted { alive, ..self.wired(about, &port_names, matching.by_port)? };
        if let Some(alive) = alive {
            let PortedCircuit { circuit, ports } = &mut fitted.ported;
            let Some(output) = ports.outputs.iter().position(|&output| output == alive) else {
                return misfit(format!(
                    "the circuit has no output {ALIVE:?}, which tells when it is done"
                ));
            };
            *circuit = circuit.with_output_kept_off(output);
        }
        let hidden = signals.hidden(about, options)?;
        fitted.check_blindness(&hidden)?;
        let lacks_port =
            |&index: &&u32| !matching.has_port[*index as usize] && !hidden.contains(index);
        for &index in used.iter().sorted().dedup().filter(lacks_port) {
            let name = &about.alphabet.names[index as usize];
            if about.roles.outputs.as_ref().is_some_and(|outputs| outputs.contains(name)) {
                return misfit(format!("the circuit has no port {name:?}, which is an output"));
            }
            options.warn(format!(
                "the circuit has no port {name:?}, so that is an input which it does not read"
            ));
        }
        Ok(fitted)
    }

    fn wired(
        &self,
        about: &About,
        port_names: &[String],
        by_port: Vec<Vec<usize>>,
    ) -> Result<Fitted, Error> {
        let mut names = about.alphabet.names.clone();
        let mut circuit = Circuit { outputs: Vec::new(), ..self.ported.circuit.clone() };
        let mut ports = Ports { inputs: Vec::new(), outputs: Vec::new() };
        for (port, mut propositions) in by_port.into_iter().enumerate() {
            let output = port.checked_sub(circuit.inputs);
            check_side(about, &propositions, output.is_some())?;
            if propositions.is_empty() {
                propositions.push(names.len());
                names.push(port_names[port].clone());
            }
            for index in propositions {
                match output {
                    Some(output) => {
                        ports.outputs.push(index as u32);
                        circuit.outputs.push(self.ported.circuit.outputs[output]);
                    }
                    None => ports.inputs.push(index as u32),
                }
            }
        }
        if names.len() > limits::PROPOSITIONS {
            let message = format!(
                "too many propositions and ports together; the limit is {}",
                limits::PROPOSITIONS
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let alphabet = Alphabet { names, explicit: false };
        Ok(Fitted { alphabet, ported: PortedCircuit { circuit, ports }, alive: None })
    }
}

impl Fitted {
    /// A word of the circuit. On finite traces it is cut at its end, unless it has none or is empty.
    pub fn word(&self, word: &Lasso) -> Word {
        let end =
            self.alive.and_then(|alive| word.letters().position(|letter| !letter.holds(alive)));
        let (Some(alive), Some(end @ 1..)) = (self.alive, end) else {
            return Word::of_lasso(&self.alphabet, word);
        };
        let mut alphabet = self.alphabet.clone();
        alphabet.names.remove(alive as usize);
        let without_alive = |letter: &Letter| {
            Letter::of(
                letter
                    .holding()
                    .filter(|&other| other != alive)
                    .map(|other| other - u32::from(other > alive)),
            )
        };
        Word::of_lasso(
            &alphabet,
            &Lasso::finite(word.letters().take(end).map(without_alive).collect()),
        )
    }

    /// A port for a `hidden` input does no harm, as long as no output depends on it.
    fn check_blindness(&self, hidden: &[u32]) -> Result<(), Error> {
        let PortedCircuit { circuit, ports } = &self.ported;
        let read = ports.inputs.iter().zip(circuit.live().into_iter().skip(1));
        let read = read.filter_map(|(input, is_live)| is_live.then_some((input, "reads")));
        let mut used = read.chain(ports.outputs.iter().map(|output| (output, "sets")));
        match used.find(|(port, _)| hidden.contains(port)) {
            Some((&port, does)) => {
                let name = &self.alphabet.names[port as usize];
                misfit(format!("the circuit {does} {name:?}, which is in --unobservable-ins"))
            }
            None => Ok(()),
        }
    }
}

/// Whether one port can stand for these propositions.
fn check_side(about: &About, propositions: &[usize], is_output: bool) -> Result<(), Error> {
    let names = propositions.iter().map(|&index| &about.alphabet.names[index]).collect_vec();
    if let ([first, second, ..], false) = (&names[..], is_output) {
        return misfit(format!("{first:?} and {second:?} are one input of the circuit"));
    }
    let (opponent, [ours, theirs]) = match is_output {
        true => (Player::Odd, ["output", "input"]),
        false => (Player::Even, ["input", "output"]),
    };
    match names.into_iter().find(|name| about.roles.owner(name) == Some(opponent)) {
        Some(name) => misfit(format!(
            "{name:?} is an {ours} of the circuit, but an {theirs} of the specification"
        )),
        None => Ok(()),
    }
}
