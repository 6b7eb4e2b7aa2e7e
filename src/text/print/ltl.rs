//! LTL formulas, for Spot and in TLSF.
//!
//! Tools differ in which operator binds more tightly, so a binary operator inside another one
//! always gets parentheses.

use itertools::Itertools;

use super::names::{proposition, quoted};
use crate::given::finite::Traces;
use crate::given::formula::{Expression, NameId, Node, NodeId, Temporal, Window};
use crate::given::subformulas::Subformulas;
use crate::ground::limits;

/// Bounds on the future up to this are written out with `X`, as few tools read them.
const WRITTEN_OUT: u32 = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Spot,
    Tlsf,
}

/// What is still to be written.
#[derive(Clone, Copy)]
enum Item {
    Whole(NodeId),
    /// In parentheses if it has a binary operator.
    Operand(NodeId),
    Text(&'static str),
    /// The brackets of an operator, if it has bounds, and a blank.
    Bounds(Window),
}

/// A node as it is written.
enum Phrase {
    Name(NameId),
    Prefix(&'static str, NodeId),
    Infix(&'static str, Vec<NodeId>),
    /// Needs parentheses if it is an operand.
    Open(Vec<Item>),
    /// Needs no parentheses around it.
    Closed(Vec<Item>),
}

/// `None` if it is too long.
pub fn spot(formula: &Expression<Temporal>, traces: Traces) -> Option<String> {
    // Owl takes `tt` and `ff` for constants.
    let spell = |name: &String| match &**name {
        "tt" | "ff" => quoted(name),
        _ if traces.are_finite() && (name.eq_ignore_ascii_case("last") || name == "wX") => {
            quoted(name)
        }
        _ => proposition(name),
    };
    written(
        &without_future_bounds(formula, traces)?,
        &formula.names.iter().map(spell).collect_vec(),
        Notation::Spot,
    )
}

pub(super) fn in_tlsf(formula: &Expression<Temporal>, traces: Traces) -> Option<String> {
    written(&without_future_bounds(formula, traces)?, &formula.names, Notation::Tlsf)
}

fn written(formula: &Expression<Temporal>, names: &[String], dialect: Notation) -> Option<String> {
    if least_length(formula, names) > limits::TEXT_BYTES {
        return None;
    }
    let (mut text, mut pending) = (String::new(), vec![Item::Whole(formula.root)]);
    while let Some(item) = pending.pop() {
        let (id, is_operand) = match item {
            Item::Whole(id) => (id, false),
            Item::Operand(id) => (id, true),
            Item::Text(literal) => {
                text += literal;
                continue;
            }
            Item::Bounds(window) => {
                text += &bounds(window);
                continue;
            }
        };
        match form(&formula.nodes, id, dialect) {
            Phrase::Name(name) => text += &names[name],
            Phrase::Prefix(operator, operand) => {
                text += operator;
                pending.push(Item::Operand(operand));
            }
            Phrase::Infix(..) | Phrase::Open(_) if is_operand => {
                // `G(a U b)`, not `G (a U b)`.
                if ["X ", "F ", "G "].iter().any(|prefix| text.ends_with(prefix)) {
                    text.pop();
                }
                text += "(";
                pending.extend([Item::Text(")"), Item::Whole(id)]);
            }
            Phrase::Infix(operator, operands) => {
                let operands = operands.into_iter().rev().map(Item::Operand);
                pending.extend(Itertools::intersperse(operands, Item::Text(operator)));
            }
            Phrase::Open(items) | Phrase::Closed(items) => pending.extend(items.into_iter().rev()),
        }
        if text.len() > limits::TEXT_BYTES {
            return None;
        }
    }
    Some(text)
}

/// Whether a window on the future is written out with the strong next.
fn is_strong(window: Window) -> bool {
    !window.is_past && window.is_always == window.counts_end
}

fn bounds(window @ Window { from, to, .. }: Window) -> String {
    let mark = if is_strong(window) { "!" } else { "" };
    match to {
        None if from == 0 => " ".to_owned(),
        None => format!("[{from}:{mark}] "),
        Some(to) => format!("[{from}:{to}{mark}] "),
    }
}

/// The same formula as Spot reads it: `U` and `R` have no bounds, and short ones are written out.
/// `None` if that is past the limits.
fn without_future_bounds(
    formula: &Expression<Temporal>,
    traces: Traces,
) -> Option<Expression<Temporal>> {
    let (mut nodes, mut copies) = (Subformulas::default(), Vec::new());
    for node in &formula.nodes {
        let mut node = node.clone();
        node.operands_mut().iter_mut().for_each(|operand| *operand = copies[*operand]);
        let copy = match node {
            Node::Temporal(Temporal::Window(window), [hold, goal]) if !window.is_past => {
                let is_prefix = hold == nodes.constant(!window.is_always);
                let is_strong = traces.are_finite() && is_strong(window);
                let next = if is_strong { Window::STRONG_NEXT } else { Window::NEXT };
                match is_prefix && window.to.unwrap_or(window.from) > WRITTEN_OUT {
                    // On infinite words the strength makes no difference, so it is not shown.
                    true if !traces.are_finite() => {
                        let weak = Window { counts_end: !window.is_always, ..window };
                        nodes.add(Node::Temporal(Temporal::Window(weak), [hold, goal]))
                    }
                    true => nodes.add(node),
                    false => nodes.written_out(window, next, [hold, goal]),
                }
            }
            _ => nodes.add(node),
        };
        if nodes.len() > 2 * limits::SUBFORMULAS {
            return None;
        }
        copies.push(copy);
    }
    Some(nodes.finish(copies[formula.root]))
}

/// Shared subformulas are written out each time, so the text can be exponential in the nodes.
fn least_length(formula: &Expression<Temporal>, names: &[String]) -> usize {
    let mut lengths: Vec<usize> = Vec::with_capacity(formula.nodes.len());
    for node in &formula.nodes {
        lengths.push(match *node {
            Node::Atom(name) => names[name].len(),
            Node::Temporal(Temporal::Next, [operand, _]) => lengths[operand].saturating_add(1),
            _ => {
                node.operands().iter().fold(1, |sum, &operand| lengths[operand].saturating_add(sum))
            }
        });
    }
    lengths[formula.root]
}

/// Finds the `->`, `<->`, `F` and `G` again that were expanded when the formula was read.
fn form(nodes: &[Node<Temporal>], id: NodeId, dialect: Notation) -> Phrase {
    use Item::{Bounds, Operand, Text};
    let pick = |spot, tlsf| if dialect == Notation::Spot { spot } else { tlsf };
    match nodes[id] {
        Node::Atom(name) => Phrase::Name(name),
        Node::Not(operand) => match nodes[operand] {
            Node::Xor(sides) => Phrase::Infix(" <-> ", sides.into()),
            _ => Phrase::Prefix("!", operand),
        },
        Node::All(ref operands) if operands.is_empty() => Phrase::Closed(vec![Text("true")]),
        Node::Any(ref operands) if operands.is_empty() => Phrase::Closed(vec![Text("false")]),
        Node::All(ref operands) => Phrase::Infix(pick(" & ", " && "), operands.clone()),
        Node::Any(ref operands) => match (&nodes[operands[0]], &operands[1..]) {
            (&Node::Not(premise), &[conclusion]) if !matches!(nodes[premise], Node::Xor(_)) => {
                Phrase::Infix(" -> ", vec![premise, conclusion])
            }
            _ => Phrase::Infix(pick(" | ", " || "), operands.clone()),
        },
        Node::Xor(sides) if dialect == Notation::Spot => Phrase::Infix(" xor ", sides.into()),
        Node::Xor([a, b]) => {
            Phrase::Closed(vec![Text("!("), Operand(a), Text(" <-> "), Operand(b), Text(")")])
        }
        Node::Temporal(operator, [a, b]) => match (operator, &nodes[a]) {
            (Temporal::Window(window), left) => {
                let [prefix, infix] = match (window.is_past, window.is_always) {
                    (false, false) => ["F", " U"],
                    (false, true) => ["G", " R"],
                    (true, false) => ["O", " S"],
                    (true, true) => ["H", " T"],
                };
                let constant = if window.is_always { Node::Any } else { Node::All }(Vec::new());
                match window {
                    _ if *left != constant => {
                        Phrase::Open(vec![Operand(a), Text(infix), Bounds(window), Operand(b)])
                    }
                    Window::STRONG_NEXT => Phrase::Prefix("X[!] ", b),
                    Window::YESTERDAY => Phrase::Prefix("Y ", b),
                    Window::WEAK_YESTERDAY => Phrase::Prefix("Z ", b),
                    _ => Phrase::Closed(vec![Text(prefix), Bounds(window), Operand(b)]),
                }
            }
            (Temporal::Next, _) => Phrase::Prefix("X ", b),
            (Temporal::Until, Node::All(none)) if none.is_empty() => Phrase::Prefix("F ", b),
            (Temporal::Release, Node::Any(none)) if none.is_empty() => Phrase::Prefix("G ", b),
            (Temporal::Until, _) => Phrase::Infix(" U ", vec![a, b]),
            (Temporal::Release, _) => Phrase::Infix(" R ", vec![a, b]),
            (Temporal::WeakUntil, _) => Phrase::Infix(" W ", vec![a, b]),
            (Temporal::StrongRelease, _) if dialect == Notation::Spot => {
                Phrase::Infix(" M ", vec![a, b])
            }
            (Temporal::StrongRelease, _) => {
                Phrase::Closed(vec![Text("!(!"), Operand(a), Text(" W !"), Operand(b), Text(")")])
            }
        },
    }
}
