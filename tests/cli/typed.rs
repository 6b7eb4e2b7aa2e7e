//! Formulas and lists of signals as people type them.

use crate::samples::GFA;
use crate::support::tool::{body, run};

fn propositions(formula: &str) -> (String, String) {
    let result = run(&["min", "-f", formula], "");
    assert_eq!(result.status, Some(0), "{result:?}");
    let line = result.stdout.lines().find_map(|line| line.strip_prefix("AP: ")).unwrap();
    (line.to_owned(), result.stderr)
}

#[test]
fn a_word_that_looks_like_a_name_keeps_its_reading_and_gets_a_warning() {
    for (formula, word, rest) in [
        ("G(Fault <-> X alarm)", "Fault", "ault"),
        ("G F Go & G F !Go", "Go", "o"),
        ("G(FULL -> X stop)", "FULL", "ULL"),
        ("G(Request -> F Grant)", "Grant", "rant"),
        ("G(Full <-> X stop) & GF Full", "Full", "ull"),
        ("G(FalseAlarm -> b)", "FalseAlarm", "alseAlarm"),
        ("G(Floor1 -> b)", "Floor1", "loor1"),
        ("G(a -> Xmit)", "Xmit", "mit"),
        ("G(a -> F Gizmo)", "Gizmo", "izmo"),
    ] {
        let (names, stderr) = propositions(formula);
        assert!(names.contains(&format!("\"{rest}\"")), "{formula}: {names}");
        let place = format!("-f:1.{}: warning: `{word}`", formula.find(word).unwrap() + 1);
        assert!(
            stderr.starts_with(&place) && stderr.contains(&format!("`\"{word}\"`")),
            "{stderr}"
        );
        let (names, stderr) = propositions(&formula.replace(word, &format!("\"{word}\"")));
        assert!(names.contains(&format!("\"{word}\"")) && stderr.is_empty(), "{formula}: {stderr}");
    }
}

#[test]
fn the_spelling_of_spot_stays_quiet() {
    for formula in
        ["GFa", "G(req -> Fgrant)", "XFack", "G F a & Fb", "Gp0 U Xi1", "G(i1 -> Go1)", "FALSE"]
    {
        assert_eq!(propositions(formula).1, "", "{formula}");
    }
}

#[test]
fn a_listed_word_is_never_split() {
    for (list, formula) in [
        ("--outs=Grant", "G(ask -> F Grant)"),
        ("--outs=grant", "G(ask -> F Grant)"),
        ("--outs=/^Gr/", "G(ask -> F Grant)"),
        ("--outs=Grant", "G(ask -> FGrant)"),
        ("--outs=/Gizmo/", "G(ask -> Gizmo)"),
        ("--ins=Fa", "G(Fa <-> Xb)"),
    ] {
        for command in [&["realizable"][..], &["synthesize"], &["realizable", "--print-pg"]] {
            run(&[command, &[list, "-f", formula]].concat(), "")
                .refusal("a listed signal is missing");
        }
    }
    let quoted = run(&["synthesize", "--outs=Grant", "-f", "G(ask -> F \"Grant\")"], "");
    assert!(quoted.success().contains("o0 Grant\n"));
    assert_eq!(
        run(&["realizable", "--outs=/^g/", "-f", "G(r -> Fg) & Gg2"], "").success(),
        "REALIZABLE\n"
    );
}

#[test]
fn other_doubtful_readings_get_a_warning() {
    for (formula, name, advice) in [
        ("F ff", "ff", "`false`"),
        ("G tt", "tt", "`true`"),
        ("\"G(a -> F b)\"", "G(a -> F b)", "one proposition"),
        ("\"GFa\"", "GFa", "one proposition"),
        ("formula", "formula", "heading"),
    ] {
        let (names, stderr) = propositions(formula);
        assert_eq!(names, format!("1 \"{name}\""));
        assert!(stderr.contains("warning: ") && stderr.contains(advice), "{stderr}");
    }
    for formula in ["F \"ff\"", "\"Fault\"", "\"x > 3\"", "G \"a & b\""] {
        assert_eq!(propositions(formula).1, "", "{formula}");
    }
}

#[test]
fn a_proposition_that_the_other_side_lacks_gets_a_warning() {
    for arguments in [
        ["included", "-", "-f", "GFaa"],
        ["included", "-f", "GFaa", "-"],
        ["equiv", "-f", "GFaa", "-"],
    ] {
        let result = run(&arguments, GFA);
        assert_eq!(result.status, Some(1));
        assert!(result.stderr.contains("-f: warning: the other side has no proposition \"aa\""));
    }
    assert_eq!(run(&["included", "-f", "G(a & b)", "-"], GFA).success(), "included\n");
}

#[test]
fn lists_keep_the_commas_inside_an_entry() {
    for (list, formula) in [
        ("--outs=/g[0-9]{1,2}/,h", "G(g10 & h)"),
        ("--outs=h, \"at(1,2)\"", "G(\"at(1,2)\" & h)"),
        ("--outs=at(1,2),h", "G(\"at(1,2)\" & h)"),
        ("--outs=/a,/b", "G(\"/a\" & \"/b\")"),
    ] {
        assert_eq!(
            run(&["realizable", list, "-f", formula], "").success(),
            "REALIZABLE\n",
            "{list}"
        );
    }
}

#[test]
fn a_pattern_that_finds_nothing_ignores_case_and_then_warns() {
    let verdict =
        |list| run(&["realizable", list, "-f", "G(r <-> ack_0) & G(ACK_1 | ack_0 | !r)"], "");
    assert_eq!(verdict("--outs=/^Ack_0/").success(), "REALIZABLE\n");
    let exact = verdict("--outs=/^ACK/");
    assert_eq!((&*exact.stdout, &*exact.stderr), ("UNREALIZABLE\n", ""));
    let nothing = verdict("--outs=/^grant/");
    assert_eq!(nothing.stdout, "UNREALIZABLE\n");
    assert!(nothing.stderr.contains("warning: ") && nothing.stderr.contains("/^grant/"));
}

#[test]
fn files_have_comments_and_any_line_ends() {
    let file = "######\n# one\nGFa  # recurs\n// two\nG(a -> F b) // answered\n/* none */\n\
                /* a /* long\nFa */ one\n*/ \"a # b\" U \"c//\" /* and\nmore */\na \\//* or */ b\n";
    for end in ["\n", "\r\n", "\r"] {
        let names = run(&["min", "--stats=%m", "-F", "-"], file.replace('\n', end)).success();
        assert_eq!(names, "GFa\nG(a -> F b)\n\"a # b\" U \"c//\"\na \\//* or */ b\n");
        let bad = run(&["min", "-q", "-F", "-"], format!("{file}a U U\n").replace('\n', end));
        bad.refusal("-:12.5: expected a formula");
    }
    run(&["min", "-F", "-"], "a ##1 b").refusal("PSL");
    run(&["min", "-F", "-"], "a#1").refusal("-:1.2");
    run(&["min", "-q", "-F", "-"], "a\n/* b\nc\n")
        .refusal("-:2.1: a comment in this line is never closed");
}

#[test]
fn rare_spellings_of_spot_are_read() {
    let same = |ours: &[&str], plain| {
        let [left, right] =
            [ours, &["-f", plain]].map(|input| run(&[&["min"], input].concat(), "").success());
        assert_eq!(body(&left), body(&right), "{plain}");
    };
    same(&["-f", "1U(a)"], "F a");
    same(&["-f", "X[01]a"], "X a");
    same(&["--lbt", "-f", "G a.b"], "G \"a.b\"");
}

#[test]
fn the_error_about_another_dialect_has_our_spelling() {
    for (formula, advice) in [
        ("G(r[0] -> F g[0])", "`\"r[0]\"`"),
        ("G(x = 3 -> F done)", "`\"x = 3\"`"),
        ("G(x != 0)", "`\"x != 0\"`"),
        ("G(x >= 3)", "`\"x >= 3\"`"),
        ("F<=5 \"goal\"", "`F[0:5]`"),
        ("a U<=3 b", "`U[0:3]`"),
        ("G(a AND NOT b)", "`&`"),
        ("a OR b", "`|`"),
        ("G(NOT b)", "`!`"),
        ("always (a -> eventually b)", "`G`"),
        ("WX(a)", "`X`"),
        ("LTLSPEC G(a -> F b)", "NuSMV"),
        ("ltl p { [](a -> <>b) }", "Spin"),
        ("Pmax=? [ G F \"a\" ]", "PRISM"),
        ("G(a -> F b);", "without `;`"),
        ("([]<>up <==> []<>down) ==> []<>done", "`<->`"),
        ("a ==> b", "`->`"),
        ("G(door -> next(!alarm))", "`X`"),
    ] {
        let stderr = run(&["min", "-f", formula], "").refusal("^");
        assert!(stderr.lines().next().unwrap().contains(advice), "{stderr}");
    }
}

#[test]
fn a_formula_in_the_place_of_a_file_gets_a_hint() {
    run(&["min", "G(a -> F b)"], "").refusal("after -f");
    run(&["min", "-F", "GFa"], "").refusal("after -f");
    for name in ["Game.hoa", "missing", "my spec.hoa"] {
        assert!(!run(&["min", name], "").refusal("cannot open").contains("-f"));
    }
}

#[test]
fn the_flags_of_ltl2tgba_ask_for_a_deterministic_automaton() {
    let with = |flags: &[&str]| run(&[&["min", "-f", "GFa & GFb"], flags].concat(), "").success();
    for flags in [&["-D"][..], &["-P"], &["-D", "-P"], &["-DP", "--parity=min even"]] {
        assert_eq!(with(flags), with(&["--dpw"]));
    }
    assert_ne!(with(&[]), with(&["--dpw"]));
}
