//! Giving each state of a machine a value of the latches.

use fastrand::Rng;
use itertools::Itertools;

use crate::ground::graph::Partial;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Binding, Diagram};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::Ports;

/// Bit i is latch i. The initial state has 0, since latches start at false.
pub type Code = u64;

/// With more states than this, codes in a random order never pay.
const SHUFFLED_STATES: usize = 48;
/// With more states than this, looking for features takes too long.
const FEATURE_STATES: usize = 2048;
/// The most bits of a code that go to features. The others number the states that are still alike.
const MOST_FEATURES: usize = 32;
/// A feature gets a latch only if it tells apart one in so many of the pairs of states that are
/// still alike. A bit of a binary number does so for half of them.
const LEAST_GAIN: u64 = 8;

/// Ways to halve the states that may suit the logic: whether a proposition can be true or false on
/// leaving a state, or on entering it.
pub fn features(ws: &mut Workspace, machine: &Partial, ports: &Ports) -> Result<Vec<Vec<bool>>> {
    if machine.len() > ws.threshold(FEATURE_STATES).max(4) {
        return Ok(Vec::new());
    }
    let variables = [&ports.inputs[..], &ports.outputs].concat();
    let (diagrams, mut features) = (&mut ws.letters.diagrams, Vec::new());
    let splits: Vec<Diagram> =
        machine.states().map(|q| machine.split(q).diagram()).try_collect()?;
    let tested = machine.support(diagrams)?;
    let used =
        variables.into_iter().filter(|variable| tested.contains(variable)).take(2 * MOST_FEATURES);
    for (variable, value) in used.cartesian_product([Diagram::FALSE, Diagram::TRUE]) {
        let [mut leaving, mut entering] = [0; 2].map(|_| vec![false; machine.len()]);
        for state in machine.states() {
            let mark = |_: &mut _, block: u32| {
                if let Some(target) = machine[state][block as usize] {
                    (leaving[state], entering[target]) = (true, true);
                }
                Ok(Diagram::FALSE)
            };
            let fixed =
                |tested| if tested == variable { Binding::To(value) } else { Binding::Exists };
            diagrams.fold(splits[state], mark, fixed)?;
        }
        features.extend([leaving, entering]);
    }
    let work = diagrams.take_work();
    ws.spend(work)?;
    Ok(features.into_iter().filter(|feature| !feature.iter().all_equal()).unique().collect())
}

/// Latches for some of the `features`, then a binary number for the states that are still alike.
pub fn by_features(count: usize, features: &[Vec<bool>], random: &mut Rng) -> Vec<Code> {
    let (mut codes, mut bits, noise) = (vec![0; count], 0, random.u64(0..3));
    let alike_pairs = |codes: &[Code]| {
        let runs = codes.iter().sorted_unstable().dedup_with_count();
        runs.map(|(count, _)| (count * (count - 1)) as u64).sum::<u64>()
    };
    while bits < MOST_FEATURES {
        let refined = |feature: &Vec<bool>| {
            codes
                .iter()
                .zip(feature)
                .map(|(code, &has)| code | Code::from(has) << bits)
                .collect_vec()
        };
        let before = alike_pairs(&codes);
        let scored = features.iter().map(refined).map(|new| (before - alike_pairs(&new), new));
        let useful = scored.filter(|(gain, _)| *gain > 0 && LEAST_GAIN * gain >= before);
        // The noise can double a gain, so that other tries get other codes.
        let noisy_gain = |(gain, _): &(u64, _)| gain * (8 + random.u64(0..=4 * noise));
        let Some((_, best)) = useful.max_by_key(noisy_gain) else { break };
        (codes, bits) = (best, bits + 1);
    }
    let mut seen = rustc_hash::FxHashMap::default();
    for code in &mut codes {
        let number: &mut Code = seen.entry(*code).or_default();
        *code |= *number << bits;
        *number += 1;
    }
    from_zero(codes)
}

fn binary(count: usize) -> Vec<Code> {
    (0..count as Code).collect()
}

/// One of all kinds, at random. Of eight tries, one is binary, three are shuffled if there are few
/// states, and the rest go by features.
pub fn any(ws: &Workspace, count: usize, features: &[Vec<bool>], random: &mut Rng) -> Vec<Code> {
    match random.u32(0..8) {
        2 => binary(count),
        3..6 if count <= ws.threshold(SHUFFLED_STATES) => {
            // One in four gets a spare latch.
            let mut codes = binary(count.next_power_of_two() << u32::from(random.u32(0..4) == 0));
            random.shuffle(&mut codes);
            from_zero(codes[..count].to_vec())
        }
        _ => by_features(count, features, random),
    }
}

/// Inverts the latches that are true in the initial state. That costs no gate.
fn from_zero(codes: Vec<Code>) -> Vec<Code> {
    codes.iter().map(|code| code ^ codes[StateId::first()]).collect()
}
