//! The AIGER printers.

use itertools::Itertools;

use crate::synthesis::circuit::{Circuit, Wire};

fn header(kind: &str, circuit: &Circuit) -> String {
    let Circuit { inputs, latches, gates, outputs } = circuit;
    let counts = [circuit.node_count() - 1, *inputs, latches.len(), outputs.len(), gates.len()];
    format!("{kind} {}\n", counts.iter().format(" "))
}

fn line<'a>(wires: impl IntoIterator<Item = &'a Wire>) -> String {
    format!("{}\n", wires.into_iter().map(|wire| wire.0).format(" "))
}

/// ASCII, without the symbols.
pub fn aag(circuit: &Circuit) -> String {
    let definition = |node| line([Wire::of(node)].iter().chain(circuit.operands(node)));
    let mut text = header("aag", circuit);
    text.extend((1..circuit.gate_nodes().start).map(definition));
    text.extend(circuit.outputs.iter().map(|wire| line([wire])));
    text.extend(circuit.gate_nodes().map(definition));
    text
}

/// Binary, without the symbols.
pub fn aig(circuit: &Circuit) -> Vec<u8> {
    let mut text = header("aig", circuit);
    text.extend(circuit.latches.iter().chain(&circuit.outputs).map(|wire| line([wire])));
    let mut bytes = text.into_bytes();
    for (node, &[left, right]) in circuit.gate_nodes().zip(&circuit.gates) {
        // A gate is two differences, in groups of seven bits with the lowest first.
        let [high, low] = [left.max(right).0, left.min(right).0];
        for mut difference in [Wire::of(node).0 - high, high - low] {
            while difference >= 0x80 {
                bytes.push(difference as u8 | 0x80);
                difference >>= 7;
            }
            bytes.push(difference as u8);
        }
    }
    bytes
}

/// The table for the names of the inputs and the outputs, or a symbol that two would share.
pub fn symbols(names: &[Vec<String>; 2]) -> Result<String, String> {
    let symbols = names.each_ref().map(|side| side.iter().map(|name| symbol(name)).collect_vec());
    if let Some(shared) = symbols.iter().flatten().duplicates().next() {
        return Err(shared.clone());
    }
    let lines = ['i', 'o'].into_iter().zip(&symbols).flat_map(|(kind, side)| {
        side.iter().enumerate().map(move |(index, symbol)| format!("{kind}{index} {symbol}\n"))
    });
    Ok(lines.collect())
}

/// A symbol ends with its line, and cannot be empty.
pub fn symbol(name: &str) -> String {
    let spelled = |character: char| match character.is_control() {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    if name.is_empty() { "\"\"".to_owned() } else { name.chars().map(spelled).collect() }
}
