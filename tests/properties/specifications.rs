//! Specifications and printed formulas, against the definitions of TLSF and LTL on lasso words.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Formula, Location, Options, Semantics, Specification};

use crate::support::lasso::Lasso;
use crate::support::ltl::Ltl;
use crate::support::tally::{Tally, for_seeds};

/// The last one is the output.
const NAMES: [&str; 3] = ["p0", "p1", "p2"];
/// Those of the environment have even positions.
const SECTIONS: [&str; 6] = ["INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME", "GUARANTEE"];

fn binary(operator: char, left: Ltl, right: Ltl) -> Ltl {
    Ltl::Binary(operator, Box::new([left, right]))
}

fn unary(operator: char, inner: Ltl) -> Ltl {
    Ltl::Unary(operator, Box::new(inner))
}

fn all(formulas: impl IntoIterator<Item = Ltl>) -> Ltl {
    formulas.into_iter().fold(Ltl::Constant(true), |left, right| binary('&', left, right))
}

/// In TLSF, with only the parentheses that its precedences need.
fn spelled(formula: &Ltl, needed: u8) -> String {
    match formula {
        Ltl::Constant(value) => value.to_string(),
        Ltl::Atom(index) => NAMES[*index].to_owned(),
        Ltl::Unary(operator, inner) => format!("{operator} {}", spelled(inner, 6)),
        Ltl::Bounded('X', [steps, _], inner) => format!("X[{steps}] {}", spelled(inner, 6)),
        Ltl::Bounded(operator, [from, to], inner) => {
            format!("{operator}[{from}:{to}] {}", spelled(inner, 6))
        }
        Ltl::Binary(operator, sides) => {
            let [a, b] = (**sides).clone();
            let (level, text, to_the_right) = match operator {
                '^' => return spelled(&unary('!', binary('e', a, b)), needed),
                'M' => return spelled(&binary('U', b.clone(), binary('&', a, b)), needed),
                'R' => (0, "R", 0),
                'U' => (1, "U", 1),
                'W' => (2, "W", 1),
                'i' => (3, "->", 1),
                'e' => (3, "<->", 1),
                '|' => (4, "||", 0),
                _ => (5, "&&", 0),
            };
            let (a, b) = (spelled(&a, level + to_the_right), spelled(&b, level + 1 - to_the_right));
            if level < needed { format!("({a} {text} {b})") } else { format!("{a} {text} {b}") }
        }
        Ltl::Timed(operator, [from, to], sides) => {
            format!("({} {operator}[{from}:{to}] {})", spelled(&sides[0], 6), spelled(&sides[1], 6))
        }
    }
}

/// The formula of TLSF's definition.
fn meaning(entries: &[(usize, Ltl)], is_strict: bool) -> Ltl {
    let [initially, preset, require, assert, assume, guarantee] = std::array::from_fn(|section| {
        all(entries.iter().filter(|entry| entry.0 == section).map(|entry| entry.1.clone()))
    });
    let assumed = all([unary('G', require.clone()), assume]);
    let promised = if is_strict {
        all([binary('W', assert, unary('!', require)), binary('i', assumed, guarantee)])
    } else {
        binary('i', assumed, all([unary('G', assert), guarantee]))
    };
    binary('i', initially, all([preset, promised]))
}

/// If `is_delayed`, the formula must speak of the output one step later than `expected` does.
#[track_caller]
fn assert_means(
    formula: &Formula,
    expected: &Ltl,
    is_delayed: bool,
    rng: &mut Rng,
    tally: &mut Tally,
) {
    let (options, names) = (Options::default(), NAMES.map(String::from));
    let language = formula.language(&options).unwrap();
    for _ in 0..8 {
        let letters = (0..rng.usize(1..6)).map(|_| rng.usize(..8)).collect_vec();
        let word = Lasso { loop_start: rng.usize(..letters.len()), letters };
        let is_in = language.contains(&word.spelled(&names).parse().unwrap(), &options).unwrap();
        let mut early = word.clone();
        for at in (0..word.letters.len()).filter(|_| is_delayed) {
            early.letters[at] = word.letters[at] & 3 | word.letters[word.after(at)] & 4;
        }
        assert_eq!(is_in, expected.values(&early)[0], "{formula} on {word:?}");
        tally.note("accepted", is_in);
        tally.note("rejected", !is_in);
    }
}

#[test]
fn files_mean_what_tlsf_defines_also_after_printing() {
    let tally = for_seeds(400, |rng, tally| {
        let entry = |_| (rng.usize(..6), Ltl::random(rng, 4, 3));
        let entries = (0..4).map(entry).collect_vec();
        let [is_strict, is_moore, has_moore_target] = [(); 3].map(|()| rng.bool());
        let machine = |is_moore| if is_moore { "Moore" } else { "Mealy" };
        let line = |(section, formula): &(usize, Ltl)| {
            format!("{} {{ {}; }}\n", SECTIONS[*section], spelled(formula, 0))
        };
        let text = format!(
            "INFO {{ SEMANTICS: {}{} TARGET: {} }} MAIN {{\n{}INPUTS {{ p0; p1 }} OUTPUTS {{ p2 }} }}",
            machine(is_moore),
            if is_strict { ",Strict" } else { "" },
            machine(has_moore_target),
            entries.iter().map(line).join(""),
        );
        let read = Specification::from_tlsf(&text, &[]).unwrap();
        let again = Specification::from_tlsf(&read.to_tlsf().unwrap(), &[]).unwrap();
        assert_eq!(read.semantics() == Semantics::Moore, is_moore || has_moore_target);
        assert_eq!((again.semantics(), again.declared()), (read.semantics(), read.declared()));
        let is_delayed = has_moore_target && !is_moore;
        let line: Formula = read.formula().to_spot().unwrap().parse().unwrap();
        for formula in [read.formula(), again.formula(), line] {
            assert_means(&formula, &meaning(&entries, is_strict), is_delayed, rng, tally);
        }

        let (assumed, guaranteed): (Vec<_>, Vec<_>) =
            (2..).zip(entries).partition(|(_, entry)| entry.0 % 2 == 0);
        let requirements = read.assumptions().iter().chain(read.guarantees());
        for (requirement, (line, (section, formula))) in
            requirements.zip_eq(assumed.iter().chain(&guaranteed))
        {
            let location = Location { line: *line, column: SECTIONS[*section].len() + 4 };
            assert_eq!(
                (requirement.text(), requirement.location()),
                (&*spelled(formula, 0), Some(location))
            );
            let asked =
                if section / 2 == 1 { unary('G', formula.clone()) } else { formula.clone() };
            assert_means(&requirement.formula(), &asked, false, rng, tally);
        }
        let is_kept = guaranteed.iter().map(|_| rng.bool()).collect_vec();
        let kept =
            guaranteed.into_iter().zip(&is_kept).filter(|&(_, &keep)| keep).map(|(line, _)| line);
        let subset = assumed.into_iter().chain(kept).map(|(_, entry)| entry).collect_vec();
        assert_means(
            &read.formula_with(|at| is_kept[at]),
            &meaning(&subset, is_strict),
            is_delayed,
            rng,
            tally,
        );
    });
    tally.assert_each_at_least(1000);
}

#[test]
fn built_specifications_can_be_printed_and_read_back() {
    let tally = for_seeds(400, |rng, tally| {
        let (mut built, mut entries) = (Specification::default(), Vec::new());
        for _ in 0..rng.usize(..4) {
            let (formula, is_assumed) = (Ltl::random(rng, 5, 3), rng.bool());
            let parsed: Formula = formula.infix(rng, 0).parse().unwrap();
            let add = if is_assumed { Specification::assume } else { Specification::guarantee };
            add(&mut built, &parsed, None).unwrap();
            entries.push((if is_assumed { 4 } else { 5 }, formula));
        }
        assert!(built.signals().is_err() && built.to_tlsf().is_err());
        let names = NAMES.map(String::from);
        let built = built.with_signals(&names[..2], &names[2..]).unwrap();
        let line = built.formula().to_spot().unwrap();
        let from_line: Formula = line.parse().unwrap();
        assert!(from_line.warnings().is_empty() && from_line.to_spot().unwrap() == line, "{line}");
        let from_file = Specification::from_tlsf(&built.to_tlsf().unwrap(), &[]).unwrap();
        for formula in [built.formula(), from_line, from_file.formula()] {
            assert_means(&formula, &meaning(&entries, false), false, rng, tally);
        }
    });
    tally.assert_each_at_least(1000);
}
