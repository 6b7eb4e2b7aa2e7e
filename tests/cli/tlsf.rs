//! TLSF files, and the command `ltl`.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::samples::GFA;
use crate::support::tool::run;

const INFO: &str = "INFO { TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: Mealy TARGET: Mealy }\n";

fn fixture(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)).unwrap()
}

/// The definitions are in line 2, and the guarantee is in line 4.
fn file(definitions: &str, guarantee: &str) -> String {
    format!(
        "{INFO}GLOBAL {{ PARAMETERS {{ n = 3; }} DEFINITIONS {{ {definitions} }} }}\n\
         MAIN {{ INPUTS {{ a; b; r[n]; }} OUTPUTS {{ c; g[n]; v[40]; }} GUARANTEE {{\n{guarantee}\n}} }}"
    )
}

fn ltl(definitions: &str, guarantee: &str) -> String {
    run(&["ltl"], file(definitions, guarantee)).success().trim_end().to_owned()
}

/// The table has syfco's formulas and signals.
#[test]
fn each_fixture_gives_its_formula_signals_and_verdict() {
    let table = fixture("tlsf/expected.tsv");
    assert!(table.lines().count() > 10);
    for row in table.lines().skip(1) {
        let (name, verdict, inputs, outputs, formula) = row.split('\t').collect_tuple().unwrap();
        let path = format!("fixtures/tlsf/{name}");
        assert_eq!(run(&["equiv", &path, "-f", formula], "").success(), "equivalent\n", "{name}");
        let line = run(&["ltl", &path], "").success();
        assert_eq!(run(&["equiv", "-F", "-", "-f", formula], line).success(), "equivalent\n");
        let signals = run(&["ltl", "--signals", &path], "").success();
        let sides = signals.lines().map(|line| line.split(' ').skip(1).sorted().join(","));
        assert_eq!(sides.collect_vec(), [inputs, outputs], "{name}");
        for command in ["realizable", "synthesize"] {
            let answer = run(&[command, &path], "");
            assert_eq!((answer.status, &*answer.stderr), (Some((verdict == "no").into()), ""));
        }
    }
}

#[test]
fn a_file_is_known_by_its_content_however_it_was_saved() {
    let text = fixture("tlsf/bounds.tlsf");
    let expected = run(&["min", "--tlsf", "fixtures/tlsf/bounds.tlsf"], "").success();
    assert!(expected.contains("name: \"bounds\"") && expected.contains("controllable-AP: 1 3\n"));
    let variants: [Vec<u8>; 5] = [
        text.clone().into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\u{a0}").into(),
        [b"// caf\xe9\n", text.as_bytes()].concat(),
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    ];
    for bytes in variants {
        for arguments in [&["min"][..], &["min", "-F", "-"], &["min", "--tlsf", "-"]] {
            assert_eq!(run(arguments, &bytes).success(), expected);
        }
    }
    assert_eq!(run(&["ltl", "-F", "-"], "INFO\nMAIN -> a").success(), "\"INFO\"\n\"MAIN\" -> a\n");
    run(&["min"], format!("# a note\n{text}")).refusal("looks like TLSF");
    run(&["min", "--tlsf", "-"], GFA).refusal("expected `INFO`");
}

#[test]
fn the_flag_replaces_semantics_strictness_and_target() {
    let with = |command, semantics, name| {
        run(&[command, semantics, &format!("fixtures/tlsf/{name}.tlsf")], "").stdout
    };
    assert_eq!(with("realizable", "--semantics=mealy", "moore"), "REALIZABLE\n");
    assert_eq!(with("realizable", "--semantics=moore", "moore-target"), "UNREALIZABLE\n");
    assert_eq!(with("ltl", "--semantics=mealy", "moore-target"), "G(a <-> c)\n");
    let plain = "(G X a & G F b) -> (G(c <-> X X a) & G F d)\n";
    assert_eq!(with("ltl", "--semantics=mealy", "strict"), plain);
}

#[test]
fn an_automaton_keeps_the_outputs_only_of_a_mealy_game() {
    let through_hoa = |name| run(&["realizable"], run(&["min", name], "").success());
    assert_eq!(through_hoa("fixtures/arbiter.tlsf").success(), "REALIZABLE\n");
    through_hoa("fixtures/tlsf/moore.tlsf").refusal("--outs");
}

#[test]
fn every_declared_signal_has_a_port_in_its_own_case() {
    let circuit = run(&["synthesize", "fixtures/tlsf/capitals.tlsf"], "").success();
    let ports = circuit.lines().filter(|line| line.starts_with(['i', 'o']));
    let ports = ports.map(|line| format!("{}{}", &line[..1], line.split_once(' ').unwrap().1));
    assert_eq!(ports.sorted().join(" "), "iFault iGO oGrant oXOUT_0 oXOUT_1 ounused");
    let overridden = run(&["realizable", "--outs=a,c,d", "fixtures/tlsf/moore.tlsf"], "");
    assert_eq!(overridden.warning("overrides"), "REALIZABLE\n");
}

#[test]
fn parameters_can_be_replaced() {
    let text = file("m = n + 1;", "v[m]");
    assert_eq!(run(&["ltl", "--param", "n=1", "--param=n=7"], &text).success(), "v_8\n");
    run(&["ltl", "--param", "m=1"], &text).refusal("no parameter `m`; the file has `n`");
    run(&["ltl", "--param", "n=x"], &text).refusal("whole number");
    run(&["ltl", "--param", "n=-1"], &text).refusal("the width -1 is negative");
    run(&["ltl", "--param", "n=2000000000"], &text).refusal("too many signals");
    run(&["ltl", "--param", "n=1", "-f", "a"], "").warning("--param");
}

#[test]
fn numbers_and_sets_have_their_values() {
    for (expression, value) in [
        ("10 - 3 - 2", 5),
        ("2 PLUS 3 MUL 4", 14),
        ("20 / 2 * 5", 2),
        ("20 % 12 % 5", 0),
        ("10 + (0 - 7) / 2", 6),
        ("(0 - 7) MOD 3", 2),
        ("10 + 7 % (0 - 3)", 8),
        ("SIZEOF r * 2", 6),
        ("|{1, 2, 2}| + SIZE {}", 2),
        ("SUM[i IN {1, 3 .. 8}] i", 16),
        ("+[i <- {9, 6 .. 1}] i", 18),
        ("|{3, 4 .. 2}|", 0),
        ("PROD[1 < i <= 4] i", 24),
        ("*[0 < i < 1] 5", 1),
        ("SUM[0 <= i < n, i < j < n] 1", 3),
        ("MAX ({1, 5} (+) {7} (*) {3})", 5),
        ("MIN ({1, 2, 3} (\\) {1, 2} SETMINUS {1})", 1),
        ("SIZE (CUP[0 <= i < n] {i, i + 1})", 4),
        ("MIN ((*)[1 <= i <= 2] {i, i + 1})", 2),
        ("|{{1}, {1}, {}, a}|", 3),
    ] {
        assert_eq!(ltl("", &format!("v[{expression}]")), format!("v_{value}"), "{expression}");
    }
}

#[test]
fn operators_bind_as_in_tlsf() {
    for (written, meant) in [
        ("a R b R c", "(a R b) R c"),
        ("a U b U c", "a U (b U c)"),
        ("a W b U c R a W b", "((a W b) U c) R (a W b)"),
        ("a -> b <-> c", "a -> (b <-> c)"),
        ("NOT a AND b OR c IMPLIES a EQUIV b", "((!a & b) | c) -> (a <-> b)"),
        ("||[0 <= i < 2] r[i] && c", "(r_0 | r_1) & c"),
        ("FORALL[x IN {a, b}] X x", "X a & X b"),
        ("EXISTS[0 <= i < 0] a", "false"),
        ("!1 == 2 && 2 IN {2} && 1 LE 2 && 2 GEQ 2 && 3 /= 4", "true"),
        ("X[0] a && X[1] b && X[n - 1] c && G[2:1] a", "a & X b & X X c"),
        ("G!a U F(b)", "G !a U F b"),
        ("r != g", "!((r_0 <-> g_0) & (r_1 <-> g_1) & (r_2 <-> g_2))"),
    ] {
        assert_eq!(ltl("", written), meant, "{written}");
    }
}

#[test]
fn definitions_take_the_first_case_that_fits() {
    let sign = "sign(x) = otherwise : 0  x > 5 : 2  x > 0 : 1;";
    let signs = run(&["ltl"], file(sign, "v[sign(9)] && v[sign(3)] && v[sign(0)]"));
    assert_eq!(signs.warning("syfco"), "v_2 & v_1 & v_0\n");
    // A definition sees the parameter `n`, and not the variable of its caller.
    assert_eq!(
        ltl("at(i) = v[n + i]; both = a && b", "&&[1 <= n <= 1] at(n) && both"),
        "v_4 & (a & b)"
    );
    assert_eq!(ltl("W = 2; MAX = 1; H = a", "v[W + MAX] W H"), "v_3 W a");
    assert_eq!(
        ltl("enum e = Lo: 00*, 010 Hi: 1**", "r == Lo"),
        "(!r_0 & !r_1) | (!r_0 & r_1 & !r_2)"
    );
    let patterns =
        "f(p) = p ~ x U y : f(y) R f(x)  p ~ x -> _ : x  p ~ x && y : y || x  otherwise : p";
    for (written, meant) in [
        ("f((a -> b) U c)", "c R a"),
        ("f(!a || b) && c", "(a -> b) & c"),
        ("f(a && b && c)", "c | (a & b)"),
    ] {
        assert_eq!(ltl(patterns, written), meant, "{written}");
    }
}

#[test]
fn a_single_bar_is_a_disjunction_unless_it_belongs_to_a_size() {
    assert_eq!(ltl("", "a | b & c | |[0 <= i < 2] r[i]"), "a | (b & c) | (r_0 | r_1)");
    assert_eq!(ltl("", "v[|{1, 2}| + |{(a | b)}|] | a"), "v_3 | a");
    let definitions = "either = a | b; f(s) = |s| > 1 : a  |s| > 0 : (b | c)  otherwise : c";
    assert_eq!(ltl(definitions, "either && f({1})"), "(a | b) & (b | c)");
}

#[test]
fn a_bus_can_be_declared_by_its_indices() {
    let text = |range: &str| file("", "b[2] && v[SIZEOF b]").replace("b;", &format!("b[{range}];"));
    assert_eq!(run(&["ltl"], text("0..2")).success(), "b_2 & v_3\n");
    let signals = run(&["ltl", "--signals"], text("2 .. n")).success();
    assert!(signals.starts_with(".inputs a b_2 b_3 r_0"), "{signals}");
    run(&["ltl"], text("3..4")).refusal("`b` has width 2 and begins at 3");
    run(&["ltl"], text("2..0")).refusal("must go up");
}

#[test]
fn a_guard_skips_what_cannot_change_it() {
    for guard in ["k != 0 -> 4 / k > 1", "k == 0 || 4 / k > 1", "!(k > 0 && 4 / k < 2)", "fine(k)"]
    {
        let definitions =
            format!("fine(k) = k != 0 -> 4 / k > 1; f(k) = {guard} : a  otherwise : b");
        assert_eq!(ltl(&definitions, "f(0) && f(2) && f(3)"), "a & a & b", "{guard}");
    }
}

#[test]
fn guards_that_overlap_get_a_warning_if_syfco_would_take_another() {
    let falling = "f(x) = x > 0 : 2  x > 1 : 1";
    let warning = "2.66: warning: this guard of `f` holds as well as an earlier one; we take";
    assert_eq!(run(&["ltl"], file(falling, "v[f(5)]")).warning(warning), "v_2\n");
    assert_eq!(ltl(falling, "v[f(1)]"), "v_2");
    assert_eq!(ltl("f(x) = x > 0 : 1  x > 1 : 2", "v[f(5)]"), "v_1");
    // The cases that are not taken may fail.
    assert_eq!(ltl("f(x) = x == 0 : 1  x >= 0 : 1 / x", "v[f(0)]"), "v_1");
}

#[test]
fn depth_is_no_danger() {
    let nested = format!("{}a{}", "(!".repeat(40_000), ")".repeat(40_000));
    assert_eq!(ltl("", &nested).len(), 40_001);
    assert_eq!(ltl("", &vec!["a"; 200_000].join(" && ")).matches('a').count(), 200_000);
    let count = "count(i) = i == 0 : 0  otherwise : 1 + count(i - 1)";
    assert_eq!(ltl(count, "v[count(90000) - 89999]"), "v_1");
    let doubling = "twice(p, i) = i == 0 : p  otherwise : twice(p U X p, i - 1)";
    run(&["ltl"], file(doubling, "twice(a, 100)")).refusal("bytes to print");
}

#[test]
fn mistakes_are_shown_with_a_caret() {
    for (definitions, guarantee, message) in [
        ("f(x) = f(x + 1)", "f(0)", "2.53: too many calls inside one another"),
        ("p = q; q = p", "p", "endless recursion"),
        ("f(x) = x == 0 : a  otherwise : f(x - 1) && f(x - 1)", "f(99)", "too many steps"),
        ("", "&&[0 <= i < 2000000000] a", "too many steps"),
        ("", "X[2000000000] a", "4.1: too many steps in a bound"),
        ("", "a && r[n]", "4.6: the index 3 is out of range, as `r` has width 3"),
        ("", "v[1 / (n - 3)]", "4.5: this is a division by zero"),
        ("", "v[4000000000 * 4000000000]", "4.14: this number does not fit"),
        ("", "G (a -> d)", "4.9: `d` is not declared"),
        ("", "A", "`a` is"),
        ("", "GFa", "needs a blank"),
        ("", "a -> F", "lacks its operand"),
        ("", "a & & b", "4.5: expected an expression"),
        ("", "a b", "4.3: expected `;` or `}`"),
        ("", "(a", "expected an operator or `)`"),
        ("", "G r", "4.1: this needs a formula, but is given a whole bus"),
        ("", "a == b", "compared with `<->`"),
        ("", "r == v", "the widths 3 and 40"),
        ("", "F[2:1] a", "no step from 2 to 1"),
        ("", "v[MIN {}]", "this set is empty"),
        ("", "v[|{1, 1 .. 2}|]", "never ends"),
        ("", "&&[n] a", "a variable with its values"),
        ("", "O[3:1] a", "4.1: there is no step from 3 to 1"),
        ("f(x) = x > 0 : a", "f(0)", "4.1: no case of `f` fits"),
        ("f(x) = x : a", "f(b)", "a guard must be true or false"),
        ("f(x) = x", "f(a, b)", "takes 1 argument(s), not 2"),
        ("p = a q = b", "p", "expected `;`"),
        ("a = 1", "b", "3.17: `a` is declared twice"),
        ("enum e = A: 0 B: 10", "a", "must have 1 bits"),
    ] {
        let stderr = run(&["ltl"], file(definitions, guarantee)).refusal(message);
        assert!(stderr.ends_with("^\n"), "{stderr}");
    }
    assert_eq!(run(&["ltl"], file("", "X[!] b")).warning("--finite"), "X b\n");
    let good = file("", "a");
    run(&["ltl"], good.replace("b;", "r_1;")).refusal("`r_1` is declared twice");
    run(&["ltl"], good.replace("SEMANTICS: Mealy", "SEMANTICS: Finite")).refusal("Mealy");
    run(&["ltl"], good.replace("TARGET: Mealy", "")).refusal("lacks `TARGET:`");
    run(&["ltl"], good.repeat(2)).refusal("nothing after");
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    for name in ["recursion", "enumeration", "bounds"] {
        let text = fixture(&format!("tlsf/{name}.tlsf"));
        for length in 0..text.trim_end().len() {
            let error = rerail_hoa::Specification::from_tlsf(&text[..length], &[]).unwrap_err();
            assert!(error.excerpt().is_some(), "{name}, {length}: {error}");
        }
    }
}

#[test]
fn ltl_takes_formulas_but_no_automata() {
    assert_eq!(
        run(&["ltl", "--lbt", "-f", "i G F tt M \"x y\" f"], "").success(),
        "G F \"tt\" -> (\"x y\" M false)\n"
    );
    run(&["ltl"], GFA).refusal("this is an automaton");
    run(&["ltl", "--signals", "-f", "a"], "").refusal("needs a TLSF file");
    run(&["ltl", "-f", "\"a\nb\""], "").refusal("one line");
}
