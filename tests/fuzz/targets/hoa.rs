//! No bytes may crash the reader, and whatever it accepts must survive printing and reading back.
#![no_main]

use rerail_hoa::{Automaton, ErrorKind, Options, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.max_states = 200;
    for automaton in Reader::new(bytes).flatten() {
        let text = match automaton.minimize(&options).and_then(|minimal| minimal.to_hoa()) {
            Ok(text) => text,
            Err(error) => {
                assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
                continue;
            }
        };
        let again: Automaton = text.parse().expect("our own output is valid");
        let minimal = again.minimize(&Options::default()).expect("our own output is rerailing");
        assert_eq!(minimal.to_hoa().expect("it was printed before"), text);
    }
});
