//! Sets of letters, as users write and read them.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};
use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::given::automaton::Alphabet;
use crate::given::formula::{Expression, NameId, Node, NodeId};
use crate::ground::error::Error;
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::letters::{Diagram, Diagrams, Isop, Letter, LetterSet};
use crate::ground::limits;
use crate::text::print;
use crate::text::read;

/// A Boolean formula over named propositions: the label of an edge, or a letter of a word.
///
/// It displays and parses in Spot's syntax.
///
/// ```
/// use rerail_hoa::Label;
///
/// let label = Label::proposition("a") & !(Label::proposition("b") | Label::proposition("c d"));
/// assert_eq!(label.to_string(), r#"a & !(b | "c d")"#);
/// assert!(label.holds(|name| name == "a"));
/// assert_eq!("a & !b".parse::<Label>()?.literals(), Some(vec![("a", true), ("b", false)]));
/// assert_eq!(label.literals(), None);
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone)]
pub struct Label(pub(super) Expression);

impl Label {
    /// The letters in which a proposition holds.
    pub fn proposition(name: impl Into<String>) -> Self {
        let mut label = Expression::over(vec![name.into()]);
        label.push(Node::Atom(NameId::first()));
        Self(label)
    }

    /// All letters, or none.
    pub fn constant(value: bool) -> Self {
        let all = Self(Expression::over(Vec::new()));
        if value { all } else { !all }
    }

    /// Whether it has the letter in which just the propositions hold for which `is_true` says so.
    pub fn holds(&self, is_true: impl Fn(&str) -> bool) -> bool {
        let mut values: Vec<bool> = Vec::with_capacity(self.0.nodes.len());
        for node in &self.0.nodes {
            let holding = node.operands().iter().filter(|&&operand| values[operand]).count();
            values.push(match node {
                Node::Atom(name) => is_true(&self.0.names[*name]),
                Node::Not(_) => holding == 0,
                Node::All(operands) => holding == operands.len(),
                Node::Any(_) => holding > 0,
                Node::Xor(_) => holding == 1,
                &Node::Temporal(never, _) => match never {},
            });
        }
        values[self.0.root]
    }

    /// Its propositions with their values, if it is written as a conjunction of literals. The
    /// letters of the words that we find are.
    pub fn literals(&self) -> Option<Vec<(&str, bool)>> {
        let (nodes, mut literals) = (&self.0.nodes, Vec::new());
        let mut pending = vec![(self.0.root, true)];
        while let Some((id, value)) = pending.pop() {
            match &nodes[id] {
                Node::Atom(name) => literals.push((self.0.names[*name].as_str(), value)),
                Node::Not(operand) => pending.push((*operand, !value)),
                Node::All(all) if value => pending.extend(all.iter().rev().map(|&id| (id, true))),
                _ => return None,
            }
        }
        Some(literals)
    }

    /// Gives every proposition a value, so that it stands for one letter.
    pub(super) fn of_letter(alphabet: &Alphabet, letter: &Letter) -> Self {
        if alphabet.explicit {
            return Self::proposition(&alphabet.names[alphabet.decode(|bit| letter.holds(bit))]);
        }
        let mut label = Expression::over(alphabet.names.clone());
        let literal = |name: NameId| label.push_literal(name, letter.holds(name.index() as u32));
        let literals = NameId::all(alphabet.names.len()).map(literal).collect();
        label.push(Node::All(literals));
        Self(label)
    }

    /// A sum of products, or a copy of the diagram where that would be too long.
    pub(super) fn of_set(
        alphabet: &Alphabet,
        diagrams: &mut Diagrams,
        set: LetterSet,
    ) -> limits::Result<Self> {
        // Until the end, a name's id is its position in the alphabet.
        let (mut label, mut isop) = (Expression::over(Vec::new()), Isop::default());
        let mut products = Vec::new();
        if alphabet.explicit {
            let letters = alphabet.letters_in(diagrams, set);
            products.extend(letters.map(|letter| label.push(Node::Atom(NameId::new(letter)))));
        } else if let Some(sum) = isop.between(diagrams, set, set)? {
            isop.products(sum, &mut |product| {
                let literals = product.iter().map(|literal| {
                    label.push_literal(NameId::new(literal.variable as usize), literal.value)
                });
                let literals = literals.collect();
                products.push(label.push(Node::All(literals)));
            });
        } else {
            products.push(copy(&mut label, diagrams, set, &mut FxHashMap::default()));
        }
        label.push(Node::Any(products));
        let mut used: Interner<&str, NameId> = Interner::default();
        for node in &mut label.nodes {
            if let Node::Atom(name) = node {
                *name = used.intern(&alphabet.names[*name]);
            }
        }
        label.names = used.into_keys().into_iter().map(str::to_owned).collect();
        Ok(Self(label))
    }

    fn join(mut self, other: Self, operator: fn(Vec<NodeId>) -> Node) -> Self {
        let operands = vec![self.0.root, self.0.append(other.0)];
        self.0.push(operator(operands));
        self
    }
}

fn copy(
    label: &mut Expression,
    diagrams: &Diagrams,
    set: LetterSet,
    known: &mut FxHashMap<LetterSet, NodeId>,
) -> NodeId {
    if let Some(&node) = known.get(&set) {
        return node;
    }
    let node = match set {
        Diagram::TRUE => Node::All(Vec::new()),
        Diagram::FALSE => Node::Any(Vec::new()),
        _ => {
            let variable = diagrams.variable(set);
            let cases = [false, true].into_iter().zip(diagrams.cofactors(set, variable));
            let cases = cases.filter(|&(_, rest)| rest != Diagram::FALSE).map(|(value, rest)| {
                let literal = label.push_literal(NameId::new(variable as usize), value);
                let both = vec![literal, copy(label, diagrams, rest, known)];
                label.push(Node::All(both))
            });
            Node::Any(cases.collect())
        }
    };
    *known.entry(set).or_insert(label.push(node))
}

impl Not for Label {
    type Output = Self;

    fn not(mut self) -> Self {
        self.0.push(Node::Not(self.0.root));
        self
    }
}

impl BitAnd for Label {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.join(other, Node::All)
    }
}

impl BitOr for Label {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.join(other, Node::Any)
    }
}

impl FromStr for Label {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read::label(text).map(Self)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::formula(f, &self.0)
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Label({self})")
    }
}
