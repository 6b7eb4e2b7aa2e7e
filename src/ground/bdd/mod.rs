//! Binary decision diagrams for symbolic games, with garbage collection and dynamic reordering.
//!
//! The diagrams of `letters` cannot serve here: they never free a node, and canonical output rests
//! on their fixed order. This file and `inspect.rs` are the whole interface. Every operation spends
//! steps, and can be stopped in its middle without harm.

mod apply;
mod inspect;
mod sift;
mod table;
mod upkeep;

use std::hash::{Hash, Hasher};
use std::ops::Not;
use std::sync::Arc;

use crate::ground::id::{Id, id};
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::workspace::Workspace;
use apply::{Cache, PerVariable};
use table::{Edge, UniqueTable};

/// The most results that the cache holds. They take 128 MiB.
const CACHE: usize = 1 << 23;
/// So few nodes are not worth collecting or reordering.
const SMALL: usize = 1 << 12;

id! {
    /// A variable of a [`Bdds`].
    Variable
}

/// A Boolean function. Its nodes are kept for as long as it is.
#[derive(Clone)]
pub struct Bdd {
    edge: Edge,
    pin: Option<Arc<Pin>>,
}

/// A root for the garbage collector. The constants need none.
struct Pin {
    edge: Edge,
    /// That of the store, when the pin was made.
    generation: u32,
}

/// Variables to be quantified.
#[derive(Clone)]
pub struct Hidden {
    name: u32,
    variables: Vec<Variable>,
}

/// Functions to be put in the place of variables.
#[derive(Clone)]
pub struct Substitution {
    name: u32,
    functions: Vec<(Variable, Bdd)>,
}

/// Where a new variable goes.
#[derive(Clone, Copy)]
pub enum Insertion {
    Top,
    Under(Variable),
    /// As `Under`, and sifting moves the two together.
    GluedUnder(Variable),
}

/// The store of all functions over some variables.
#[derive(Clone)]
pub struct Bdds {
    table: UniqueTable,
    cache: Cache,
    /// Each is held once here, and once more by every function that pins it.
    pins: Vec<Arc<Pin>>,
    /// How often [`Self::keep_only`] has dropped all pins. An older pin is stale.
    generation: u32,
    /// Indexed as the table does it, in which variable 0 is that of the constants.
    literals: Vec<Bdd>,
    is_glued: Vec<bool>,
    /// The latest name that was given to a [`Hidden`] or a [`Substitution`], for the cache.
    names: u32,
    /// At this many nodes and pins, the garbage is collected.
    collect_at: usize,
    /// If this many nodes are left then, the variables are sifted.
    sift_at: usize,
    /// The steps of all operations, and those of sifting.
    operation_steps: usize,
    sifting_steps: usize,
    /// `operation_steps` at the latest sifting, and what that cost.
    sifted_at: usize,
    latest_cost: usize,
    sifting: Option<upkeep::Sifting>,
}

impl Bdd {
    pub const FALSE: Self = Self { edge: table::FALSE, pin: None };
    pub const TRUE: Self = Self { edge: table::TRUE, pin: None };

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// Its value if all variables are false.
    pub fn holds_at_zero(&self) -> bool {
        self.edge & 1 == 1
    }

    pub fn negated_if(&self, condition: bool) -> Self {
        Self { edge: self.edge ^ Edge::from(condition), pin: self.pin.clone() }
    }
}

impl Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        self.negated_if(true)
    }
}

impl Substitution {
    pub fn len(&self) -> usize {
        self.functions.len()
    }

    /// For [`Bdds::keep_only`]. The functions must not change, as results for them are cached.
    pub fn functions_mut(&mut self) -> impl Iterator<Item = &mut Bdd> {
        self.functions.iter_mut().map(|(_, function)| function)
    }

    pub fn into_functions(self) -> Vec<(Variable, Bdd)> {
        self.functions
    }
}

impl PartialEq for Bdd {
    fn eq(&self, other: &Self) -> bool {
        self.edge == other.edge
    }
}

impl Eq for Bdd {}

impl Hash for Bdd {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.edge.hash(hasher);
    }
}

impl Variable {
    fn of(number: u32) -> Self {
        Self::new(number as usize - 1)
    }

    fn number(self) -> usize {
        self.index() + 1
    }
}

impl Bdds {
    pub fn new(ws: &Workspace) -> Self {
        let small = ws.threshold(SMALL);
        Self {
            table: UniqueTable::default(),
            cache: Cache::with_room(SMALL),
            pins: Vec::new(),
            generation: 0,
            literals: vec![Bdd::FALSE],
            is_glued: vec![false],
            names: apply::FIRST_NAME,
            collect_at: 2 * small,
            sift_at: small,
            operation_steps: 0,
            sifting_steps: 0,
            sifted_at: 0,
            latest_cost: 0,
            sifting: None,
        }
    }

    pub fn variable_count(&self) -> usize {
        self.table.order.len()
    }

    pub fn node_count(&self) -> usize {
        self.table.count
    }

    pub fn add_variable(&mut self, place: Insertion) -> Result<Variable> {
        if self.variable_count() == limits::GAME_VARIABLES {
            return Err(Stop::Game("signals and latches", limits::GAME_VARIABLES));
        }
        let level = match place {
            Insertion::Top => 0,
            Insertion::Under(other) | Insertion::GluedUnder(other) => {
                let first = self.table.levels[other.number()] as usize + 1;
                let glued = self.table.order[first..].iter();
                first + glued.take_while(|&&lower| self.is_glued[lower as usize]).count()
            }
        };
        let number = self.table.add_variable(level);
        let edge = self.table.node(number, [table::FALSE, table::TRUE]);
        let literal = self.pinned(edge);
        self.literals.push(literal);
        self.is_glued.push(matches!(place, Insertion::GluedUnder(_)));
        Ok(Variable::of(number))
    }

    pub fn literal(&self, variable: Variable) -> Bdd {
        self.literals[variable.number()].clone()
    }

    pub fn hidden(&mut self, variables: Vec<Variable>) -> Hidden {
        self.names += 1;
        Hidden { name: self.names, variables }
    }

    pub fn substitution(&mut self, functions: Vec<(Variable, Bdd)>) -> Substitution {
        self.names += 1;
        Substitution { name: self.names, functions }
    }

    pub fn and(&mut self, ws: &mut Workspace, left: &Bdd, right: &Bdd) -> Result<Bdd> {
        let (left, right) = (self.edge(left), self.edge(right));
        self.run(ws, |run| run.and(left, right))
    }

    pub fn or(&mut self, ws: &mut Workspace, left: &Bdd, right: &Bdd) -> Result<Bdd> {
        Ok(!&self.and(ws, &!left, &!right)?)
    }

    pub fn xor(&mut self, ws: &mut Workspace, left: &Bdd, right: &Bdd) -> Result<Bdd> {
        self.choose(ws, left, [right, &!right])
    }

    /// Joins neighbours, then pairs of those, and so on.
    pub fn all(&mut self, ws: &mut Workspace, mut operands: Vec<Bdd>) -> Result<Bdd> {
        while operands.len() > 1 {
            let join = |two: &[Bdd]| self.and(ws, &two[0], &two[two.len() - 1]);
            operands = operands.chunks(2).map(join).collect::<Result<_>>()?;
        }
        Ok(operands.pop().unwrap_or(Bdd::TRUE))
    }

    /// `high` where `test` holds, and `low` elsewhere.
    pub fn choose(
        &mut self,
        ws: &mut Workspace,
        test: &Bdd,
        [low, high]: [&Bdd; 2],
    ) -> Result<Bdd> {
        let (test, cases) = (self.edge(test), [self.edge(low), self.edge(high)]);
        self.run(ws, |run| run.choose(test, cases))
    }

    /// Whether some assignment satisfies both.
    pub fn meets(&mut self, ws: &mut Workspace, left: &Bdd, right: &Bdd) -> Result<bool> {
        let (left, right) = (self.edge(left), self.edge(right));
        Ok(self.run(ws, |run| run.meets(left, right))? == Bdd::TRUE)
    }

    /// A function that agrees with `function` wherever `care` holds, and is no larger.
    pub fn simplified(&mut self, ws: &mut Workspace, function: &Bdd, care: &Bdd) -> Result<Bdd> {
        let (edge, care) = (self.edge(function), self.edge(care));
        let restricted = self.run(ws, |run| run.restrict(edge, care))?;
        self.smaller(ws, [function.clone(), restricted])
    }

    /// The case whose index is the binary number in `bits`. See [`select`].
    pub fn select(&mut self, ws: &mut Workspace, bits: &[Bdd], cases: Vec<Bdd>) -> Result<Bdd> {
        select(bits, cases, |bit, [low, high]| self.choose(ws, bit, [&low, &high]))
    }

    /// Whether both hold for some values of the `hidden` variables.
    pub fn exists(&mut self, ws: &mut Workspace, hidden: &Hidden, both: [&Bdd; 2]) -> Result<Bdd> {
        let both = both.map(|function| self.edge(function));
        let mut each = vec![false; self.literals.len()];
        hidden.variables.iter().for_each(|variable| each[variable.number()] = true);
        self.run(ws, |run| {
            let end = end(run.table, hidden.variables.iter().copied());
            let hidden = PerVariable { name: hidden.name, each: &each, end };
            run.exists(both, &hidden)
        })
    }

    pub fn compose(
        &mut self,
        ws: &mut Workspace,
        outer: &Bdd,
        inner: &Substitution,
    ) -> Result<Bdd> {
        let mut each: Vec<Edge> = self.literals.iter().map(|literal| literal.edge).collect();
        for (variable, function) in &inner.functions {
            each[variable.number()] = self.edge(function);
        }
        let outer = self.edge(outer);
        self.run(ws, |run| {
            let end = end(run.table, inner.functions.iter().map(|&(variable, _)| variable));
            run.compose(outer, &PerVariable { name: inner.name, each: &each, end })
        })
    }

    /// Lets go of all other functions, which must not be used again. A clone of a store needs this,
    /// as it cannot tell its own functions from those of the original.
    pub fn keep_only<'a>(&mut self, functions: impl Iterator<Item = &'a mut Bdd>) {
        self.pins.clear();
        self.generation += 1;
        self.sifting = None;
        (self.operation_steps, self.sifting_steps, self.sifted_at) = (0, 0, 0);
        for function in functions {
            *function = self.pinned(function.edge);
        }
        self.literals = std::mem::take(&mut self.literals)
            .iter()
            .map(|literal| self.pinned(literal.edge))
            .collect();
    }

    /// Sifts now, however small the diagrams are.
    pub fn reorder(&mut self, ws: &mut Workspace) -> Result<()> {
        self.sift_at = 0;
        self.tidy(ws, Vec::new(), 0)
    }

    fn edge(&self, function: &Bdd) -> Edge {
        debug_assert!(
            function.pin.as_ref().is_none_or(|pin| pin.generation == self.generation),
            "a function is used after `keep_only` has let go of it"
        );
        function.edge
    }

    fn pinned(&mut self, edge: Edge) -> Bdd {
        let pin = (edge > table::TRUE).then(|| Arc::new(Pin { edge, generation: self.generation }));
        self.pins.extend(pin.clone());
        Bdd { edge, pin }
    }
}

/// The case whose index is the binary number in `bits`, lowest bit first. `choose` joins two cases
/// by one bit. A number past the end acts like the one that lacks its highest bit.
pub fn select<T: Clone>(
    bits: &[Bdd],
    mut cases: Vec<T>,
    mut choose: impl FnMut(&Bdd, [T; 2]) -> Result<T>,
) -> Result<T> {
    for (position, bit) in bits.iter().enumerate().rev() {
        for (index, high) in cases.split_off(cases.len().min(1 << position)).into_iter().enumerate()
        {
            cases[index] = choose(bit, [cases[index].clone(), high])?;
        }
    }
    cases.pop().or_bug("there is no case to select")
}

/// The first level under all the `variables`.
fn end(table: &UniqueTable, variables: impl Iterator<Item = Variable>) -> u32 {
    variables.map(|variable| table.levels[variable.number()] + 1).max().unwrap_or(0)
}

#[cfg(test)]
mod tests;
