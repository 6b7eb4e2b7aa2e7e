//! Boolean formulas and lasso words in Spot's syntax.

use std::fmt;

use super::names::proposition;
use crate::given::formula::{Expression, Node, NodeId};
use crate::ground::letters::Lasso;

/// What is still to be written.
enum Item {
    /// With the least precedence that needs no parentheses there.
    Formula(NodeId, u8),
    Text(&'static str),
}

pub fn formula(f: &mut fmt::Formatter<'_>, expression: &Expression) -> fmt::Result {
    let mut pending = vec![Item::Formula(expression.root, 0)];
    while let Some(item) = pending.pop() {
        let (node, needed) = match item {
            Item::Formula(id, needed) => (&expression.nodes[id], needed),
            Item::Text(text) => {
                f.write_str(text)?;
                continue;
            }
        };
        let (operator, precedence, constant) = match node {
            Node::Atom(name) => {
                f.write_str(&proposition(&expression.names[*name]))?;
                continue;
            }
            Node::Not(operand) => {
                pending.extend([Item::Formula(*operand, 3), Item::Text("!")]);
                continue;
            }
            Node::Any(_) => (" | ", 0, "0"),
            Node::Xor(_) => (" xor ", 1, "0"),
            Node::All(_) => (" & ", 2, "1"),
            &Node::Temporal(never, _) => match never {},
        };
        match *node.operands() {
            [] => f.write_str(constant)?,
            [only] => pending.push(Item::Formula(only, needed)),
            ref operands => {
                let [open, close] = if precedence < needed { ["(", ")"] } else { ["", ""] };
                pending.push(Item::Text(close));
                for (index, &operand) in operands.iter().enumerate().rev() {
                    let before = if index == 0 { open } else { operator };
                    pending.extend([Item::Formula(operand, precedence), Item::Text(before)]);
                }
            }
        }
    }
    Ok(())
}

pub fn lasso(f: &mut fmt::Formatter<'_>, word: &Lasso<impl fmt::Display>) -> fmt::Result {
    if word.cycle.is_empty() {
        return write!(f, "{}", itertools::Itertools::format(word.prefix.iter(), "; "));
    }
    word.prefix.iter().try_for_each(|letter| write!(f, "{letter}; "))?;
    write!(f, "cycle{{{}}}", itertools::Itertools::format(word.cycle.iter(), "; "))
}
