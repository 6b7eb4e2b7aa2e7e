//! Automata from the `hoars` crate.
//!
//! They are written out as HOA and read again, so they pass the same checks as any file. That
//! crate's own printer writes labels that are not HOA.

use hoars::label::{AbstractLabelExpression as Formula, LabelExpression};
use hoars::{AcceptanceCondition, HeaderItem, HoaRepresentation};
use itertools::Itertools;

use crate::automaton::{Automaton, quoted};
use crate::error::Error;

impl TryFrom<&HoaRepresentation> for Automaton {
    type Error = Error;

    /// Converts an automaton of the `hoars` crate. Names are taken as it holds them.
    fn try_from(automaton: &HoaRepresentation) -> Result<Self, Error> {
        let mut lines = vec!["HOA: v1".to_owned()];
        lines.extend(automaton.header().iter().filter_map(|item| match item {
            HeaderItem::States(_) | HeaderItem::Start(_) => Some(item.to_string()),
            HeaderItem::AP(names) => Some(format!(
                "AP: {} {}",
                names.len(),
                names.iter().map(|name| quoted(name)).join(" ")
            )),
            HeaderItem::Acceptance(sets, formula) => {
                Some(format!("Acceptance: {sets} {}", acceptance(formula)))
            }
            HeaderItem::Name(name) => Some(format!("name: {}", quoted(name))),
            _ => None,
        }));
        lines.push("--BODY--".to_owned());
        for state in automaton.body().iter() {
            lines.push(format!("State: {}", state.id()));
            lines.extend(state.edges().iter().map(|edge| {
                format!(
                    "[{}] {} {}",
                    label(edge.label()),
                    edge.state_conjunction(),
                    edge.acceptance_signature()
                )
            }));
        }
        lines.push("--END--".to_owned());
        // A place in a text that the caller never saw would only mislead.
        lines.join("\n").parse().map_err(|error: Error| Error::new(error.kind(), error.message))
    }
}

/// A subformula still to be written, or the text between two.
enum Piece<'a, T> {
    Formula(&'a T),
    Text(String),
}

/// Writes a formula without recursion. `expand` gives the pieces of one subformula.
fn spell<'a, T>(root: &'a T, expand: impl Fn(&'a T) -> Vec<Piece<'a, T>>) -> String {
    let (mut text, mut pending) = (String::new(), vec![Piece::Formula(root)]);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Formula(formula) => pending.extend(expand(formula).into_iter().rev()),
            Piece::Text(part) => text += &part,
        }
    }
    text
}

/// The operands in parentheses, after the operator's neutral element in case there are none.
fn joined<'a, T>(operator: char, operands: impl IntoIterator<Item = &'a T>) -> Vec<Piece<'a, T>> {
    let open = Piece::Text(if operator == '&' { "(t" } else { "(f" }.to_owned());
    let operands =
        operands.into_iter().flat_map(|each| [Piece::Text(operator.into()), Piece::Formula(each)]);
    itertools::chain!([open], operands, [Piece::Text(")".to_owned())]).collect()
}

fn acceptance(condition: &AcceptanceCondition) -> String {
    spell(condition, |condition| match condition {
        AcceptanceCondition::And(left, right) => joined('&', [&**left, right]),
        AcceptanceCondition::Or(left, right) => joined('|', [&**left, right]),
        atom => vec![Piece::Text(atom.to_string())],
    })
}

fn label(label: &LabelExpression) -> String {
    match label {
        LabelExpression::Abstract(formula) => spell(formula, |formula| match formula {
            Formula::Conjunction(operands) => joined('&', operands),
            Formula::Disjunction(operands) => joined('|', operands),
            Formula::Negated(operand) => {
                vec![Piece::Text("!".to_owned()), Piece::Formula(&**operand)]
            }
            atom => vec![Piece::Text(atom.to_string())],
        }),
        LabelExpression::Expression(diagram) => {
            let products = diagram.sat_clauses().map(|product| {
                let literals = product.to_values().into_iter();
                literals
                    .map(|(ap, value)| {
                        format!("&{}{}", if value { "" } else { "!" }, ap.to_index())
                    })
                    .join("")
            });
            format!("f{}", products.map(|product| format!("|t{product}")).join(""))
        }
    }
}
