//! The tool explains itself.

use itertools::Itertools;

use crate::support::tool::run;

/// As the main help lists them, so that a new command cannot be forgotten here.
fn commands() -> Vec<String> {
    let help = run(&["--help"], "").success();
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    let names = names.filter(|&name| name != "help").map(String::from).collect_vec();
    assert!(names.len() >= 7, "{help}");
    names
}

#[test]
fn every_help_has_an_example_of_its_command() {
    let assert_example = |arguments: &[&str], command: &str| {
        let help = run(arguments, "").success();
        let (_, examples) = help.split_once("\nExample").expect(&help);
        assert!(examples.contains(&format!("rerail-hoa {command}")), "{help}");
    };
    assert_example(&["--help"], "min");
    for command in commands() {
        assert_example(&[&command, "--help"], &command);
    }
}

#[test]
fn the_man_page_and_the_completions_know_every_command() {
    let texts: [&[&str]; 4] =
        [&["man"], &["completions", "bash"], &["completions", "zsh"], &["completions", "fish"]];
    for arguments in texts {
        let text = run(arguments, "").success().replace("\\-", "-");
        assert!(text.contains("max-states"), "{arguments:?}");
        assert!(commands().iter().all(|command| text.contains(command)), "{arguments:?}");
    }
}

#[test]
fn the_version_is_that_of_the_package() {
    let expected = format!("rerail-hoa {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--version"], "").success(), expected);
}

#[test]
fn no_command_is_an_error_that_shows_the_usage() {
    run(&[], "").refusal("Usage:");
}
