//! Spot's habits: the columns of a table, `--name`, and parameters behind a file's name.

use crate::support::tool::run;

const TABLE: &str =
    "id,formula,note\r\n-1,\"G(a -> F \"\"b,c\"\")\",\"x, \"\"y\"\"\n#z\"\r\n\r\n2,GFa,u,v\r\n3,Fa";

/// `ltl2tgba` fills these letters in the same way, but prints the formula anew.
#[test]
fn the_other_columns_of_a_table_pass_through() {
    let lines = run(&["min", "-F", "-/-2", "--stats=%<,%f,%>,%s,%L"], TABLE).success();
    let first = "-1,\"G(a -> F \"\"b,c\"\")\",\"x, \"\"y\"\"\n#z\",2,2\n";
    assert_eq!(lines, first.to_owned() + "2,GFa,u,v,1,5\n3,Fa,,2,6\n");
    assert_eq!(
        run(&["ltl", "-F", "-/1"], "\"a\" U \"b\",1\n\"GFa\"\n").success(),
        "a U b\nG F a\n"
    );
    assert_eq!(run(&["min", "--lbt", "-f", "U p0 p1", "--stats=%f"], "").success(), "p0 U p1\n");
}

#[test]
fn a_bad_row_is_named_and_the_others_are_read() {
    let done = run(&["ltl", "-F", "-/2"], "1,a\n2\n3,b\n4,\"c\n");
    assert_eq!((done.status, &*done.stdout), (Some(2), "a\nb\n"));
    assert_eq!(
        done.stderr,
        "-:2.1: this row has 1 column(s), and no column 2\n-:4.1: a quote in this row is never closed\n"
    );
    run(&["ltl", "-F", "-/-1"], "formula\n").refusal("no formula");
    run(&["ltl", "-F", "fixtures/crossing.ltl/0"], "").refusal("cannot open");
}

#[test]
fn a_name_is_made_of_the_letters_of_stats() {
    let named = run(&["min", "-f", "GF\"a b\"", "--name=%f, with %s"], "").success();
    assert_eq!(run(&["min", "--stats=%M"], named).success(), "GF\"a b\", with 1\n");
    run(&["min", "-f", "a", "--name=x", "--no-name"], "").refusal("--no-name");
}

#[test]
fn parameters_behind_a_file_are_for_that_file() {
    let signals = |arguments: &[&str]| run(&[&["ltl", "--signals"], arguments].concat(), "");
    let both =
        signals(&["--param=n=2", "--tlsf", "fixtures/arbiter.tlsf/n=1", "fixtures/arbiter.tlsf"]);
    assert_eq!(both.success(), ".inputs r_0\n.outputs g_0\n.inputs r_0 r_1\n.outputs g_0 g_1\n");
    signals(&["fixtures/arbiter.tlsf/n=1,m=2"]).refusal("no parameter `m`");
}

#[test]
fn what_is_left_to_spot_shows_the_pipe() {
    for formula in ["{a;b}[]-> c", "\\exists a: G(a & b)", "G b & ∀a: a U b"] {
        run(&["min", "-f", formula], "").refusal("ltl2tgba -D -P FORMULA | rerail-hoa min");
    }
}
