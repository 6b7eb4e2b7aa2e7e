//! LTL formulas, against their definition on lasso words.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Formula, Options};

use crate::support::evaluate::judge_on;
use crate::support::lasso::Lasso;
use crate::support::ltl::Ltl;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{hoa_of, options};

fn assert_translated(seeds: u64, generate: impl Fn(&mut Rng) -> Ltl) {
    let strained = options(|options| options.strained = true);
    let names = ["p0", "p1", "p2"].map(String::from);
    let tally = for_seeds(seeds, |rng, tally| {
        let formula = generate(rng);
        let text = formula.infix(rng, 0);
        let parsed: Formula = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        let language = parsed.language(&Options::default()).unwrap();
        let appearances = text.match_indices('p').map(|(at, _)| &text[at..at + 2]);
        assert_eq!(language.propositions(), appearances.unique().collect_vec());
        // The lowered thresholds translate every part in the context of the others.
        let other = Formula::from_lbt(&formula.lbt()).unwrap().language(&strained).unwrap();
        assert!(other == language, "{text}");
        let result = read(&hoa_of(&language)).over(&names);
        let words = Lasso::sample(rng, &[&result], 16);
        let accepted = judge_on(&words, &result, |word| formula.values(word)[0]);
        tally.note("both verdicts", (1..words.len()).contains(&accepted));
        tally.note("branching", !result.is_deterministic());
    });
    tally.assert_each_at_least(seeds as usize / 100);
}

#[test]
fn random_formulas() {
    assert_translated(1500, |rng| {
        let size = rng.usize(2..=10);
        Ltl::random(rng, size, 3)
    });
}

/// These get split under `G` and `F`, and simplified by their invariants.
#[test]
fn formulas_shaped_like_specifications() {
    assert_translated(600, |rng| {
        let unary = |operator, inner| Ltl::Unary(operator, Box::new(inner));
        let binary = |operator, a, b| Ltl::Binary(operator, Box::new([a, b]));
        let [a, b, c, d] = [(); 4].map(|()| Ltl::random(rng, 3, 3));
        let invariant = unary(
            'G',
            binary('|', Ltl::Atom(rng.usize(..3)), unary('!', Ltl::Atom(rng.usize(..3)))),
        );
        let body = binary('i', Ltl::Atom(0), binary('&', a, unary('X', b)));
        let guarantee = match rng.usize(..4) {
            0 => unary('G', body),
            1 => unary('F', unary('G', body)),
            2 => binary('W', body, d),
            _ => binary('M', d, binary('|', body, unary('F', unary('G', Ltl::Atom(1))))),
        };
        let fairness = unary('G', unary('F', c));
        binary(if rng.bool() { 'i' } else { 'e' }, fairness, binary('&', invariant, guarantee))
    });
}
