//! Binary numbers in latches.

use crate::ground::bdd::{Bdd, Bdds, Variable};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// Its latches, from the lowest bit on.
#[derive(Clone)]
pub struct Counter(pub Vec<Variable>);

impl Counter {
    /// With room for `most`. The highest bit is made first, so it stands on top.
    pub fn new(most: u32, mut latch: impl FnMut() -> Result<Variable>) -> Result<Self> {
        let bits: Vec<_> = (0..=most.max(1).ilog2()).map(|_| latch()).collect::<Result<_>>()?;
        Ok(Self(bits.into_iter().rev().collect()))
    }

    pub fn at_least(&self, ws: &mut Workspace, bdds: &mut Bdds, least: u32) -> Result<Bdd> {
        debug_assert!(least >> self.0.len() == 0, "the counter has no room for this number");
        self.0.iter().enumerate().try_fold(Bdd::TRUE, |lower, (position, &latch)| {
            let bit = bdds.literal(latch);
            if least >> position & 1 == 1 {
                bdds.and(ws, &bit, &lower)
            } else {
                bdds.or(ws, &bit, &lower)
            }
        })
    }

    /// The bits of the number that is one more, or one less, where it `counts`.
    pub fn stepped(
        &self,
        ws: &mut Workspace,
        bdds: &mut Bdds,
        counts: &Bdd,
        is_upwards: bool,
    ) -> Result<Vec<Bdd>> {
        let (mut carry, mut bits) = (counts.clone(), Vec::new());
        for &latch in &self.0 {
            let bit = bdds.literal(latch);
            bits.push(bdds.xor(ws, &bit, &carry)?);
            carry = bdds.and(ws, &carry, &bit.negated_if(!is_upwards))?;
        }
        Ok(bits)
    }
}
