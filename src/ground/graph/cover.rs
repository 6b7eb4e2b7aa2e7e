//! Whether one table can follow every path of another.
//!
//! The *guide* is strongly connected. Put a *token* on a state of the *follower*, and let both read
//! the same word. The token is *lost* on a letter that the guide can read and the follower cannot.
//! If the follower has several successors, the token must survive at all of them.
//!
//! A token that is never lost *covers* the guide. If none does, the guide can lose the tokens one
//! after another, so a single loop of it loses them all. These are Lemmas 7 and 8 of the paper.

use rustc_hash::FxHashMap;

use super::path::{self, Step};
use super::{Cell, Pair, Table};
use crate::ground::id::StateId;
use crate::ground::letters::{Letter, Letters};
use crate::ground::limits::{FIRST_ROOM, OrBug, Result};
use crate::ground::workspace::Workspace;

/// Pairs that are known to lose their token are forgotten at this many, to bound the memory.
const REMEMBERED: usize = 1 << 22;

/// The guide's state, and the token unless it is lost.
type Position = (StateId, Option<StateId>);

pub struct Chase<'a, G, F> {
    pub guide: &'a Table<G>,
    pub follower: &'a Table<F>,
    /// Where the guide starts. Any one state will do, as it reaches all others.
    pub anchor: StateId,
}

/// A pair on the path of the depth-first search.
struct Frame {
    pair: Pair,
    number: usize,
    low: usize,
    /// Where its unvisited successors begin on the stack of steps.
    steps: usize,
}

impl<G: Cell, F: Cell> Chase<'_, G, F> {
    /// A guide state and a token that is never lost from there, reached from one of `tokens`.
    ///
    /// The search is Tarjan's, and ends at the first SCC that it completes: no edge leaves that
    /// one, so no token in it is lost. Before that, every visited pair reaches the current one. So
    /// if the current token is lost, so are all the visited ones, and none need be tried again.
    pub fn cover(
        &self,
        ws: &mut Workspace,
        tokens: impl IntoIterator<Item = StateId>,
    ) -> Result<Option<Pair>> {
        let mut numbers: FxHashMap<Pair, usize> = FxHashMap::default();
        let mut path: Vec<Frame> = Vec::new();
        let mut steps: Vec<Position> = Vec::new();
        for token in tokens {
            steps.reserve(FIRST_ROOM);
            if numbers.len() > ws.threshold(REMEMBERED) {
                numbers.clear();
            }
            let ruled_out = numbers.len();
            path.clear();
            steps.clear();
            steps.push((self.anchor, Some(token)));
            loop {
                if let Some(done) = path.pop_if(|frame| frame.steps == steps.len()) {
                    match path.last_mut() {
                        Some(parent) if done.low < done.number => {
                            parent.low = parent.low.min(done.low);
                        }
                        _ => return Ok(Some(done.pair)),
                    }
                    continue;
                }
                let Some((state, Some(token))) = steps.pop() else { break };
                let pair = [state, token];
                match (numbers.get(&pair), path.last_mut()) {
                    (Some(&number), Some(frame)) if number >= ruled_out => {
                        frame.low = frame.low.min(number);
                    }
                    (Some(_), _) => break,
                    (None, _) => {
                        if self.can_lose(&mut ws.letters, pair)? {
                            break;
                        }
                        let (number, first) = (numbers.len(), steps.len());
                        if number == 0 {
                            numbers.reserve(FIRST_ROOM);
                            path.reserve(FIRST_ROOM);
                        }
                        self.expand(&mut ws.letters, pair, |(_, next)| steps.push(next))?;
                        numbers.insert(pair, number);
                        ws.spend(1 + steps.len() - first)?;
                        ws.check_edges((numbers.len() - ruled_out).max(steps.len()))?;
                        path.push(Frame { pair, number, low: number, steps: first });
                    }
                }
            }
        }
        Ok(None)
    }

    /// A loop on the anchor that loses all `tokens`, none of which may cover the guide.
    pub fn escape(&self, ws: &mut Workspace, mut tokens: Vec<StateId>) -> Result<Vec<Letter>> {
        let mut word = Vec::new();
        let mut at = self.anchor;
        while let Some(token) = tokens.pop() {
            let (letters, mut work) = (&mut ws.letters, 0);
            let expand = |letters: &mut Letters, (state, token): Position, steps: &mut Vec<_>| {
                work += self.guide[state].len();
                token
                    .map_or(Ok(()), |token| self.expand(letters, [state, token], |s| steps.push(s)))
            };
            let lost = |(_, token): Position| token.is_none();
            let path = path::search(letters, [(at, Some(token))], lost, expand)?
                .or_bug("a token that covers was to be lost")?;
            for letter in &path.word {
                for token in std::mem::take(&mut tokens) {
                    tokens.extend(self.follower.read(letters, token, letter)?.targets().first());
                }
            }
            ws.spend(work + tokens.len() * path.word.len())?;
            ws.monitor.go_on()?;
            tokens.sort_unstable();
            tokens.dedup();
            word.extend(path.word);
            at = path.end.0;
        }
        word.extend(self.guide.path(&mut ws.letters, &[at], self.anchor)?.word);
        Ok(word)
    }

    /// Most tokens are lost at once, so this comes before listing their successors.
    fn can_lose(&self, letters: &mut Letters, [state, token]: Pair) -> Result<bool> {
        let overlaps = letters.overlaps(self.guide.split(state), self.follower.split(token))?;
        let (guide, follower) = (&self.guide[state], &self.follower[token]);
        let loses = |&(i, j): &(u32, u32)| {
            follower[j as usize].targets().is_empty() && !guide[i as usize].targets().is_empty()
        };
        Ok(overlaps.iter().any(loses))
    }

    fn expand(
        &self,
        letters: &mut Letters,
        [state, token]: Pair,
        mut step: impl FnMut(Step<Position>),
    ) -> Result<()> {
        let splits = [self.guide.split(state), self.follower.split(token)];
        for &(i, j) in letters.overlaps(splits[0], splits[1])?.iter() {
            let blocks = [(splits[0], i), (splits[1], j)];
            let tokens = self.follower[token][j as usize].targets();
            for &state in self.guide[state][i as usize].targets() {
                if tokens.is_empty() {
                    step((blocks, (state, None)));
                }
                tokens.iter().for_each(|&token| step((blocks, (state, Some(token)))));
            }
        }
        Ok(())
    }
}
