//! The value of a formula on a word, by the definition of each operator.
//!
//! This checks the words that the solvers find, so it shares no code with them.

use crate::given::formula::{Expression, Node, Temporal, Window};
use crate::ground::id::Id;
use crate::ground::letters::Lasso;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// So many values count as one step, and as one edge in memory.
const VALUES_PER_STEP: usize = 8;

/// The value of a subformula at each position. The last `period` repeat for ever. With a past operator,
/// that can begin later than the cycle of the word does.
#[derive(Clone)]
struct Values {
    listed: Vec<bool>,
    period: usize,
}

impl Values {
    fn of(length: usize, period: usize, value: impl FnMut(usize) -> bool) -> Self {
        let mut listed: Vec<bool> = (0..length).map(value).collect();
        while period > 0
            && listed.len() > period
            && listed[listed.len() - 1] == listed[listed.len() - 1 - period]
        {
            listed.pop();
        }
        Self { listed, period }
    }

    /// The listed position that stands for this one, unless the word has ended.
    fn place(&self, position: usize) -> Option<usize> {
        let start = self.listed.len() - self.period;
        if position < start {
            Some(position)
        } else {
            Some(start + (position - start).checked_rem(self.period)?)
        }
    }

    fn at(&self, position: usize) -> bool {
        self.place(position).is_some_and(|place| self.listed[place])
    }

    fn negated_if(&self, condition: bool) -> Self {
        Self {
            listed: self.listed.iter().map(|&value| value != condition).collect(),
            period: self.period,
        }
    }

    /// For a position, the first from there on that has this value.
    fn next(&self, wanted: bool) -> impl Fn(usize) -> Option<usize> {
        let (length, mut found) = (self.listed.len() + self.period, None);
        let mut distances = vec![None; length];
        for position in (0..length).rev() {
            found = if self.at(position) == wanted { Some(position) } else { found };
            distances[position] = found.map(|found| found - position);
        }
        move |position| Some(position + distances[self.place(position)?]?)
    }

    /// For each of the first positions, the last up to there that has this value.
    fn latest(&self, wanted: bool, length: usize) -> Vec<Option<usize>> {
        let mut found = None;
        let at = |position| {
            found = if self.at(position) == wanted { Some(position) } else { found };
            found
        };
        (0..length).map(at).collect()
    }
}

/// `hold U goal` or `hold S goal` within the window, or their dual.
fn within(window: Window, hold: &Values, goal: &Values) -> Values {
    let [hold, goal] = [hold, goal].map(|values| values.negated_if(window.is_always));
    let (length, period) = (hold.listed.len().max(goal.listed.len()), goal.period);
    let (from, to) = (window.from as usize, window.to.map(|to| to as usize));
    let is_near = |distance: usize| to.is_none_or(|to| distance <= to);
    let values = if window.is_past {
        let length = length + if period > 0 { to.unwrap_or(from + period) } else { 0 };
        let (goals, breaks) = (goal.latest(true, length), hold.latest(false, length));
        Values::of(length, period, |now| {
            let met = now.checked_sub(from).and_then(|latest| goals[latest]);
            met.is_some_and(|met| {
                is_near(now - met) && breaks[now].is_none_or(|broken| broken <= met)
            })
        })
    } else {
        let (goals, breaks) = (goal.next(true), hold.next(false));
        let end = (window.counts_end && period == 0).then_some(length);
        Values::of(length, period, |now| {
            let met = goals(now + from).or(end);
            met.is_some_and(|met| {
                is_near(met - now) && breaks(now).is_none_or(|broken| broken >= met)
            })
        })
    };
    values.negated_if(window.is_always)
}

fn temporal(operator: Temporal, left: &Values, right: &Values) -> Values {
    let (length, period) = (left.listed.len().max(right.listed.len()), left.period);
    let both = |join: fn(bool, bool) -> bool| {
        Values::of(length, period, |at| join(left.at(at), right.at(at)))
    };
    match operator {
        Temporal::Next => within(Window::NEXT, &both(|_, _| false), right),
        Temporal::Until => within(Window::EVENTUALLY, left, right),
        Temporal::Release => within(Window::ALWAYS, left, right),
        Temporal::WeakUntil => within(Window::ALWAYS, right, &both(|left, right| left || right)),
        Temporal::StrongRelease => {
            within(Window::EVENTUALLY, right, &both(|left, right| left && right))
        }
        Temporal::Window(window) => within(window, left, right),
    }
}

impl Expression<Temporal> {
    /// Whether it holds at the start of `word`, which is finite if it has no cycle.
    pub fn holds_on(&self, ws: &mut Workspace, word: &Lasso) -> Result<bool> {
        let (letters, period) = (word.letters().collect::<Vec<_>>(), word.cycle.len());
        let mut last_readers = vec![0; self.nodes.len()];
        for (reader, node) in self.nodes.iter().enumerate() {
            node.operands().iter().for_each(|&operand| last_readers[operand] = reader);
        }
        let (mut all, mut kept) = (Vec::<Values>::new(), 0);
        for node in &self.nodes[..=self.root.index()] {
            let operands = || node.operands().iter().map(|&operand| &all[operand]);
            let length =
                operands().map(|values| values.listed.len()).max().unwrap_or(letters.len());
            let of = |value: &dyn Fn(usize) -> bool| Values::of(length, period, value);
            let values = match *node {
                Node::Atom(name) => of(&|at| letters[at].holds(name.index() as u32)),
                Node::Not(operand) => all[operand].negated_if(true),
                Node::All(_) => of(&|at| operands().all(|values| values.at(at))),
                Node::Any(_) => of(&|at| operands().any(|values| values.at(at))),
                Node::Xor([left, right]) => of(&|at| all[left].at(at) != all[right].at(at)),
                Node::Temporal(operator, [left, right]) => {
                    temporal(operator, &all[left], &all[right])
                }
            };
            kept += values.listed.len();
            ws.check_edges(kept / VALUES_PER_STEP)?;
            ws.spend((1 + node.operands().len()) * length.div_ceil(VALUES_PER_STEP))?;
            let reader = all.len();
            for &operand in
                node.operands().iter().filter(|&&operand| last_readers[operand] == reader)
            {
                kept -= std::mem::take(&mut all[operand].listed).len();
            }
            all.push(values);
        }
        Ok(all[self.root].at(0))
    }
}
