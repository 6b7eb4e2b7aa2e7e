//! The *parts* of a specification: conjuncts that share no output. It is realizable if all of them
//! are, and their controllers can run side by side.
//!
//! Assumptions about the inputs alone fall into groups that share no signal, and a part takes only
//! the groups that speak of its signals. Thirty-two copies of `G(a -> F[0:4] b) -> G(a -> F o)`,
//! with all assumptions in front, need this. The environment can keep the other groups on the side,
//! if they can be kept at all.

use itertools::Itertools;

use super::language::{Minimal, size};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::game::Player;
use crate::ground::limits::Result;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::ways_in::boolean::Pool;
use crate::ways_in::translate::Translator;

#[derive(Clone, Copy)]
pub struct Part {
    /// They are about the inputs alone.
    assumptions: Ltl,
    guarantees: Ltl,
    /// `assumptions -> guarantees`.
    pub whole: Ltl,
}

/// Conjuncts that are linked by common variables.
pub struct Group {
    pub conjuncts: Vec<Ltl>,
    variables: Vec<u32>,
}

/// A specification, taken apart.
pub struct Decomposition {
    /// At least one. If the system wins them all, it wins the specification.
    pub parts: Vec<Part>,
    /// All of them, and the same in groups.
    assumptions: Ltl,
    groups: Vec<Group>,
}

impl Decomposition {
    pub fn of(
        ws: &mut Workspace,
        formulas: &mut Formulas,
        formula: Ltl,
        rules: &Rules,
    ) -> Result<Self> {
        let is_output = |variable: u32| rules.owners[variable as usize] == Player::Even;
        let has_outputs = |&disjunct: &Ltl| formulas.variables(disjunct).into_iter().any(is_output);
        let (promised, failures): (Vec<Ltl>, Vec<Ltl>) = match formulas.view(formula) {
            View::Any(disjuncts) => disjuncts.into_iter().partition(has_outputs),
            _ => (vec![formula], Vec::new()),
        };
        let undivided =
            Part { assumptions: Ltl::constant(true), guarantees: formula, whole: formula };
        let mut decomposition =
            Self { parts: vec![undivided], assumptions: Ltl::constant(true), groups: Vec::new() };
        let [promised] = promised[..] else { return Ok(decomposition) };
        let assumptions = !formulas.make(View::Any(failures))?;
        let assumed = formulas.conjuncts(ws, assumptions)?;
        let groups = linked(formulas, assumed, rules.owners.len(), |_| true);
        let conjuncts = formulas.conjuncts(ws, promised)?;
        let guarantees = linked(formulas, conjuncts, rules.owners.len(), is_output);
        let variables = formulas.variables(promised);
        if guarantees.len() > 1 || groups.iter().any(|group| !group.concerns(&variables)) {
            (decomposition.assumptions, decomposition.groups) = (assumptions, groups);
            let part = |group: Group| decomposition.part(formulas, group.conjuncts);
            let parts: Vec<Part> = guarantees.into_iter().map(part).try_collect()?;
            ws.spend(parts.len() * decomposition.groups.len())?;
            decomposition.parts = parts;
        }
        Ok(decomposition)
    }

    fn part(&self, formulas: &mut Formulas, guarantees: Vec<Ltl>) -> Result<Part> {
        let guarantees = formulas.make(View::All(guarantees))?;
        let variables = formulas.variables(guarantees);
        let needed = self.groups.iter().filter(|group| group.concerns(&variables)).collect_vec();
        if needed.len() == self.groups.len() {
            return Part::new(formulas, self.assumptions, guarantees);
        }
        let needed = needed.iter().flat_map(|group| &group.conjuncts).copied().collect();
        let assumptions = formulas.make(View::All(needed))?;
        Part::new(formulas, assumptions, guarantees)
    }

    /// For each group of assumptions that `part` lacks, the game in which the environment only has
    /// to keep it. If the environment wins `part` and all of these, it wins the specification. If
    /// the system wins one of these, it does.
    pub fn left_out_of(&self, formulas: &mut Formulas, part: Part) -> Result<Vec<Part>> {
        let variables = formulas.variables(part.guarantees);
        let alone = |group: &Group| {
            let assumptions = formulas.make(View::All(group.conjuncts.clone()))?;
            Part::new(formulas, assumptions, Ltl::constant(false))
        };
        self.groups.iter().filter(|group| !group.concerns(&variables)).map(alone).collect()
    }

    /// The parts with all assumptions each. Their conjunction is the specification.
    pub fn with_all_assumptions(&self, formulas: &mut Formulas) -> Result<Vec<Part>> {
        let widened = |part: &Part| Part::new(formulas, self.assumptions, part.guarantees);
        self.parts.iter().map(widened).collect()
    }
}

impl Group {
    /// A group without variables is a constant, which concerns everyone.
    fn concerns(&self, variables: &[u32]) -> bool {
        let is_shared = |variable| variables.binary_search(variable).is_ok();
        self.variables.is_empty() || self.variables.iter().any(is_shared)
    }
}

/// Groups the conjuncts that are linked by those of the `count` variables that `is_link`. All that
/// have no such variable make the last group.
pub fn linked(
    formulas: &Formulas,
    conjuncts: Vec<Ltl>,
    count: usize,
    is_link: impl Fn(u32) -> bool,
) -> Vec<Group> {
    let links = |conjunct| {
        formulas.variables(conjunct).into_iter().filter(|&variable| is_link(variable)).collect_vec()
    };
    let conjuncts = conjuncts.into_iter().map(|conjunct| (links(conjunct), conjunct)).collect_vec();
    // For each variable, the least one that it is linked with.
    let mut leaders = (0..count as u32).collect_vec();
    for (links, _) in &conjuncts {
        let joined =
            links.iter().map(|&link| leaders[link as usize]).sorted().dedup().collect_vec();
        if let [first, others @ ..] = &joined[..]
            && !others.is_empty()
        {
            leaders.iter_mut().filter(|old| others.contains(old)).for_each(|old| *old = *first);
        }
    }
    let leader = |links: &[u32]| links.first().map_or(u32::MAX, |&link| leaders[link as usize]);
    let groups = conjuncts.into_iter().into_group_map_by(|(links, _)| leader(links));
    let group = |(_, members): (u32, Vec<(Vec<u32>, Ltl)>)| {
        let (links, conjuncts): (Vec<_>, _) = members.into_iter().unzip();
        Group { conjuncts, variables: links.into_iter().flatten().sorted().dedup().collect() }
    };
    groups.into_iter().sorted_by_key(|(leader, _)| *leader).map(group).collect()
}

impl Part {
    fn new(formulas: &mut Formulas, assumptions: Ltl, guarantees: Ltl) -> Result<Self> {
        let whole = formulas.make(View::Any(vec![!assumptions, guarantees]))?;
        Ok(Self { assumptions, guarantees, whole })
    }

    /// The `translator` remembers the assumptions for the next part.
    pub fn language(
        self,
        ws: &mut Workspace,
        formulas: &Formulas,
        translator: &mut Translator,
    ) -> Result<Minimal> {
        let multiply = |ws: &mut Workspace| {
            let mut union = Pool::new(Connective::Or);
            for side in [!self.assumptions, self.guarantees] {
                if side != Ltl::constant(false) {
                    let language = translator.language_of_copy(ws, formulas, side)?;
                    union.add(ws, language)?;
                }
            }
            union.finish(ws)
        };
        ws.take_diagrams();
        let stored =
            ws.route("multiplying out the pieces", multiply, |whole| size(&whole.forest))?;
        Minimal::of_stored(ws, stored)
    }
}
