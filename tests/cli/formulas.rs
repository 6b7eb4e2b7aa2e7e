//! `-f`, `-F` and `--lbt`.

use crate::samples::{FGA, GFA, benchmarks, min};
use crate::support::tool::{body, run};

#[test]
fn a_formula_gives_what_its_automaton_does() {
    let printed = run(&["min", "-f", " GFa "], "").success();
    assert_eq!(printed, min(GFA.replace("States:", "name: \"GFa\" States:")));
    let mut count = 0;
    // Spot has named these after their formulas.
    for (name, text) in benchmarks().into_iter().filter(|entry| !entry.0.starts_with("ks-")) {
        let Some(line) = text.lines().find_map(|line| line.strip_prefix("name: ")) else {
            continue;
        };
        let answer = run(&["equiv", "-f", line.trim_matches('"'), "-"], &text);
        assert_eq!(answer.success(), "equivalent\n", "{name}");
        count += 1;
    }
    assert!(count >= 10);
}

#[test]
fn inputs_are_taken_in_the_order_of_the_command_line() {
    let names = run(
        &["min", "--stats=%m", "-f", "a", "fixtures/example.hoa", "-F", "-", "-f", "d"],
        "b\nc",
    );
    assert_eq!(names.success(), "a\nGFa & GFb\nb\nc\nd\n");
    assert_eq!(run(&["included", "-f", "Ga", "-"], FGA).success(), "included\n");
    assert_eq!(run(&["included", "-", "-f", "Ga"], FGA).status, Some(1));
    let joined = run(&["union", "-f", "c U b | 1", "-", "-f", "d & b"], GFA).success();
    assert!(joined.contains("AP: 4 \"c\" \"b\" \"a\" \"d\"\n"), "{joined}");
    run(&["equiv", "-f", "a"], "").refusal("two inputs");
    assert!(run(&["equiv", "-f", "Ga", "-f", "Fa"], "").stderr.contains("the second formula"));
}

#[test]
fn every_command_takes_formulas() {
    let answer = |arguments: &[&str]| run(arguments, "").success();
    assert_eq!(answer(&["empty", "-f", "Ga & F!a"]), "empty\n");
    assert_eq!(answer(&["check", "-f", "GFa & GFb"]), "rerailing\n");
    assert_eq!(answer(&["accepts", "--word=a; cycle{!a}", "-f", "a & XG!a"]), "accepted\n");
    assert_eq!(answer(&["realizable", "--outs=g", "-f", "G(r -> Fg)"]), "REALIZABLE\n");
    assert_eq!(answer(&["decompose", "--stats=%S,%s", "--lbt", "-f", "G F \"a\""]), ",1\n");
    let chain = answer(&["rebuild", "-f", "FGa", "-f", "Ga"]);
    assert_eq!(body(&chain), body(&answer(&["complement", "-f", "FGa & F!a"])));
}

#[test]
fn a_bad_line_costs_no_other() {
    let result = run(&["min", "--stats=%m", "-F", "-"], "\u{feff}GFa\r\n\r\n  a U U\r\nFGa");
    assert_eq!((result.status, &*result.stdout), (Some(2), "GFa\nFGa\n"));
    assert_eq!(result.stderr, "-:3.7: expected a formula\n    a U U\n        ^\n");
    let utf16: Vec<u8> = "\u{feff}□◇a\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(body(&run(&["min", "-F", "-"], utf16).success()), body(&min(GFA)));
    run(&["min", "-F", "-"], "\n \n").refusal("no formula");
}

#[test]
fn mistakes_are_named() {
    for (formula, cause) in [
        ("{a;b}[]-> c", "PSL"),
        ("G(a -> {b[*]}!)", "PSL"),
        ("a S", "expected a formula"),
        ("G(a -> O[1] b)", "expected `:`"),
        ("a ⊻ b", "expected an operator"),
        ("a⊻b", "needs quotes"),
        ("F[1]a", "expected `:`"),
        ("(a", "`)`"),
        ("", "expected a formula"),
        ("X[100001]a", "too many steps in a bound; the limit is 100000"),
    ] {
        assert!(run(&["min", "-f", formula], "").refusal(cause).starts_with("-f:1."), "{formula}");
    }
    assert_eq!(run(&["min", "--stats=%x", "-f", "Y U H & F1 & aUb"], "").success(), "4\n");
    run(&["min", "--lbt", "-f", "& a"], "").refusal("expected a formula");
    run(&["min", "--lbt", "-f", "a b"], "").refusal("nothing after");
    run(&["min"], "G(a -> Fb)\n").refusal("`-F FILE`");
    assert_eq!(run(&["min", "-F", "-"], GFA).refusal("this is HOA").lines().count(), 1);
}
