//! Awkward names survive printing and reading back, in every format.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Options, Reader};

use crate::support::explicit::{Explicit, quote};
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::{Tokens, read_all};
use crate::support::tool::{body, min, parse, run};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\"", "\\", "\\\"", "\\n", "\n", "\t", " ", ",", ";", "{", "}", "&", "!", "%s", "<b>", "a", "0", "t",
    "--END--", "\n--END--\n", "--BODY--", "--ABORT--", "HOA: v1", "\nHOA: v1\n", "/*", "*/", "cycle",
    "é", "ω", "状態", "🚂",
];

fn awkward(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

/// Automata with their names, and with awkward propositions.
fn samples() -> Vec<(String, Explicit)> {
    let rng = &mut Rng::with_seed(0);
    let sample = |_| {
        let (name, structure) = (awkward(rng), random::structure(rng, 4, 2));
        let propositions = std::iter::repeat_with(|| awkward(rng)).unique().take(2).collect();
        let automaton = Explicit { propositions, ..random::with_parity(rng, structure) };
        (name.clone(), automaton.with_header(format!("name: {}", quote(&name))))
    };
    (0..400).map(sample).collect()
}

fn stream(samples: &[(String, Explicit)]) -> String {
    samples.iter().map(|(_, automaton)| automaton).join("")
}

#[test]
fn in_hoa() {
    let samples = samples();
    let printed = run(&["min"], stream(&samples)).success();
    assert_eq!(run(&["min"], &printed).success(), printed);
    let chains = run(&["decompose"], &printed).success();
    assert_eq!(run(&["rebuild"], chains).success(), printed);

    let results = read_all(&printed).into_iter().zip_eq(Reader::new(printed.as_bytes()));
    for ((name, input), (theirs, ours)) in samples.iter().zip_eq(results) {
        let ours = ours.unwrap();
        assert_eq!((ours.name(), ours.propositions()), (Some(&**name), &*input.propositions));
        assert_eq!(theirs.header("name"), input.header("name"));
        assert_eq!(theirs.propositions, input.propositions);
        let tame = Explicit { propositions: vec!["a".into(), "b".into()], ..input.bare() };
        assert_eq!(body(&min(input)), body(&min(tame)));
    }
}

#[test]
fn in_witnesses() {
    let (rng, options, mut witnesses) = (&mut Rng::with_seed(0), Options::default(), 0);
    for (_, a) in samples() {
        let b = random::mutated(rng, &a);
        if let Some(difference) = parse(&a).difference(&parse(&b), &options).unwrap() {
            let word = Lasso::read(&difference.word, &a.propositions);
            assert_eq!(a.accepts(&word), difference.in_first, "{difference:?}");
            assert_eq!(
                parse(&b).accepts(&difference.word, &options).unwrap(),
                !difference.in_first
            );
            witnesses += 1;
        }
    }
    assert!(witnesses > 100);
}

#[test]
fn in_dot() {
    // Emptying the strings leaves the syntax, which a name must not be able to change.
    let skeleton = |dot: &str| {
        let hollow = |token: String| if token.starts_with('"') { "\"".to_owned() } else { token };
        Tokens::of(dot).0.into_iter().map(hollow).collect_vec()
    };
    let dot = |hoa: &Explicit| parse(hoa).minimize(&Options::default()).unwrap().to_dot().unwrap();
    for (name, input) in samples() {
        let tame = Explicit { propositions: vec!["a".into(), "b".into()], ..input.bare() };
        let drawing = dot(&input);
        assert_eq!(skeleton(&drawing), skeleton(&dot(&tame)), "{drawing}");
        // DOT spells a line break `\n`, of which the tokens keep the `n`, and it has entities.
        let spelled = name.replace('\n', "n").replace('\t', " ").replace('&', "&amp;");
        let title = Tokens::of(&drawing).0.into_iter().find(|token| token.starts_with('"'));
        assert!(title.unwrap()[1..].starts_with(&spelled), "{name:?} in {drawing}");
    }
}

/// The records of RFC 4180.
fn read_csv(text: &str) -> Vec<Vec<String>> {
    let (mut records, mut record, mut field) = (Vec::new(), Vec::new(), String::new());
    let (mut chars, mut in_quotes) = (text.chars().peekable(), false);
    while let Some(c) = chars.next() {
        match c {
            '"' if in_quotes && chars.next_if_eq(&'"').is_some() => field.push('"'),
            '"' => in_quotes = !in_quotes,
            ',' | '\n' if !in_quotes => {
                record.push(std::mem::take(&mut field));
                records.extend((c == '\n').then(|| std::mem::take(&mut record)));
            }
            _ => field.push(c),
        }
    }
    records
}

#[test]
fn in_csv() {
    let samples = samples();
    let record = |(name, input): &(String, Explicit)| {
        let text =
            if name.trim_start().starts_with('-') { format!("'{name}") } else { name.clone() };
        vec![text.clone(), input.states().to_string(), text.clone(), text]
    };
    let printed = run(&["min", "--stats=%M,%S,\"%m\",%m"], stream(&samples)).success();
    assert_eq!(read_csv(&printed), samples.iter().map(record).collect_vec());
}
