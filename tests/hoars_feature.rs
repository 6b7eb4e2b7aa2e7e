//! Converting the automata of the `hoars` crate.
#![cfg(feature = "hoars")]

use hoars::HoaRepresentation;
use hoars::label::LabelExpression;
use rerail_hoa::{Automaton, ErrorKind, Options};

const RABIN: &str = r#"HOA: v1
name: "two pairs"
States: 2
Start: 1
AP: 2 "a" "b"
Acceptance: 3 (Fin(0) & Inf(1)) | (Fin(1) & Inf(!2))
--BODY--
State: 0 {2}
[!(0 | 1)] 1 {0}
[(0 | 1) & !0] 0 {1}
[0] 1
State: 1
[0 & 1] 0 {0 1}
[!0 & 1] 1
[!1] 0 {1}
--END--
"#;

fn minimal(automaton: &Automaton) -> String {
    automaton.minimize(&Options::default()).unwrap().to_hoa().unwrap()
}

#[test]
fn a_converted_automaton_is_the_one_that_our_reader_finds_in_the_same_text() {
    let theirs = HoaRepresentation::try_from(RABIN).unwrap();
    let converted = Automaton::try_from(&theirs).unwrap();
    assert_eq!(converted.name(), Some("two pairs"));
    assert_eq!(minimal(&converted), minimal(&RABIN.parse().unwrap()));
}

#[test]
fn labels_held_as_diagrams_convert_too() {
    let mut theirs = HoaRepresentation::try_from(RABIN).unwrap();
    for edge in theirs.body_mut()[1].edges_mut() {
        let diagram = edge.label().0.clone().try_into_hoa_expression(2).unwrap();
        edge.label_mut().0 = LabelExpression::Expression(diagram);
    }
    assert_eq!(minimal(&Automaton::try_from(&theirs).unwrap()), minimal(&RABIN.parse().unwrap()));
}

#[test]
fn an_invalid_automaton_is_refused() {
    let mut theirs = HoaRepresentation::try_from(RABIN).unwrap();
    theirs.body_mut().pop();
    let error = Automaton::try_from(&theirs).err().unwrap();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Syntax, "state 1 is never defined")
    );
}
