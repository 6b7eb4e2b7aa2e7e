//! Calling the library and the binary.

use std::fmt::Display;
use std::time::Duration;

use assert_cmd::Command;
use rerail_hoa::{Automaton, Error, Language, Minimized, Options};

pub const BINARY: &str = env!("CARGO_BIN_EXE_rerail-hoa");

/// Only there to end a run that hangs.
pub const TIMEOUT: Duration = Duration::from_secs(120);

#[track_caller]
pub fn parse(hoa: impl Display) -> Automaton {
    hoa.to_string().parse().unwrap_or_else(|error| panic!("{error}\n{hoa}"))
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[track_caller]
pub fn language(hoa: impl Display) -> Language {
    parse(&hoa).language(&Options::default()).unwrap_or_else(|error| panic!("{error}\n{hoa}"))
}

pub fn hoa_of(language: &Language) -> String {
    language.minimal(&Options::default()).to_hoa().unwrap()
}

pub fn try_min(hoa: impl Display, options: &Options) -> Result<String, Error> {
    parse(hoa).minimize(options)?.to_hoa()
}

#[track_caller]
pub fn min(hoa: impl Display) -> String {
    try_min(&hoa, &Options::default()).unwrap_or_else(|error| panic!("{error}\n{hoa}"))
}

pub fn decompose(hoa: impl Display) -> Vec<String> {
    let levels = parse(hoa).decompose(&Options::default()).unwrap();
    levels.iter().map(Minimized::to_hoa).map(Result::unwrap).collect()
}

pub fn rebuild(levels: &[impl Display], options: &Options) -> Result<String, Error> {
    rerail_hoa::rebuild(&levels.iter().map(parse).collect::<Vec<_>>(), options)?.to_hoa()
}

/// The part of a result that is canonical.
#[track_caller]
pub fn body(hoa: &str) -> &str {
    hoa.rsplit_once("--BODY--\n").expect(hoa).1
}

/// What a run of the binary left behind.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The binary, in the package's root so that fixtures have short names.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).timeout(TIMEOUT);
    command
}

pub fn run(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    Run::of(command(arguments).write_stdin(stdin.as_ref()))
}

/// As [`run`], after the shell has run `setup`.
pub fn run_in_shell(setup: &str, arguments: &[&str], stdin: &str) -> Run {
    let script = format!("{setup} && exec \"$0\" \"$@\"");
    let mut shell = Command::new("sh");
    Run::of(shell.args(["-c", &script, BINARY]).args(arguments).write_stdin(stdin).timeout(TIMEOUT))
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).expect("UTF-8");
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Standard output of a run that succeeded without a warning.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    /// Standard output of a run that succeeded, and warned of `subject`.
    #[track_caller]
    pub fn warning(self, subject: &str) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        assert!(self.stderr.contains("warning: ") && self.stderr.contains(subject), "{self:?}");
        self.stdout
    }

    /// Standard error of a run that printed no result, and failed because of `cause`.
    #[track_caller]
    pub fn refusal(self, cause: &str) -> String {
        assert_eq!((self.status, self.stdout.as_str()), (Some(2), ""), "{}", self.stderr);
        assert!(self.stderr.contains(cause), "expected {cause:?} in {}", self.stderr);
        self.stderr
    }
}
