//! Which propositions `realizable` takes for inputs, and which for outputs.

use crate::support::tool::{Run, run};

/// `grant` always equals `request`, and `log` always holds. That needs `log` as an output, and in
/// Moore's order both of the others too.
fn echo(headers: &str) -> String {
    format!(
        "HOA: v1 Start: 0 AP: 3 \"request\" \"grant\" \"log\" {headers} Acceptance: 0 t
         --BODY-- State: 0 [(0&1 | !0&!1) & 2] 0 --END--\n"
    )
}

fn realizable(flags: &[&str], headers: &str) -> Run {
    run(&[&["realizable"], flags].concat(), echo(headers))
}

#[test]
fn the_split_and_the_semantics_decide() {
    let cases: [(&[&str], &str, bool); 13] = [
        (&[], "controllable-AP: 1 2", true),
        (&[], "controllable-AP: 1", false),
        (&[], "controllable-AP:", false),
        (&["--semantics=moore"], "controllable-AP: 1 2", false),
        (&["--semantics=moore"], "controllable-AP: 0 1 2", true),
        (&["--outs=grant,log"], "", true),
        (&["--outs=log"], "", false),
        (&["--outs="], "", false),
        (&["--ins=request"], "", true),
        (&["--ins=request, log"], "", false),
        (&["--ins=", "--semantics=moore"], "", true),
        (&["--outs=/^(gr|l)/"], "", true),
        (&["--ins=/./", "--outs=grant,log"], "", true),
    ];
    for (flags, headers, is_realizable) in cases {
        let (status, line) =
            if is_realizable { (0, "REALIZABLE\n") } else { (1, "UNREALIZABLE\n") };
        let expected = Run { status: Some(status), stdout: line.to_owned(), stderr: String::new() };
        assert_eq!(realizable(flags, headers), expected, "{flags:?} {headers}");
    }
}

#[test]
fn a_missing_or_contradictory_split_is_an_error() {
    realizable(&[], "").refusal("--outs");
    realizable(&["--ins=request,log", "--outs=grant,log"], "").refusal("\"log\" is in both");
    realizable(&["--ins=/r/", "--outs=/g/"], "").refusal("\"grant\" is in both");
    realizable(&["--ins=request", "--outs=grant"], "").refusal("\"log\" is in neither");
    realizable(&["--outs=/(/"], "").refusal("--outs");
}

#[test]
fn a_name_that_the_automaton_lacks_gets_only_a_warning() {
    assert_eq!(realizable(&["--outs=grant,log,spare"], "").warning("\"spare\""), "REALIZABLE\n");
}

#[test]
fn the_flags_override_the_header_with_a_warning() {
    let overridden = realizable(&["--outs=grant,log"], "controllable-AP: 1");
    assert_eq!(overridden.warning("controllable-AP"), "REALIZABLE\n");
}

#[test]
fn the_arbiter_needs_its_grants() {
    let file = "fixtures/benchmarks/arbiter.hoa";
    assert_eq!(run(&["realizable", file], "").success(), "REALIZABLE\n");
    assert_eq!(run(&["realizable", "--outs=g1", file], "").stdout, "UNREALIZABLE\n");
}
