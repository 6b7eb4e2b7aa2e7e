//! The `console` examples of the README and the docs print what they show, with the right status.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

/// Each command of the page's `console` blocks, with the lines shown under it.
fn examples(page: &str) -> Vec<(&str, String)> {
    let mut examples: Vec<(&str, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push((command, String::new())),
                None => examples.last_mut().unwrap().1.extend([line, "\n"]),
            }
        }
    }
    examples
}

/// The exit status that belongs to an output: 2 for an error's caret, and 1 for a no.
fn status_for(shown: &str) -> i32 {
    let is_trace = |line: &str| {
        line.contains("; ")
            && line.chars().all(|c| c.is_alphanumeric() || "!&; ".contains(c))
            && line.contains('!')
    };
    let is_no = |line: &str| {
        ["rejected", "UNREALIZABLE"].contains(&line) || line.contains("cycle{") || is_trace(line)
    };
    if shown.ends_with("^\n") { 2 } else { shown.lines().any(is_no).into() }
}

#[test]
fn the_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let binaries = Path::new(env!("CARGO_BIN_EXE_rerail-hoa")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut pages: Vec<PathBuf> =
        fs::read_dir(root.join("docs")).unwrap().map(|e| e.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(root.join("README.md"));
    let mut count = 0;
    for page in pages {
        for (command, shown) in examples(&fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("bash");
            shell
                .args(["-o", "pipefail", "-c", &format!("exec 2>&1; {command}")])
                .current_dir(root)
                .env("PATH", &path);
            let output = shell.output().unwrap();
            let printed = (String::from_utf8(output.stdout).unwrap(), output.status.code());
            let status = status_for(&shown);
            assert_eq!(printed, (shown, Some(status)), "{}: {command}", page.display());
            count += 1;
        }
    }
    assert!(count >= 15, "only {count} examples were found");
}
