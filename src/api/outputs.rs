//! The automata that a language can be given as, and their text.

use std::sync::Arc;

use super::language::Words;
use super::{Language, Options};
use crate::given::automaton::{About, ChainLevel};
use crate::ground::error::{Error, ErrorKind};
use crate::ground::id::Color;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Flat;
use crate::paper::rebuild;
use crate::routes::automata::{self, Built, Request};
use crate::text::print::{self, Layout};
use crate::ways_out::present::{Acceptance, Kind, Minimized, Numbering, Parity};

/// How a deterministic automaton is to be written. Start from [`Style::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// The first of these that needs the fewest acceptance sets is taken; `min even` if there is
    /// none.
    pub parities: Vec<Parity>,
    /// The acceptance condition.
    pub acceptance: Acceptance,
    /// Put the marks on states, not on edges. That can take more states.
    pub state_based: bool,
    /// Search on past [`Options::budget`], until the size is proven minimal. That can take
    /// exponential time. It goes with parity, Büchi and co-Büchi acceptance.
    pub exact: bool,
}

impl Style {
    fn refusal(&self) -> Error {
        let kind = if self.acceptance == Acceptance::Buchi { "Büchi" } else { "co-Büchi" };
        let message = format!(
            "no deterministic {kind} automaton has this language; \
             parity, Rabin and Streett acceptance always work"
        );
        Error::new(ErrorKind::Unsupported, message)
    }
}

impl Options {
    fn request(&self, is_state_based: bool) -> Request {
        Request { is_state_based, is_complete: self.complete, budget: self.budget, is_exact: false }
    }
}

impl Language {
    /// The minimal rerailing automaton. It is canonical: it depends on the words and the order of
    /// the propositions alone. For finite traces it is the minimal DFA, which accepts a trace if its last
    /// edge is marked.
    pub fn minimal(&self, options: &Options) -> Minimized {
        let minimal = match &self.words {
            Words::Infinite(minimal) => minimal,
            Words::Finite(stored) => {
                return Minimized::of_dfa(
                    About::clone(&self.about),
                    stored,
                    false,
                    options.complete,
                );
            }
        };
        let (numbering, least) =
            Numbering::fewest_sets(&minimal.stored.forest, &[], options.complete);
        Minimized {
            about: About::clone(&self.about),
            diagrams: minimal.stored.diagrams.clone(),
            forest: minimal.stored.forest.clone(),
            flat: minimal.flat.clone(),
            jumps: Vec::new(),
            least,
            kind: Kind::Rerailing,
            numbering,
            hidden: minimal.flat.sink.filter(|_| !options.complete),
            distances: Vec::new(),
        }
    }

    /// A small deterministic automaton. It is provably minimal if it meets its
    /// [`Minimized::lower_bound`], and never larger than a parity automaton that the language came
    /// from, if that has its marks in the same place. Only generalized Rabin acceptance with
    /// marks on states can be larger: it aims at a small product with a model.
    ///
    /// For finite traces only [`Style::state_based`] may be set. It gives the minimal DFA that accepts a
    /// trace if it ends in a marked state.
    ///
    /// # Errors
    ///
    /// If no deterministic automaton with that acceptance has the language, or if it needs more
    /// than [`Options::max_states`] states. It can be exponentially larger. With
    /// [`Style::exact`], also if the proof is too large to attempt; the error then has both bounds.
    pub fn deterministic(&self, style: &Style, options: &Options) -> Result<Minimized, Error> {
        let is_parity = matches!(
            style.acceptance,
            Acceptance::Parity | Acceptance::Buchi | Acceptance::CoBuchi
        );
        if style.exact && !is_parity {
            let message = "the exact search needs parity, Büchi or co-Büchi acceptance; \
                           automata with several pairs can be smaller than those it knows";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if let Words::Finite(stored) = &self.words
            && style.acceptance == Acceptance::default()
            && style.parities.is_empty()
            && !style.exact
        {
            let about = About::clone(&self.about);
            return Ok(Minimized::of_dfa(about, stored, style.state_based, options.complete));
        }
        let (minimal, ws) = (self.infinite()?, &mut self.workspace(options));
        let built = automata::deterministic(
            ws,
            minimal,
            style.acceptance,
            &style.parities,
            Request { is_exact: style.exact, ..options.request(style.state_based) },
        )?;
        let (built, rerailing) = (built.ok_or_else(|| style.refusal())?, self.minimal(options));
        let lower_bound = match built.numbering.is_parity() {
            true => rerailing.state_count() + built.proven_excess,
            false => (minimal.stored.forest.tracker_len()
                - usize::from(rerailing.hidden.is_some()))
            .max(1),
        };
        let kind = Kind::Dpw { lower_bound, is_state_based: style.state_based };
        Ok(self.result(ws, kind, built, options))
    }

    /// A limit-deterministic Büchi automaton that is good for MDPs: the best scheduler of its
    /// product with an MDP has the best probability that the MDP has for the language. It has no
    /// ε-edges, and it is deterministic if the language allows that.
    ///
    /// # Errors
    ///
    /// If it needs more than [`Options::max_states`] states.
    pub fn ldba(&self, state_based: bool, options: &Options) -> Result<Minimized, Error> {
        let ws = &mut self.workspace(options);
        let built =
            automata::limit_deterministic(ws, self.infinite()?, options.request(state_based))?;
        Ok(self.result(ws, Kind::Ldba { is_state_based: state_based }, built, options))
    }

    /// Takes the store out of the workspace.
    fn result(&self, ws: &mut Workspace, kind: Kind, built: Built, options: &Options) -> Minimized {
        let Built { flat, jumps, numbering, nesting: (forest, least), .. } = built;
        Minimized {
            about: About::clone(&self.about),
            diagrams: ws.take_diagrams().into(),
            forest: forest.into(),
            hidden: flat.sink.filter(|_| !options.complete),
            flat: flat.into(),
            jumps,
            least,
            kind,
            numbering,
            distances: Vec::new(),
        }
    }

    /// A chain of minimal history-deterministic co-Büchi automata, largest first. A word is in the
    /// language if an even number of them accept it.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn decompose(&self, options: &Options) -> Result<Vec<Minimized>, Error> {
        self.chain(self.infinite()?.stored.forest.least_color(), options)
    }

    /// As [`Self::decompose`], but level i accepts the words whose natural color is at least i, as
    /// Ehlers and Schewe define it. That can take one more level.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn decompose_natural(&self, options: &Options) -> Result<Vec<Minimized>, Error> {
        self.chain(Color(0), options)
    }

    fn chain(&self, least: Color, options: &Options) -> Result<Vec<Minimized>, Error> {
        let ws = &mut self.workspace(options);
        let forests = rebuild::into_levels(ws, &self.infinite()?.stored.forest, least)?;
        let flats = forests.iter().map(|forest| Flat::of(ws, forest, forest.least_color()));
        let flats: Vec<Flat> = flats.collect::<Result<_, _>>()?;
        let (count, diagrams) = (forests.len(), Arc::new(ws.take_diagrams()));
        let levels = itertools::izip!(1.., forests, flats).map(|(index, forest, flat)| Minimized {
            about: About::clone(&self.about),
            diagrams: diagrams.clone(),
            jumps: Vec::new(),
            least: forest.least_color(),
            kind: Kind::Level(ChainLevel { index, count }),
            numbering: Numbering::CO_BUCHI,
            hidden: flat.sink.filter(|_| !options.complete),
            forest: forest.into(),
            flat: flat.into(),
            distances: Vec::new(),
        });
        Ok(levels.collect())
    }
}

impl Minimized {
    /// The same automaton with another `name:`, or without one.
    pub fn with_name(mut self, name: Option<String>) -> Self {
        self.about.name = name;
        self
    }

    /// The automaton in HOA.
    ///
    /// # Errors
    ///
    /// If the text would exceed the size limit. Edges can be quadratic in the states.
    pub fn to_hoa(&self) -> Result<String, Error> {
        Ok(print::hoa(self, &Layout::default())?)
    }

    /// As [`Self::to_hoa`], with only the headers of the HOA specification, so also without
    /// `controllable-AP:`. The language stays the same.
    ///
    /// # Errors
    ///
    /// As for [`Self::to_hoa`].
    pub fn to_plain_hoa(&self) -> Result<String, Error> {
        Ok(print::hoa(self, &Layout { plain: true, ..Layout::default() })?)
    }

    /// As [`Self::to_plain_hoa`], with every label as a sum of products however long, as PRISM
    /// needs it.
    ///
    /// # Errors
    ///
    /// As for [`Self::to_hoa`].
    pub fn to_hoa_without_aliases(&self) -> Result<String, Error> {
        self.to_hoa_with(&Layout { plain: true, without_aliases: true, ..Layout::default() })
    }

    /// As [`Self::to_hoa`], in any layout.
    ///
    /// # Errors
    ///
    /// As for [`Self::to_hoa`], and if the labels are to be implicit, but the automaton is not both
    /// deterministic and [complete](Options::complete).
    pub fn to_hoa_with(&self, layout: &Layout) -> Result<String, Error> {
        if layout.implicit_labels && !(self.is_deterministic() && self.hidden.is_none()) {
            let message = "implicit labels need a deterministic and complete automaton";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(print::hoa(self, layout)?)
    }

    /// The automaton in Graphviz's DOT, with nested components as nested clusters.
    ///
    /// # Errors
    ///
    /// If the text would exceed the size limit.
    pub fn to_dot(&self) -> Result<String, Error> {
        Ok(print::dot(self)?)
    }
}
