//! No text may crash the formula parsers or the translation, and a formula's negation must give the
//! complement.
#![no_main]

use rerail_hoa::{ErrorKind, Formula, Language, Next, Options, Traces};

fn language(formula: &Formula) -> Option<Language> {
    let mut options = Options::default();
    options.max_states = 300;
    let result = formula.language(&options);
    result.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Limit, "{error}")).ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let infix =
        text.parse::<Formula>().map(|formula| (formula, format!("!({text})").parse::<Formula>()));
    let prefix =
        Formula::from_lbt(text).map(|formula| (formula, Formula::from_lbt(&format!("! {text}"))));
    let finite = |text: &str| Formula::parse_for(text, Traces::Finite(Some(Next::Strong)));
    let finite = finite(text).map(|formula| (formula, finite(&format!("!({text})"))));
    for (formula, negation) in [infix, prefix, finite].into_iter().flatten() {
        let negation = negation.expect("a formula can be negated");
        if let Some((original, opposite)) = language(&formula).zip(language(&negation)) {
            assert_eq!(original.complement(&Options::default()).unwrap(), opposite);
        }
    }
});
