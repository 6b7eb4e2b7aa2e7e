//! From a forest to something that can be printed: choosing its colors and numbering its states.

use std::sync::Arc;

use super::Options;
use crate::automaton::About;
use crate::id::Color;
use crate::letters::Diagrams;
use crate::limits::Result;
use crate::print::{Kind, Minimized, Numbering, Parity};
use crate::rebuild::{Flat, Forest};
use crate::workspace::{Stage, Workspace};

/// A result that still lacks the arena of its labels.
pub struct Draft(Minimized);

impl Draft {
    /// A parity automaton takes the first of `styles` that needs the fewest sets, or min even if
    /// there is none.
    pub fn new(
        ws: &mut Workspace,
        (about, forest): (&About, &Forest),
        kind: Kind,
        styles: &[Parity],
        options: &Options,
    ) -> Result<Self> {
        ws.progress.enter(Stage::Printing);
        let hidden = forest.sink().filter(|_| !options.complete);
        let hidden_root = hidden.and_then(|sink| forest.component_of[sink]);
        let numbered = |(&style, least): (&Parity, Color)| {
            let colors = forest.colors(least);
            let shown = forest.component_ids().filter(|&id| Some(id) != hidden_root);
            let range = shown.map(|id| colors[id]).max().map(|highest| least..=highest);
            (least, Numbering::parity(style, range))
        };
        // If roots of both verdicts are tallest, which may come first depends on the style.
        let natural = forest.least_color();
        let choices = itertools::iproduct!(styles, [natural, Color(1 - natural.0)]).map(numbered);
        let (least, numbering) = match kind {
            Kind::Level(_) => (natural, Numbering::CO_BUCHI),
            Kind::Rerailing | Kind::Dpw { .. } => choices
                .min_by_key(|choice| choice.1.count)
                .unwrap_or_else(|| numbered((&Parity::MinEven, natural))),
        };
        let flat = Flat::of(ws, forest, least)?;
        let (clusters, hidden) = (flat.clusters(forest, least), hidden.and(flat.sink));
        let (about, diagrams) = (about.clone(), Arc::default());
        Ok(Self(Minimized { about, diagrams, flat, clusters, kind, numbering, hidden }))
    }

    pub fn finish(self, diagrams: impl Into<Arc<Diagrams>>) -> Minimized {
        Minimized { diagrams: diagrams.into(), ..self.0 }
    }
}
