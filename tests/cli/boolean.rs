//! `intersect`, `union`, `complement`, `included` and `empty`.

use crate::samples::{FGA, GFA, fixture, min};
use crate::support::tool::{body, run};

#[test]
fn all_inputs_give_one_result() {
    let both = [GFA, FGA].concat();
    assert_eq!(run(&["intersect"], &both).success(), min(FGA));
    assert_eq!(run(&["union"], &both).success(), min(GFA));
    let gfb = GFA.replace("\"a\"", "\"b\"");
    let example = min(fixture("example.hoa"));
    assert_eq!(body(&run(&["intersect"], [GFA, &gfb].concat()).success()), body(&example));
    let stats = run(&["union", "--stats=%S %s %x", "-", "fixtures/example.hoa"], GFA).success();
    assert_eq!(stats, "6 1 2\n");
}

#[test]
fn a_missing_operand_gives_no_result() {
    for command in ["intersect", "union"] {
        run(&[command], [GFA, "HOA: v1 --ABORT--", FGA].concat()).refusal("missing");
        run(&[command], [GFA, FGA, "HOA: v1 oops"].concat()).refusal("expected");
        run(&[command, "-", "no-such-file"], GFA).refusal("cannot open");
        run(&[command], "").refusal("no automaton");
    }
}

#[test]
fn complement_takes_each_input_and_drops_its_name() {
    let named = GFA.replace("States:", "name: \"GFa\" States:");
    let expected = [GFA.replace("Inf", "Fin"), FGA.replace("Fin", "Inf")].map(min).concat();
    assert_eq!(run(&["complement"], named + FGA).success(), expected);
}

#[test]
fn every_command_that_prints_a_language_takes_the_printing_options() {
    let example = fixture("example.hoa");
    let opposite = run(&["complement"], &example).success();
    let chain = run(&["decompose"], &example).success();
    for options in [&["--dpw", "--parity=max odd", "-C"][..], &["-d"], &["--stats=%s %d %a"]] {
        let print = |command: &str, input: &str| {
            let input = input.replace("name: \"GFa & GFb\"", "");
            run(&[&[command], options].concat(), input).success()
        };
        let expected = print("min", &min(&example));
        assert_eq!(print("intersect", &example.repeat(2)), expected);
        assert_eq!(print("union", &example.repeat(2)), expected);
        assert_eq!(print("complement", &opposite), expected);
        assert_eq!(print("rebuild", &chain), expected);
    }
}

#[test]
fn included_and_empty_answer_with_words() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, FGA).unwrap();
    let answer = run(&["included", "-", file.path().to_str().unwrap()], [FGA, GFA].concat());
    let (yes, word) = answer.stdout.trim().split_once('\n').unwrap();
    assert_eq!((answer.status, yes), (Some(1), "included"));
    assert_eq!(
        run(&["accepts", "--word", word], [GFA, FGA].concat()).stdout,
        "accepted\nrejected\n"
    );

    assert_eq!(run(&["empty"], GFA.replace("Inf(0)", "f")).success(), "empty\n");
    let answer = run(&["empty"], FGA);
    assert_eq!((answer.status, &*answer.stdout), (Some(1), "cycle{a}\n"));
}

#[test]
fn operands_are_not_determinized() {
    let large = "fixtures/benchmarks/ks-history-deterministic-40.hoa";
    let stats = run(&["intersect", "--stats=%s", "--max-states=1000", large, large], "");
    assert_eq!(stats.success(), "80\n");
}
