//! LTL formulas, for Spot and in TLSF.
//!
//! Tools differ in which operator binds more tightly, so a binary operator inside another one
//! always gets parentheses.

use itertools::Itertools;

use super::names::{proposition, quoted};
use crate::given::formula::{Expression, NameId, Node, NodeId, Temporal};
use crate::ground::limits;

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
}

/// A node as it is written.
enum Phrase {
    Name(NameId),
    Prefix(&'static str, NodeId),
    Infix(&'static str, Vec<NodeId>),
    /// Needs no parentheses around it.
    Closed(Vec<Item>),
}

/// `None` if it is too long.
pub fn spot(formula: &Expression<Temporal>) -> Option<String> {
    // Owl takes `tt` and `ff` for constants.
    let spell = |name: &String| match &**name {
        "tt" | "ff" => quoted(name),
        _ => proposition(name),
    };
    written(formula, &formula.names.iter().map(spell).collect_vec(), Notation::Spot)
}

pub(super) fn in_tlsf(formula: &Expression<Temporal>) -> Option<String> {
    written(formula, &formula.names, Notation::Tlsf)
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
        };
        match form(&formula.nodes, id, dialect) {
            Phrase::Name(name) => text += &names[name],
            Phrase::Prefix(operator, operand) => {
                text += operator;
                pending.push(Item::Operand(operand));
            }
            Phrase::Infix(operator, operands) => {
                if is_operand {
                    // `G(a U b)`, not `G (a U b)`.
                    if ["X ", "F ", "G "].iter().any(|prefix| text.ends_with(prefix)) {
                        text.pop();
                    }
                    text += "(";
                    pending.push(Item::Text(")"));
                }
                let operands = operands.into_iter().rev().map(Item::Operand);
                pending.extend(Itertools::intersperse(operands, Item::Text(operator)));
            }
            Phrase::Closed(items) => pending.extend(items.into_iter().rev()),
        }
        if text.len() > limits::TEXT_BYTES {
            return None;
        }
    }
    Some(text)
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
    use Item::{Operand, Text};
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
