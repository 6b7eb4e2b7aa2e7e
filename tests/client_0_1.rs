//! A program written against version 0.1. It names every public item of that release, with its
//! exact type. Never edit it: if it fails to compile or to pass, the API has broken.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;
use std::str::FromStr;

use rerail_hoa::{
    Automaton, Difference, Error, ErrorKind, Location, Minimized, Options, Parity, Reader,
    Semantics, Violation, rebuild,
};

type Outcome<T> = Result<T, Error>;

const GFA: &str = r#"HOA: v1 name: "GFa" Start: 0 AP: 1 "a" controllable-AP: 0
    Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 1 [!0] 0 State: 1 {0} [0] 1 [!0] 0 --END--"#;
const GA: &str = r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 0 t --BODY-- State: 0 [0] 0 --END--"#;

fn shared<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn cloned<T: Clone>() {}
fn plain<T: Copy + Eq>() {}
fn shown<T: Display>() {}

#[test]
fn the_signatures_stand_and_the_operations_work() -> Outcome<()> {
    shared::<(Automaton, Minimized, Options, Error, Difference, Violation)>();
    shared::<(ErrorKind, Location, Parity, Semantics)>();
    cloned::<(Automaton, Options, Error, Difference, Violation)>();
    plain::<(ErrorKind, Location, Parity, Semantics)>();
    let _ = (shown::<Error>, shown::<Location>, shown::<Violation>);
    let _: fn() -> ExitCode = rerail_hoa::cli::main;
    let _: fn(Violation) -> Error = Error::from;
    #[cfg(feature = "hoars")]
    let _: fn(&hoars::HoaRepresentation) -> Outcome<Automaton> = |each| Automaton::try_from(each);

    let mut options = Options::default();
    let _: (bool, bool, usize, u64) =
        (options.complete, options.trust, options.max_states, options.budget);
    options.max_states = 1000;

    let gfa: Automaton = Automaton::from_str(GFA)?;
    let about: (Option<&str>, &[String], usize) =
        (gfa.name(), gfa.propositions(), gfa.state_count());
    assert_eq!(about, (Some("GFa"), &["a".to_owned()][..], 2));

    let minimize: fn(&Automaton, &Options) -> Outcome<Minimized> = Automaton::minimize;
    let minimal = minimize(&gfa, &options)?;
    let sizes: (usize, u64, usize) =
        (minimal.state_count(), minimal.edge_count(), minimal.acceptance_set_count());
    assert_eq!(sizes, (1, 2, 2));
    let bound: (bool, usize) = (minimal.is_deterministic(), minimal.lower_bound());
    assert_eq!(bound, (true, 1));
    let texts: [String; 2] = [minimal.to_hoa()?, minimal.to_dot()?];
    assert!(texts[0].starts_with("HOA: v1\n") && texts[1].starts_with("digraph"));

    let to_dpw: fn(&Automaton, &[Parity], &Options) -> Outcome<Minimized> = Automaton::to_dpw;
    for style in [Parity::MinEven, Parity::MinOdd, Parity::MaxEven, Parity::MaxOdd] {
        let name = match style {
            Parity::MinEven => "min even",
            Parity::MinOdd => "min odd",
            Parity::MaxEven => "max even",
            Parity::MaxOdd => "max odd",
        };
        assert!(to_dpw(&gfa, &[style], &options)?.to_hoa()?.contains(name));
    }

    let decompose: fn(&Automaton, &Options) -> Outcome<Vec<Minimized>> = Automaton::decompose;
    let levels = decompose(&gfa, &options)?.iter().map(Minimized::to_hoa).collect::<Vec<_>>();
    let text: String = levels.into_iter().collect::<Outcome<_>>()?;
    let reader: Reader<&[u8]> = Reader::new(text.as_bytes());
    let chain: Vec<Automaton> = reader.collect::<Outcome<_>>()?;
    let rebuild: fn(&[Automaton], &Options) -> Outcome<Minimized> = rebuild;
    assert_eq!(rebuild(&chain, &options)?.to_hoa()?, texts[0]);

    let check: fn(&Automaton, &Options) -> Outcome<Option<Violation>> = Automaton::check;
    assert!(check(&gfa, &options)?.is_none());
    let generalized: Automaton = GFA.replace("1 Inf(0)", "2 Inf(0) & Inf(1)").parse()?;
    let Violation { reason, word, .. } = check(&generalized, &options)?.unwrap();
    assert_eq!((String::is_empty(&reason), word), (false, None::<String>));

    let difference: fn(&Automaton, &Automaton, &Options) -> Outcome<Option<Difference>> =
        Automaton::difference;
    let accepts: fn(&Automaton, &str, &Options) -> Outcome<bool> = Automaton::accepts;
    let Difference { word, in_first, .. } = difference(&gfa, &GA.parse()?, &options)?.unwrap();
    assert!(in_first && accepts(&gfa, String::as_str(&word), &options)?);

    type Outputs<'a> = Option<&'a [&'a str]>;
    let is_realizable: fn(&Automaton, Outputs, Semantics, &Options) -> Outcome<bool> =
        Automaton::is_realizable;
    assert!(is_realizable(&gfa, None, Semantics::default(), &options)?);
    assert!(!is_realizable(&gfa, Some(&["absent"]), Semantics::Moore, &options)?);
    assert!(match Semantics::default() {
        Semantics::Mealy => true,
        Semantics::Moore => false,
    });
    Ok(())
}

#[test]
fn errors_keep_their_kinds_and_places() {
    use ErrorKind::{Internal, Io, Limit, NotAChain, NotRerailing, Signals, Syntax, Unsupported};
    let kinds = [Io, Syntax, Unsupported, NotRerailing, NotAChain, Signals, Limit, Internal];
    assert!(kinds.map(|kind| kind as u8).into_iter().eq(0..8));

    let text = format!("HOA: v1 --ABORT--\n{GA}\nHOA: v1 oops");
    let results: Vec<Outcome<Automaton>> = Reader::new(text.as_bytes()).collect();
    let [Ok(_), Err(error)] = &results[..] else { panic!("{results:?}") };
    assert_eq!((error.kind(), error.location()), (Syntax, Some(Location { line: 3, column: 9 })));
    assert!((error as &dyn std::error::Error).to_string().starts_with("3.9: "));
    assert_eq!(rebuild(&[], &Options::default()).unwrap_err().kind(), NotAChain);
}
