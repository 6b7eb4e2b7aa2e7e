//! `-o` and `-q`. Nothing is ever lost.

use std::fs;

use itertools::Itertools;
use tempfile::TempDir;

use crate::samples::{FGA, GFA, min};
use crate::support::tool::{Run, command, run};

/// A folder to work in, which at first holds `old.hoa`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("old.hoa"), GFA).unwrap();
        Self(folder)
    }

    fn run(&self, arguments: &[&str], stdin: &str) -> Run {
        Run::of(command(arguments).current_dir(&self.0).write_stdin(stdin))
    }

    /// Hidden files count too.
    #[track_caller]
    fn assert_holds(&self, expected: &[(&str, &str)]) {
        let paths = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().path()).sorted();
        for (path, (name, text)) in paths.zip_eq(expected) {
            assert_eq!(path, self.0.path().join(name));
            assert_eq!(&fs::read_to_string(path).unwrap(), text);
        }
    }
}

#[test]
fn results_go_to_the_file_alone() {
    let (folder, stream) = (Folder::new(), [FGA, GFA].concat());
    assert_eq!(folder.run(&["min", "-o", "new.hoa"], &stream).success(), "");
    assert_eq!(folder.run(&["min", "-o", "-"], &stream).success(), min(&stream));
    folder.assert_holds(&[("new.hoa", &min(&stream)), ("old.hoa", GFA)]);
}

#[test]
fn the_file_may_be_an_input() {
    let folder = Folder::new();
    folder.run(&["min", "-o", "old.hoa", "-", "old.hoa"], FGA).success();
    folder.assert_holds(&[("old.hoa", &min([FGA, GFA].concat()))]);
}

#[test]
fn a_failure_keeps_the_old_file_and_leaves_no_other() {
    let folder = Folder::new();
    for target in ["old.hoa", "new.hoa"] {
        folder.run(&["min", "-o", target], &format!("{FGA}HOA: v1 oops\n{FGA}")).refusal(target);
        folder.run(&["min", "-o", target, "old.hoa", "missing.hoa"], "").refusal("missing.hoa");
        folder.run(&["decompose", "-o", target], "").refusal("no automaton");
    }
    folder.run(&["min", "-o", "nowhere/new.hoa", "old.hoa"], "").refusal("nowhere/new.hoa");
    folder.assert_holds(&[("old.hoa", GFA)]);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let [link, old] = ["link.hoa", "old.hoa"].map(|name| folder.0.path().join(name));
    symlink("old.hoa", &link).unwrap();
    fs::set_permissions(&old, fs::Permissions::from_mode(0o640)).unwrap();
    folder.run(&["min", "-o", "link.hoa"], FGA).success();
    assert!(link.is_symlink());
    assert_eq!(old.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    folder.assert_holds(&[("link.hoa", &min(FGA)), ("old.hoa", &min(FGA))]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    use crate::support::tool::run_in_shell;

    run(&["min", "-o", "/dev/full"], GFA).refusal("cannot write /dev/full");
    let redirected = run_in_shell("exec >/dev/full", &["min"], GFA);
    redirected.refusal("cannot write standard output");
}

#[test]
fn quiet_leaves_only_the_status_and_the_errors() {
    assert_eq!(run(&["min", "-q"], GFA).success(), "");
    run(&["min", "-q"], format!("{GFA}HOA: v1 oops")).refusal("-:14.");
    let rejected = run(&["accepts", "-q", "--word=cycle{!a}"], GFA);
    assert_eq!((rejected.status, &*rejected.stdout), (Some(1), ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_leaves_no_file_behind() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let mut command = Command::new(crate::support::tool::BINARY);
    command.args(["min", "-o", "old.hoa"]).current_dir(&folder.0);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    write!(child.stdin.as_ref().unwrap(), "{FGA} HOA: v1 --ABORT--").unwrap();
    // The warning comes after the first result has been written.
    let mut warning = String::new();
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut warning).unwrap();
    assert!(warning.contains("aborted"), "{warning}");
    child.kill().unwrap();
    child.wait().unwrap();
    folder.assert_holds(&[("old.hoa", GFA)]);
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_while_the_file_is_replaced_leaves_no_other() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    /// The temporary file lives only for milliseconds, so a run can end before it is caught.
    const MOST_RUNS: usize = 50;

    let folder = Folder::new();
    let (path, files) =
        (folder.0.path().join("old.hoa"), || fs::read_dir(&folder.0).unwrap().count());
    let large = GFA.replace("States:", &format!("name: \"{}\" States:", "n".repeat(20 << 20)));
    let expected = min(&large);
    let shell = |script: String| {
        Command::new("sh").args(["-c", &script]).stdin(Stdio::piped()).spawn().unwrap()
    };
    let is_interrupted_in_time = |_| {
        fs::write(&path, &large).unwrap();
        let mut command = Command::new(crate::support::tool::BINARY);
        command.args(["min", "-o", "old.hoa", "old.hoa"]).current_dir(&folder.0);
        let mut child = command.spawn().unwrap();
        // A shell that already waits is quicker than a new one.
        let mut stopper = shell(format!("read line && kill -STOP {}", child.id()));
        while files() == 1 && child.try_wait().unwrap().is_none() {}
        let is_running = child.try_wait().unwrap().is_none();
        if is_running {
            writeln!(stopper.stdin.as_ref().unwrap()).unwrap();
        }
        stopper.wait().unwrap();
        let is_caught = files() > 1;
        if is_running {
            shell(format!("kill -TERM {0}; kill -CONT {0}", child.id())).wait().unwrap();
        }
        child.wait().unwrap();
        assert_eq!(files(), 1);
        assert!(fs::read_to_string(&path).unwrap() == expected);
        is_caught
    };
    assert!(
        (0..MOST_RUNS).any(is_interrupted_in_time),
        "no run was caught with its temporary file"
    );
}
