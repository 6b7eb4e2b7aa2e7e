//! Seeded loops that prove that their samples held the cases worth testing.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use fastrand::Rng;

#[derive(Debug, Default)]
pub struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    pub fn note(&mut self, case: &'static str, happened: bool) {
        *self.0.entry(case).or_default() += usize::from(happened);
    }

    /// Every case that was noted must have happened this often.
    #[track_caller]
    pub fn assert_each_at_least(&self, least: usize) {
        println!("{:?}", self.0);
        assert!(!self.0.is_empty() && self.0.values().all(|&count| count >= least), "{self:?}");
    }
}

/// Runs `test` once for each seed, and names the seed on which it fails.
pub fn for_seeds(count: u64, mut test: impl FnMut(&mut Rng, &mut Tally)) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..count {
        let run = AssertUnwindSafe(|| test(&mut Rng::with_seed(seed), &mut tally));
        if let Err(panic) = catch_unwind(run) {
            eprintln!("failed on seed {seed}");
            resume_unwind(panic);
        }
    }
    tally
}
