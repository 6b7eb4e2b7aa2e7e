//! Dividing the propositions into inputs and outputs, as Spot's `ltlsynt` does.

use std::str::FromStr;

use itertools::Itertools;
use regex_lite::{Regex, RegexBuilder};
use rustc_hash::FxHashSet;

use super::Options;
use crate::given::automaton::About;
use crate::given::finite::ALIVE;
use crate::given::formula::SplitWord;
use crate::given::roles::Roles;
use crate::ground::error::{Error, ErrorKind};
use crate::ground::game::Player;
use crate::ground::rules::Rules;

/// Who moves first in each step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Semantics {
    /// The environment: outputs may depend on the current inputs, as in SYNTCOMP.
    #[default]
    Mealy,
    /// The system: outputs depend on earlier inputs only, as in the paper.
    Moore,
}

/// An entry in a list of inputs or outputs. It parses from a name or a `/regular expression/`.
#[derive(Clone, Debug)]
pub struct Signal(Pattern);

#[derive(Clone, Debug)]
enum Pattern {
    Name(String),
    /// As it was written, and ignoring case.
    Expression([Regex; 2]),
}

impl Signal {
    /// The proposition with this name. If there is none, the one that differs only in case.
    pub fn named(name: impl Into<String>) -> Self {
        Self(Pattern::Name(name.into()))
    }

    fn name(&self) -> Option<&str> {
        match &self.0 {
            Pattern::Name(name) => Some(name.as_str()).filter(|name| !name.is_empty()),
            Pattern::Expression(_) => None,
        }
    }
}

impl FromStr for Signal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let between = |mark| text.strip_prefix(mark)?.strip_suffix(mark);
        let Some(source) = between('/') else {
            return Ok(Self::named(between('"').unwrap_or(text)));
        };
        let compile = |ignores_case| {
            RegexBuilder::new(source).case_insensitive(ignores_case).build().map_err(Error::invalid)
        };
        Ok(Self(Pattern::Expression([compile(false)?, compile(true)?])))
    }
}

/// Who sets which proposition, and who moves first. By default that is as the specification
/// declares, and the environment moves first if it does not say.
#[derive(Clone, Debug, Default)]
pub struct Signals {
    /// The inputs and the outputs.
    lists: [Option<Vec<Signal>>; 2],
    /// The inputs that the system cannot read.
    unobservable: Vec<Signal>,
    /// `None` leaves it to the specification.
    semantics: Option<Semantics>,
}

/// How firmly a list claims a proposition. Its name counts for more than a match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Unlisted,
    /// The list was not given, so it takes whatever the other leaves.
    Rest,
    MatchedIgnoringCase,
    Matched,
    /// A name in the list differs from it only in case, and is no proposition itself.
    NamedIgnoringCase,
    Named,
}

/// What an entry of a list stands for among the propositions of one specification.
struct Entry<'a> {
    pattern: &'a Pattern,
    owner: Player,
    claim: Claim,
    /// Their positions.
    propositions: Vec<usize>,
}

impl Entry<'_> {
    /// What to say if it stands for nothing.
    fn complaint(&self) -> Option<String> {
        match self.pattern {
            _ if !self.propositions.is_empty() => None,
            Pattern::Name(name) => Some(format!("the specification has no proposition {name:?}")),
            Pattern::Expression([exact, _]) => {
                Some(format!("the specification has no proposition that matches /{exact}/"))
            }
        }
    }

    /// Whether its author took `word` for a name, where the formula has operators and `name`.
    fn means(&self, word: &str, name: &str, is_doubtful: bool) -> bool {
        let is_idle = self.propositions.is_empty();
        match self.pattern {
            Pattern::Name(listed) => listed == word || is_idle && listed.eq_ignore_ascii_case(word),
            Pattern::Expression([exact, alike]) => {
                let fits =
                    |expression: &Regex| expression.is_match(word) && !expression.is_match(name);
                match self.claim {
                    Claim::Matched => is_doubtful && fits(exact),
                    _ => is_doubtful && fits(alike) || is_idle && fits(exact),
                }
            }
        }
    }
}

fn refusal(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Signals, message)
}

impl Signals {
    /// A list that is not given takes what the other leaves. Without either, the declared outputs
    /// count. `semantics` replaces what the specification declares.
    ///
    /// # Errors
    ///
    /// If both lists have the same name.
    pub fn new(
        inputs: Option<Vec<Signal>>,
        outputs: Option<Vec<Signal>>,
        semantics: Semantics,
    ) -> Result<Self, Error> {
        Ok(Self { semantics: Some(semantics), ..Self::listed(inputs, outputs)? })
    }

    /// As [`Self::new`], but the specification says who moves first.
    ///
    /// # Errors
    ///
    /// As for [`Self::new`].
    pub fn listed(
        inputs: Option<Vec<Signal>>,
        outputs: Option<Vec<Signal>>,
    ) -> Result<Self, Error> {
        let signals = Self { lists: [inputs, outputs], ..Self::default() };
        let inputs: FxHashSet<&str> = signals.names(0).collect();
        if let Some(name) = signals.names(1).find(|name| inputs.contains(name)) {
            return Err(refusal(format!("the proposition {name:?} is in both --ins and --outs")));
        }
        drop(inputs);
        Ok(signals)
    }

    /// The same game, in which the system cannot read some inputs. It must then win for all their
    /// values, and its circuit has no port for them. They need not be listed as inputs too.
    pub fn with_unobservable(self, unobservable: Vec<Signal>) -> Self {
        Self { unobservable, ..self }
    }

    pub(super) fn semantics(&self, about: &About) -> Semantics {
        let declared = if about.roles.is_moore { Semantics::Moore } else { Semantics::Mealy };
        self.semantics.unwrap_or(declared)
    }

    /// The positions of the propositions that the system cannot read. A misspelt entry would let it
    /// read one after all, so that gets a warning.
    pub(super) fn hidden(&self, about: &About, options: &Options) -> Result<Vec<u32>, Error> {
        let alone = self.unobservable_alone();
        let entries = alone.entries(&about.alphabet.names);
        about.splits.iter().try_for_each(|split| alone.refuse_split(split, &entries))?;
        alone.claims(&about.alphabet.names, &entries)?;
        entries.iter().filter_map(Entry::complaint).unique().for_each(|text| options.warn(text));
        let all = entries.iter().flat_map(|entry| &entry.propositions);
        Ok(all.map(|&at| at as u32).sorted().dedup().collect())
    }

    fn unobservable_alone(&self) -> Self {
        Self { lists: [Some(self.unobservable.clone()), None], ..Self::default() }
    }

    pub(super) fn rules(&self, about: &About, options: &Options) -> Result<Rules, Error> {
        let first =
            if self.semantics(about) == Semantics::Moore { Player::Even } else { Player::Odd };
        let hidden = self.hidden(about, options)?;
        let mut owners = self.owners(about, &hidden, options)?;
        // The system ends a finite trace, by one more output.
        owners.extend(about.is_finite.then_some(Player::Even));
        Ok(Rules { owners, first, hidden })
    }

    /// As [`Self::rules`], for words that are settled. No delay can be taken out of them again.
    pub(super) fn rules_of_language(
        &self,
        about: &About,
        options: &Options,
    ) -> Result<Rules, Error> {
        let (rules, roles) = (self.rules(about, options)?, &about.roles);
        let mut owned = about.alphabet.names.iter().zip(&rules.owners);
        let is_overridden = |(name, &owner): (&String, &Player)| {
            let lists = [&roles.inputs, &roles.outputs];
            let other_side = lists[usize::from(owner == Player::Odd)];
            other_side.as_ref().is_some_and(|names| names.contains(name))
        };
        if roles.has_delayed_outputs && (rules.first == Player::Odd || owned.any(is_overridden)) {
            return Err(delayed_for_another_game());
        }
        Ok(rules)
    }

    /// Refuses unless it is clear who moves first.
    pub(super) fn check_first_mover(&self, about: &About) -> Result<(), Error> {
        if self.semantics.is_none() && about.roles.mixes_semantics() {
            return Err(refusal(
                "the specifications disagree on who moves first; choose with --semantics",
            ));
        }
        Ok(())
    }

    /// The warnings that a specification with these propositions gets, one for each entry of the
    /// lists that stands for none of them.
    pub fn missing(&self, propositions: &[String]) -> Vec<String> {
        let alone = self.unobservable_alone();
        let entries = self.entries(propositions).into_iter().chain(alone.entries(propositions));
        entries.filter_map(|entry| entry.complaint()).unique().collect()
    }

    /// The listed names that stand for no proposition, each with its owner.
    pub(super) fn unused(&self, about: &About) -> Result<Vec<(String, Player)>, Error> {
        let entries = self.entries(&about.alphabet.names);
        let unused = entries.iter().filter_map(|entry| match entry.pattern {
            Pattern::Name(name)
                if entry.propositions.is_empty() && !(about.is_finite && name == ALIVE) =>
            {
                Some((name.clone(), entry.owner))
            }
            _ => None,
        });
        let mut unused = unused.unique_by(|port| port.0.clone()).collect_vec();
        let names = unused.iter().map(|port| port.0.clone()).collect_vec();
        for entry in self.unobservable_alone().entries(&names) {
            unused.retain(|port| !entry.propositions.iter().any(|&at| names[at] == port.0));
        }
        Ok(unused)
    }

    /// Who sets each proposition.
    fn owners(
        &self,
        about: &About,
        hidden: &[u32],
        options: &Options,
    ) -> Result<Vec<Player>, Error> {
        if about.alphabet.explicit {
            let message = "the letters of `Alphabet:` cannot be divided into inputs and outputs";
            return Err(refusal(message));
        }
        if about.is_arena {
            let message = "this is a game arena, in which the states have owners; \
                           give the specification that it was made from";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let has_lists = self.lists.iter().any(Option::is_some);
        if !has_lists && about.roles.outputs.is_none() {
            return Err(refusal(
                "nothing says which propositions are outputs; \
                 give --outs or --ins, or add `controllable-AP:` to the header \
                 (if the system is to move first, also give --semantics=moore)",
            ));
        }
        let names = &about.alphabet.names;
        let entries = self.entries(names);
        about.splits.iter().try_for_each(|split| self.refuse_split(split, &entries))?;
        entries.iter().filter_map(Entry::complaint).unique().for_each(|text| options.warn(text));
        let mut owners = Vec::new();
        for (name, claims) in names.iter().zip(self.claims(names, &entries)?) {
            let declared = about.roles.owner(name);
            let is_hidden = hidden.contains(&(owners.len() as u32));
            let owner = match declared {
                _ if is_hidden && has_lists && claims[1] <= Claim::Rest => Player::Odd,
                _ if has_lists => listed_owner(name, claims)?,
                Some(owner) => owner,
                None => return Err(unclear_owner(name, &about.roles)),
            };
            if is_hidden && owner == Player::Even {
                return Err(refusal(format!(
                    "{name:?} is an output, so it cannot be in --unobservable-ins"
                )));
            }
            if declared.is_some_and(|declared| declared != owner) {
                let overridden = "`controllable-AP:` or TLSF's `OUTPUTS`";
                options.warn(format!("the command line overrides {overridden} for {name:?}"));
            }
            owners.push(owner);
        }
        Ok(owners)
    }

    /// The names among the inputs (0) or the outputs (1).
    fn names(&self, side: usize) -> impl Iterator<Item = &str> {
        self.lists[side].iter().flatten().filter_map(Signal::name)
    }

    /// syfco lowercases formulas but not signal lists, so an entry that finds no proposition tries
    /// again, ignoring case. A name then passes over the propositions that are listed themselves.
    fn entries(&self, names: &[String]) -> Vec<Entry<'_>> {
        let listed: FxHashSet<&str> = self.names(0).chain(self.names(1)).collect();
        let lowered = names.iter().map(|name| name.to_lowercase()).collect_vec();
        let find =
            |fits: &dyn Fn(usize) -> bool| (0..names.len()).filter(|&at| fits(at)).collect_vec();
        let mut entries = Vec::new();
        for (list, owner) in self.lists.iter().zip([Player::Odd, Player::Even]) {
            for Signal(pattern) in list.iter().flatten() {
                let (mut claim, mut propositions) = match pattern {
                    Pattern::Name(name) if name.is_empty() && !names.contains(name) => continue,
                    Pattern::Name(name) => (Claim::Named, find(&|at| names[at] == *name)),
                    Pattern::Expression([exact, _]) => {
                        (Claim::Matched, find(&|at| exact.is_match(&names[at])))
                    }
                };
                if propositions.is_empty() {
                    (claim, propositions) = match pattern {
                        Pattern::Name(name) => {
                            let name = name.to_lowercase();
                            let fits =
                                |at: usize| lowered[at] == name && !listed.contains(&*names[at]);
                            (Claim::NamedIgnoringCase, find(&fits))
                        }
                        Pattern::Expression([_, alike]) => {
                            (Claim::MatchedIgnoringCase, find(&|at| alike.is_match(&names[at])))
                        }
                    };
                }
                entries.push(Entry { pattern, owner, claim, propositions });
            }
        }
        entries
    }

    /// With `Grant` in a list, a verdict on `G rant` would answer another question.
    fn refuse_split(&self, split: &SplitWord, entries: &[Entry]) -> Result<(), Error> {
        let name = &split.text[split.operators..];
        let is_listed =
            |word: &str| self.names(0).chain(self.names(1)).any(|listed| listed == word);
        let is_meant = |&start: &usize| {
            let word = &split.text[start..];
            entries.iter().any(|entry| entry.means(word, name, split.is_doubtful))
                && (is_listed(word) || !is_listed(name))
        };
        match (0..split.operators).find(is_meant) {
            Some(start) => {
                Err(refusal(format!("a listed signal is missing: {}", split.advice(start))))
            }
            None => Ok(()),
        }
    }

    /// For each proposition, the claims of the inputs and of the outputs.
    fn claims(&self, names: &[String], entries: &[Entry]) -> Result<Vec<[Claim; 2]>, Error> {
        let least = |list: &Option<_>| if list.is_some() { Claim::Unlisted } else { Claim::Rest };
        let mut claims = vec![self.lists.each_ref().map(least); names.len()];
        for Entry { pattern, owner, claim, propositions } in entries {
            if let (Pattern::Name(name), Claim::NamedIgnoringCase, [_, _, ..]) =
                (pattern, claim, &propositions[..])
            {
                let several =
                    propositions.iter().map(|&at| format!("{:?}", names[at])).join(" or ");
                return Err(refusal(format!("the listed name {name:?} could be {several}")));
            }
            for &at in propositions {
                let firmest = &mut claims[at][usize::from(*owner == Player::Even)];
                *firmest = (*firmest).max(*claim);
            }
        }
        Ok(claims)
    }
}

fn unclear_owner(name: &String, roles: &Roles) -> Error {
    let problem = if roles.outputs.as_ref().is_some_and(|outputs| outputs.contains(name)) {
        format!("{name:?} is an input of one specification and an output of another")
    } else {
        format!("no specification declares {name:?} as an input or an output")
    };
    refusal(format!("{problem}; give --outs or --ins"))
}

pub(super) fn delayed_for_another_game() -> Error {
    refusal(
        "this language has its outputs delayed for `TARGET: Moore`, so it fits no other outputs \
         or semantics; give the TLSF specification itself",
    )
}

fn listed_owner(name: &str, [input, output]: [Claim; 2]) -> Result<Player, Error> {
    if input == output {
        let lists = if input == Claim::Unlisted { "neither --ins nor" } else { "both --ins and" };
        return Err(refusal(format!("the proposition {name:?} is in {lists} --outs")));
    }
    Ok(if output > input { Player::Even } else { Player::Odd })
}
