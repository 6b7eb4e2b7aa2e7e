//! The `hoars` crate reads what we print, and sees the same automaton as the evaluator.

use hoars::{AbstractLabelExpression as Expression, HoaRepresentation, LabelExpression};
use itertools::Itertools;

use crate::samples::benchmarks;
use crate::support::explicit::Edge;
use crate::support::read::read;
use crate::support::tool::run;

const UNKNOWN_TO_HOARS: [&str; 5] =
    ["acc-extension:", "chain-level:", "controllable-AP:", "lower-bound:", "minimality:"];

fn holds(expression: &Expression, letter: usize) -> bool {
    match expression {
        Expression::Boolean(value) => *value,
        Expression::Integer(index) => letter >> index & 1 == 1,
        Expression::Negated(inner) => !holds(inner, letter),
        Expression::Conjunction(parts) => parts.iter().all(|part| holds(part, letter)),
        Expression::Disjunction(parts) => parts.iter().any(|part| holds(part, letter)),
    }
}

fn edge_on(edge: &hoars::Edge, letter: usize) -> Option<Edge> {
    let LabelExpression::Abstract(label) = &edge.label().0 else { panic!("an evaluated label") };
    // The targets of a conjunction are public only through `Display`.
    let targets = edge.state_conjunction().to_string();
    holds(label, letter).then(|| Edge {
        targets: targets.split(" & ").map(|target| target.parse().unwrap()).collect(),
        marks: edge.acceptance_signature().iter().map(|&set| set as usize).collect(),
    })
}

fn assert_same_reading(hoa: &str) {
    let is_known = |line: &&str| !UNKNOWN_TO_HOARS.iter().any(|name| line.starts_with(name));
    let known = hoa.lines().filter(is_known).join("\n");
    let theirs = HoaRepresentation::try_from(&*known).unwrap_or_else(|e| panic!("{e}\n{hoa}"));
    let ours = read(hoa);
    theirs.verify().unwrap();
    assert_eq!(theirs.aps(), &ours.propositions);
    assert_eq!(theirs.start()[0].get_singleton(), Some(ours.starts[0] as u32));
    let (sets, condition) = theirs.acceptance();
    assert_eq!((sets, condition.to_string()), (ours.sets, ours.condition.to_string()));
    for (state, row) in theirs.body().iter().zip_eq(&ours.edges) {
        for (letter, edges) in row.iter().enumerate() {
            assert_eq!(
                &state.edges().iter().filter_map(|e| edge_on(e, letter)).collect_vec(),
                edges
            );
        }
    }
}

#[test]
fn hoars_reads_every_kind_of_result() {
    let small = benchmarks().into_iter().filter(|(name, _)| !name.starts_with("ks-")).collect_vec();
    let stream = small.iter().map(|(_, text)| text).join("");
    let commands: [&[&str]; 4] =
        [&["min"], &["min", "-C"], &["decompose"], &["min", "--dpw", "--parity=max odd"]];
    for command in commands {
        let printed = run(command, &stream).success();
        assert!(
            printed.split_inclusive("--END--\n").map(assert_same_reading).count() >= small.len()
        );
    }
}
