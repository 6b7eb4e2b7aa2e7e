//! Assumptions and guarantees, and the one formula that they stand for.
//!
//! The sections and their meaning are those of TLSF (Jacobs, Klein and Schirmer, arXiv 1604.02284):
//!
//! ```text
//! standard:  INITIALLY -> PRESET & (G REQUIRE & ASSUME -> G ASSERT & GUARANTEE)
//! strict:    INITIALLY -> PRESET & (ASSERT W !REQUIRE) & (G REQUIRE & ASSUME -> GUARANTEE)
//! ```

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::given::finite::Traces;
use crate::given::formula::{Expression, Node, NodeId, Temporal, Window};
use crate::given::subformulas::Subformulas;
use crate::ground::error::Location;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
}

impl Section {
    /// Each with its names in TLSF.
    pub const ALL: [(Self, &[&str]); 6] = [
        (Self::Initially, &["INITIALLY"]),
        (Self::Preset, &["PRESET"]),
        (Self::Require, &["REQUIRE", "REQUIREMENTS"]),
        (Self::Assert, &["ASSERT", "INVARIANTS"]),
        (Self::Assume, &["ASSUME", "ASSUMPTIONS"]),
        (Self::Guarantee, &["GUARANTEE", "GUARANTEES"]),
    ];

    pub fn is_assumed(self) -> bool {
        matches!(self, Self::Initially | Self::Require | Self::Assume)
    }
}

/// An assumption or a guarantee of a [`Specification`](crate::Specification).
#[derive(Clone)]
pub struct Requirement {
    pub(crate) section: Section,
    pub(crate) text: String,
    pub(crate) location: Option<Location>,
    /// Those of one file share their nodes.
    pub(crate) source: Arc<Expression<Temporal>>,
    pub(crate) root: NodeId,
    /// How its text was read.
    pub(crate) traces: Traces,
}

/// Puts requirements together. Propositions are numbered as they appear in the result.
#[derive(Default)]
pub struct Assembly {
    pub is_strict: bool,
    nodes: Subformulas,
    /// For each source, by its address.
    copies: FxHashMap<*const Expression<Temporal>, FxHashMap<NodeId, NodeId>>,
}

impl Assembly {
    /// The formula of a single requirement as it is written, without the `G` of its section.
    pub fn bare(mut self, requirement: &Requirement) -> Expression<Temporal> {
        let root = self.copy(requirement);
        self.nodes.finish(root)
    }

    /// What a single requirement asks for.
    pub fn alone(mut self, requirement: &Requirement) -> Expression<Temporal> {
        let mut root = self.copy(requirement);
        if matches!(requirement.section, Section::Require | Section::Assert) {
            root = self.nodes.window(Window::ALWAYS, root);
        }
        self.nodes.finish(root)
    }

    /// Those of `names` that the formula lacks become its last propositions. It comes with the
    /// subformulas that are assumed.
    pub fn whole(
        mut self,
        all: &[&Requirement],
        names: &[String],
    ) -> (Expression<Temporal>, Vec<NodeId>) {
        let initially = self.section(all, Section::Initially);
        let mut promised = self.section(all, Section::Preset);
        if self.is_strict {
            let asserted = self.section(all, Section::Assert);
            let required = self.section(all, Section::Require);
            promised.extend(self.unless_broken(asserted, required));
        }
        let required = self.section(all, Section::Require);
        let mut assumed = self.always(required).into_iter().collect_vec();
        assumed.extend(self.section(all, Section::Assume));
        let asserted = if self.is_strict { Vec::new() } else { self.section(all, Section::Assert) };
        let mut guaranteed = self.always(asserted).into_iter().collect_vec();
        guaranteed.extend(self.section(all, Section::Guarantee));
        let premises = [&initially[..], &assumed].concat();
        promised.extend(self.under(assumed, guaranteed));
        let conjuncts = self.under(initially, promised);
        let root = self.nodes.all(conjuncts);
        for name in names {
            self.nodes.name(name.clone());
        }
        (self.nodes.finish(root), premises)
    }

    fn copy(&mut self, Requirement { source, root, .. }: &Requirement) -> NodeId {
        let copies = self.copies.entry(Arc::as_ptr(source)).or_default();
        self.nodes.import(source, *root, copies, |nodes, name| nodes.atom(name.to_owned()))
    }

    fn section(&mut self, all: &[&Requirement], section: Section) -> Vec<NodeId> {
        let of_section = all.iter().filter(|requirement| requirement.section == section);
        of_section.map(|requirement| self.copy(requirement)).collect()
    }

    fn always(&mut self, conjuncts: Vec<NodeId>) -> Option<NodeId> {
        let all = (!conjuncts.is_empty()).then(|| self.nodes.all(conjuncts))?;
        Some(self.nodes.window(Window::ALWAYS, all))
    }

    /// `asserted W !required`.
    fn unless_broken(&mut self, asserted: Vec<NodeId>, required: Vec<NodeId>) -> Option<NodeId> {
        if asserted.is_empty() || required.is_empty() {
            return self.always(asserted);
        }
        let [asserted, required] = [asserted, required].map(|side| self.nodes.all(side));
        let broken = self.nodes.add(Node::Not(required));
        Some(self.nodes.add(Node::Temporal(Temporal::WeakUntil, [asserted, broken])))
    }

    /// The conjuncts of `premises -> conclusions`.
    fn under(&mut self, premises: Vec<NodeId>, conclusions: Vec<NodeId>) -> Vec<NodeId> {
        if premises.is_empty() {
            return conclusions;
        }
        let [premise, conclusion] = [premises, conclusions].map(|side| self.nodes.all(side));
        vec![self.nodes.implies(premise, conclusion)]
    }
}
