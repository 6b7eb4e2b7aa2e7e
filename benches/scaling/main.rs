//! How the time and memory of `rerail-hoa min` grow with the input.
//!
//! `cargo bench` prints the table. `cargo bench -- FAMILY SIZE` prints one input instead.

mod determinized;
mod families;
mod hard;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use families::FAMILIES;
use wait4::Wait4;

const RUNS: usize = 3;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    match &arguments[..] {
        [] => table(),
        [name, size] => {
            let family = FAMILIES.iter().find(|family| family.0 == name).ok_or("no such family")?;
            let mut out = BufWriter::new(io::stdout().lock());
            family.1(size.parse()?, &mut out)?;
            Ok(out.flush()?)
        }
        _ => Err("expected no arguments, or a family and a size".into()),
    }
}

fn table() -> Result<()> {
    println!("| family | size | CPU time | growth | peak memory | growth |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    for (name, _, sizes, arguments) in FAMILIES {
        let mut previous: Option<[f64; 2]> = None;
        for &size in sizes {
            // A child starts with the peak memory of its parent, so another process writes the
            // input.
            let file = tempfile::NamedTempFile::new()?;
            let mut writer = Command::new(std::env::current_exe()?);
            if !writer.args([name, &size.to_string()]).stdout(file.reopen()?).status()?.success() {
                return Err(format!("could not write {name} {size}").into());
            }
            let runs = (0..RUNS).map(|_| run(file.path(), arguments));
            let (time, bytes) =
                runs.collect::<Result<Vec<_>>>()?.into_iter().min().ok_or("no runs")?;
            let now = [time.as_secs_f64(), bytes as f64 / 1e6];
            let growth = |at: usize| {
                previous.map_or(String::new(), |old| format!("{:.1}×", now[at] / old[at]))
            };
            println!(
                "| {name} | {size} | {:.3} s | {} | {:.0} MB | {} |",
                now[0],
                growth(0),
                now[1],
                growth(1)
            );
            previous = Some(now);
        }
    }
    Ok(())
}

/// The CPU time and peak memory of one run, reading and printing included.
fn run(input: &Path, arguments: &[&str]) -> Result<(Duration, u64)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rerail-hoa"));
    let used = command
        .args(["min", "-j1"])
        .args(arguments)
        .arg(input)
        .stdout(Stdio::null())
        .spawn()?
        .wait4()?;
    if !used.status.success() {
        return Err(format!("rerail-hoa ended with {}", used.status).into());
    }
    Ok((used.rusage.utime + used.rusage.stime, used.rusage.maxrss))
}
