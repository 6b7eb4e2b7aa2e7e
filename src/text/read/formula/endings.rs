//! What in a formula speaks of the end of a trace, and may not be read as its author meant.

use super::operators::Spelled;
use crate::given::finite::Traces;
use crate::text::read::fault::{Fault, Input, Problem};

/// The advice for a formula that seems to be about finite traces, but is not read so.
pub const FOR_FINITE: &str = "for finite traces, give --finite";

/// The first place of each kind.
#[derive(Default)]
pub struct Endings<'a> {
    /// `WX`, `wX` or `N`.
    pub weak_next: Option<Input<'a>>,
    bare_next: Option<Input<'a>>,
    marked: Option<Input<'a>>,
    /// An `F[n:m]` that is met by ending early.
    weak_deadline: Option<Input<'a>>,
}

impl<'a> Endings<'a> {
    pub fn note(&mut self, place: Input<'a>, spelled: Spelled, traces: Traces) {
        let meaning = spelled.meaning(traces);
        let kind = match spelled {
            Spelled { is_marked: true, .. } => &mut self.marked,
            Spelled { is_next: true, .. } => &mut self.bare_next,
            _ if meaning.counts_end && meaning.to != Some(0) => &mut self.weak_deadline,
            _ => return,
        };
        kind.get_or_insert(place);
    }

    /// The warnings, each with the text from its place on.
    pub fn judge(&self, traces: Traces) -> Result<Vec<(Input<'a>, String)>, Fault> {
        if let (Traces::Finite(None), Some(place), Some(_)) =
            (traces, self.bare_next, self.weak_next)
        {
            let message = "beside `WX`, `wX` or `N`, this `X` may be meant to be strong; \
                           choose with --next=strong or --next=weak";
            return Err(Problem::Foreign(message).at(place).into());
        }
        let marked = self.marked.filter(|_| !traces.are_finite());
        let marked = marked.map(|place| (place, strong_on_infinite()));
        Ok(marked
            .into_iter()
            .chain(self.weak_deadline.map(|place| (place, weak_deadline())))
            .collect())
    }
}

pub fn strong_on_infinite() -> String {
    format!("on infinite words the strong next is just `X`; {FOR_FINITE}")
}

pub fn weak_deadline() -> String {
    "a trace meets this bound by ending early; to demand the goal, put `!` before the `]`"
        .to_owned()
}
