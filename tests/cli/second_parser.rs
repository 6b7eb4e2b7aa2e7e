//! The `hoars` crate reads what `--plain` prints, and sees the same automaton as the evaluator.

use hoars::{AbstractLabelExpression as Expression, HoaRepresentation, LabelExpression};
use itertools::Itertools;

use crate::samples::benchmarks;
use crate::support::explicit::Edge;
use crate::support::read::read;
use crate::support::tool::run;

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
    let theirs = HoaRepresentation::try_from(hoa).unwrap_or_else(|e| panic!("{e}\n{hoa}"));
    let ours = read(hoa);
    theirs.verify().unwrap();
    assert_eq!(theirs.aps(), &ours.propositions);
    assert_eq!(theirs.start()[0].get_singleton(), Some(ours.starts[0] as u32));
    let (sets, condition) = theirs.acceptance();
    // The two readers group a chain of pairs from different ends.
    let flat = |text: String| {
        if hoa.contains("acc-name: parity") { text } else { text.replace(['(', ')'], "") }
    };
    assert_eq!((sets, flat(condition.to_string())), (ours.sets, flat(ours.condition.to_string())));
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
    let commands: [&[&str]; 5] = [
        &["min"],
        &["min", "-C"],
        &["complement", "--acceptance=rabin"],
        &["min", "-S", "--acceptance=streett", "--budget=0"],
        &["min", "--dpw", "--parity=max odd"],
    ];
    for command in commands {
        let printed = run(&[command, &["--plain"]].concat(), &stream).success();
        assert!(
            printed.split_inclusive("--END--\n").map(assert_same_reading).count() >= small.len()
        );
    }
}
