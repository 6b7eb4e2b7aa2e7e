//! The recursive operations. They go one call deeper for each variable, whose number is bounded.

use super::table::{Edge, FALSE, TRUE, UniqueTable, hash, index};
use crate::ground::limits::Stop;
use crate::ground::workspace::Workspace;

/// An operation with its operands. The last is an edge for `choose`, and else names the operation.
type Call = [u32; 3];

/// No edge is as large as the name of an operation.
pub const AND: u32 = 1 << 31;
const MEETS: u32 = AND + 1;
const RESTRICT: u32 = AND + 2;
/// Each set of variables and each substitution gets a name, from this one on.
pub const FIRST_NAME: u32 = AND + 3;
/// Calls are too short to be counted as steps one by one, so that is done in batches of this size.
/// An operation can stop only at the end of a batch.
pub const BATCH: usize = 1 << 12;
/// With too small a cache, an operation can take exponential time. So after this many calls for
/// each slot, it is begun again with a larger one.
const CALLS_PER_SLOT: usize = 16;

/// Recent results. A new one overwrites an old one, which bounds the memory.
#[derive(Clone)]
pub struct Cache(Vec<(Call, Edge)>);

impl Cache {
    pub fn with_room(room: usize) -> Self {
        Self(vec![([FALSE; 3], FALSE); room.next_power_of_two()])
    }

    pub fn room(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn slot(&self, [first, second, third]: Call) -> usize {
        hash([first ^ third.wrapping_mul(0x85EB_CA6B), second]) & (self.0.len() - 1)
    }

    /// The results that speak only of nodes which are still in use.
    pub fn kept(&self, uses: &[u32], room: usize) -> Self {
        let mut kept = Self::with_room(room);
        let is_kept = |&word: &u32| word >= AND || uses[index(word)] > 0;
        for &(call, result) in &self.0 {
            if call[0] != FALSE && is_kept(&result) && call.iter().all(is_kept) {
                let slot = kept.slot(call);
                kept.0[slot] = (call, result);
            }
        }
        kept
    }
}

/// What an operation does to each variable.
pub struct PerVariable<'a, T> {
    pub name: u32,
    pub each: &'a [T],
    /// It does nothing from this level down.
    pub end: u32,
}

/// One operation under way. It gives `None` if it was stopped, or has run out of room.
pub struct Applying<'a> {
    pub table: &'a mut UniqueTable,
    pub cache: &'a mut Cache,
    pub ws: &'a mut Workspace,
    pub most_nodes: usize,
    pub calls: usize,
    pub stop: Option<Stop>,
    /// The results that it had finished when it stopped. They are kept during sifting, so that the
    /// new order suits them too.
    pub finished: Vec<Edge>,
}

impl Applying<'_> {
    #[inline(always)]
    fn cached(&mut self, call: Call, work: impl FnOnce(&mut Self) -> Option<Edge>) -> Option<Edge> {
        let slot = self.cache.slot(call);
        if self.cache.0[slot].0 == call {
            return Some(self.cache.0[slot].1);
        }
        self.calls += 1;
        if self.calls.is_multiple_of(BATCH) {
            self.end_batch()?;
        }
        let result = work(self)?;
        self.cache.0[slot] = (call, result);
        Some(result)
    }

    #[cold]
    fn end_batch(&mut self) -> Option<()> {
        self.stop = self.ws.spend(BATCH).and_then(|()| self.ws.monitor.go_on()).err();
        let needs_cache =
            self.calls > CALLS_PER_SLOT * self.cache.room() && self.cache.room() < super::CACHE;
        (self.stop.is_none() && self.table.count < self.most_nodes && !needs_cache).then_some(())
    }

    /// The calls that have not been counted as steps yet.
    pub fn uncounted_calls(&self) -> usize {
        self.calls % BATCH
    }

    /// The top variable of some functions, and their cofactors.
    #[inline(always)]
    fn split<const N: usize>(&self, edges: [Edge; N]) -> (u32, [[Edge; N]; 2]) {
        let mut top = u32::MAX;
        for edge in edges {
            top = top.min(self.table.level(edge));
        }
        let (variable, mut low, mut high) = (self.table.order[top as usize], edges, edges);
        for index in 0..N {
            [low[index], high[index]] = self.table.cofactors(edges[index], variable);
        }
        (variable, [low, high])
    }

    /// Both children, unless the work stopped during the second.
    #[inline(always)]
    fn children(&mut self, low: Edge, high: Option<Edge>) -> Option<[Edge; 2]> {
        if high.is_none() {
            self.finished.push(low);
        }
        Some([low, high?])
    }

    pub fn and(&mut self, left: Edge, right: Edge) -> Option<Edge> {
        let (left, right) = (left.min(right), left.max(right));
        match left {
            TRUE => Some(right),
            _ if left == FALSE || left == right ^ 1 => Some(FALSE),
            _ if left == right => Some(left),
            _ => self.cached([left, right, AND], |run| {
                let (variable, [low, high]) = run.split([left, right]);
                let (low, high) = (run.and(low[0], low[1])?, run.and(high[0], high[1]));
                let children = run.children(low, high)?;
                Some(run.table.node(variable, children))
            }),
        }
    }

    fn or(&mut self, left: Edge, right: Edge) -> Option<Edge> {
        Some(self.and(left ^ 1, right ^ 1)? ^ 1)
    }

    /// `high` where `test` holds, and `low` elsewhere.
    pub fn choose(&mut self, test: Edge, [low, high]: [Edge; 2]) -> Option<Edge> {
        let (test, low, high) =
            if test & 1 == 1 { (test ^ 1, high, low) } else { (test, low, high) };
        let low = if index(low) == index(test) { low & 1 } else { low };
        let high = if index(high) == index(test) { high & 1 ^ 1 } else { high };
        match (low, high) {
            _ if test == FALSE || low == high => Some(low),
            (FALSE, _) => self.and(test, high),
            (TRUE, _) => self.or(test ^ 1, high),
            (_, FALSE) => self.and(test ^ 1, low),
            (_, TRUE) => self.or(test, low),
            _ => {
                let (sign, call) = (low & 1, [test, low & !1, high ^ low & 1]);
                let result = self.cached(call, |run| {
                    let (variable, [low, high]) = run.split(call);
                    let low = run.choose(low[0], [low[1], low[2]])?;
                    let high = run.choose(high[0], [high[1], high[2]]);
                    let children = run.children(low, high)?;
                    Some(run.table.node(variable, children))
                });
                Some(result? ^ sign)
            }
        }
    }

    /// `TRUE` if some assignment satisfies both, and else `FALSE`. It makes no node.
    pub fn meets(&mut self, left: Edge, right: Edge) -> Option<Edge> {
        let (left, right) = (left.min(right), left.max(right));
        match left {
            _ if left == FALSE || left == right ^ 1 => Some(FALSE),
            _ if left == TRUE || left == right => Some(TRUE),
            _ => self.cached([left, right, MEETS], |run| {
                let (_, [low, high]) = run.split([left, right]);
                match run.meets(low[0], low[1])? {
                    TRUE => Some(TRUE),
                    _ => run.meets(high[0], high[1]),
                }
            }),
        }
    }

    /// The conjunction for some values of the `hidden` variables, without building it first.
    pub fn exists(&mut self, [left, right]: [Edge; 2], hidden: &PerVariable<bool>) -> Option<Edge> {
        let (left, right) = (left.min(right), left.max(right));
        if left == FALSE || left == right ^ 1 {
            return Some(FALSE);
        }
        if self.table.level(left).min(self.table.level(right)) >= hidden.end {
            return self.and(left, right);
        }
        self.cached([left, right, hidden.name], |run| {
            let (variable, [low, high]) = run.split([left, right]);
            let (is_hidden, low) = (hidden.each[variable as usize], run.exists(low, hidden)?);
            if is_hidden && (low == TRUE || high.contains(&low)) {
                return Some(low);
            }
            let high = run.exists(high, hidden);
            let [low, high] = run.children(low, high)?;
            if is_hidden { run.or(low, high) } else { Some(run.table.node(variable, [low, high])) }
        })
    }

    /// Puts functions in the place of all variables at once.
    pub fn compose(&mut self, edge: Edge, functions: &PerVariable<Edge>) -> Option<Edge> {
        if self.table.level(edge) >= functions.end {
            return Some(edge);
        }
        let result = self.cached([edge & !1, FALSE, functions.name], |run| {
            let node = run.table.nodes[index(edge)];
            let test = functions.each[node.variable as usize];
            if test <= TRUE {
                return run.compose(node.children[test as usize], functions);
            }
            let low = run.compose(node.children[0], functions)?;
            let high = run.compose(node.children[1], functions);
            let children = run.children(low, high)?;
            run.choose(test, children)
        });
        Some(result? ^ edge & 1)
    }

    /// A function that is `edge` wherever `care` holds, and is usually smaller. This is the
    /// operator of Coudert and Madre (ICCAD 1990).
    pub fn restrict(&mut self, edge: Edge, care: Edge) -> Option<Edge> {
        if edge <= TRUE || care <= TRUE {
            return Some(edge);
        }
        if index(edge) == index(care) {
            return Some(Edge::from(edge == care));
        }
        let result = self.cached([edge & !1, care, RESTRICT], |run| {
            let (variable, [low, high]) = run.split([edge & !1, care]);
            if low[1] == FALSE || high[1] == FALSE {
                let [edge, care] = if low[1] == FALSE { high } else { low };
                return run.restrict(edge, care);
            }
            if low[0] == high[0] {
                let care = run.or(low[1], high[1])?;
                return run.restrict(low[0], care);
            }
            let children = [run.restrict(low[0], low[1])?, run.restrict(high[0], high[1])?];
            Some(run.table.node(variable, children))
        });
        Some(result? ^ edge & 1)
    }
}
