//! The paper's figures.

use fastrand::Rng;

use crate::samples::{fixture, min};
use crate::support::evaluate::{judge, judge_on};
use crate::support::lasso::Lasso;
use crate::support::read::{read, read_all};
use crate::support::tool::run;

#[test]
fn figure_1_is_minimal_already() {
    let text = fixture("paper/figure-1.hoa");
    let result = read(&min(&text));
    assert_eq!(result.states(), 5);
    assert!(judge(&mut Rng::with_seed(0), &read(&text), &result));
}

#[test]
fn the_chains_of_figures_2_and_4() {
    for (file, states, is_universal) in [("figure-2.hoa", 5, false), ("figure-4.hoa", 1, true)] {
        let text = fixture(&format!("paper/{file}"));
        let (levels, result) = (read_all(&text), read(&run(&["rebuild"], &text).success()));
        assert_eq!(result.states(), states);
        let words = Lasso::sample(&mut Rng::with_seed(0), &[&result], 300);
        let color = |word: &Lasso| levels.iter().filter(|level| level.accepts(word)).count();
        let accepted = judge_on(&words, &result, |word| color(word) % 2 == 0);
        assert_eq!(accepted == words.len(), is_universal);
    }
}
