//! No text may crash the word parser, and the two ways to evaluate a word must agree.
#![no_main]

use std::sync::LazyLock;

use rerail_hoa::{Automaton, Options};

const HEADERS: [&str; 2] = [r#"AP: 2 "a" "b c""#, r#"Alphabet: 3 "a" "b c" "d""#];

/// Automata, which are run directly, each with its minimal form, which is run as a forest.
static PAIRS: LazyLock<[[Automaton; 2]; 2]> = LazyLock::new(|| {
    HEADERS.map(|names| {
        let text = format!(
            "HOA: v1.1 Start: 0 {names} Acceptance: 2 Inf(0) & Inf(1) --BODY--
             State: 0 [0] 0 {{0}} [!0&1] 0 {{1}} [!0&!1] 0 --END--"
        );
        let automaton: Automaton = text.parse().unwrap();
        let minimal = automaton.minimize(&Options::default()).unwrap().to_hoa().unwrap();
        [automaton, minimal.parse().unwrap()]
    })
});

libfuzzer_sys::fuzz_target!(|word: &str| {
    for pair in PAIRS.iter() {
        let [direct, nested] = pair.each_ref().map(|a| a.accepts(word, &Options::default()).ok());
        assert_eq!(direct, nested);
    }
});
