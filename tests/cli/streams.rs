//! Streams and pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;

use fastrand::Rng;
use itertools::Itertools;

use crate::samples::{FGA, GFA, min};
use crate::support::random;
use crate::support::tool::{self, BINARY, TIMEOUT, run};

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(BINARY);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

#[test]
fn files_and_standard_input_are_read_in_order() {
    let file = "fixtures/paper/figure-1.hoa";
    let printed = run(&["min", "--stats=%F %S%%", file, "-", file], [GFA, FGA].concat()).success();
    assert_eq!(printed, format!("{file} 5%\n- 2%\n- 1%\n{file} 5%\n"));
}

#[test]
fn an_aborted_automaton_is_dropped_with_a_warning() {
    let quoting = GFA.replace("States:", "name: \"--ABORT--\" note: keep--ABORT-- States:");
    for aborted in ["HOA: v1 States: 5 Start: --ABORT--\n", &GFA.replace("--END--", "--ABORT--")] {
        let printed = run(&["min"], format!("{FGA}{aborted}{quoting}")).warning("aborted");
        assert_eq!(printed, min(FGA) + &min(&quoting));
    }
}

#[test]
fn a_result_is_printed_while_the_input_is_still_open() {
    let chain = run(&["decompose"], FGA).success();
    for (command, input) in [("min", FGA), ("rebuild", &chain)] {
        for jobs in ["-j1", "-j4"] {
            let mut child = spawn(&[command, jobs]);
            let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
            let (sender, lines) = mpsc::channel();
            thread::spawn(move || BufReader::new(stdout).lines().try_for_each(|l| sender.send(l)));
            for _ in 0..3 {
                stdin.write_all(input.as_bytes()).unwrap();
                for expected in min(FGA).lines() {
                    assert_eq!(lines.recv_timeout(TIMEOUT).unwrap().unwrap(), expected);
                }
            }
            drop(stdin);
            assert!(child.wait().unwrap().success());
        }
    }
}

#[test]
fn order_and_bytes_are_the_same_for_any_number_of_jobs() {
    let rng = &mut Rng::with_seed(0);
    let (mut stream, mut expected) = (String::new(), String::new());
    for index in 0..300 {
        // Slow automata let later ones overtake them.
        let structure = random::transition_system(rng, if index % 50 == 0 { 1500 } else { 4 }, 2);
        let input = random::with_parity(rng, structure).with_header(format!("name: \"{index}\""));
        stream += &input.to_string();
        expected += &tool::min(&input);
        if index % 70 == 0 {
            stream += &GFA.replace("Inf(0)", "Inf(1)");
        }
    }
    let runs = ["-j1", "-j2", "-j7"].map(|jobs| run(&["min", jobs], &stream));
    assert!(runs.iter().all_equal());
    assert!(runs[0].status == Some(2) && runs[0].stdout == expected);
    assert_eq!(runs[0].stderr.matches("out of range").count(), 5);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for jobs in ["-j1", "-j4"] {
        let mut child = spawn(&["min", jobs]);
        let mut stdin = child.stdin.take().unwrap();
        drop(child.stdout.take());
        // The input ends only if the reader gives up, as with `yes | rerail-hoa min | head`.
        let gave_up = (0..1_000_000).any(|_| stdin.write_all(GFA.as_bytes()).is_err());
        drop(stdin);
        let output = child.wait_with_output().unwrap();
        assert_eq!((gave_up, output.status.code(), &*output.stderr), (true, Some(0), &b""[..]));
    }
}
