//! How the time and memory of `rerail-hoa min` grow with the input.
//!
//! `cargo bench` prints the table, and `cargo bench -- FAMILY` a part of it.
//! `cargo bench -- FAMILY SIZE` prints one input instead.

mod determinized;
mod families;
mod hard;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use families::{FAMILIES, Family};
use tempfile::NamedTempFile;
use wait4::Wait4;

/// The best of this many runs counts, since other load only ever adds time.
const RUNS: usize = 3;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let family = |name| FAMILIES.iter().find(|family| family.0 == name).ok_or("no such family");
    match &arguments[..] {
        [] => table(&FAMILIES),
        [name] => table(&[*family(name)?]),
        [name, size] => {
            let mut out = BufWriter::new(io::stdout().lock());
            family(name)?.1(size.parse()?, &mut out)?;
            Ok(out.flush()?)
        }
        _ => Err("expected at most a family and a size".into()),
    }
}

fn table(families: &[Family]) -> Result<()> {
    println!("| family | size | CPU time | growth | peak memory | growth |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    for &(name, _, sizes, arguments) in families {
        let files: Vec<_> = sizes.iter().map(|&size| input(name, size)).collect::<Result<_>>()?;
        let mut best = vec![(Duration::MAX, 0); sizes.len()];
        // The sizes take turns, so that a change in the machine's load hits them alike.
        for _ in 0..RUNS {
            for (file, best) in files.iter().zip(&mut best) {
                *best = run(file.path(), arguments)?.min(*best);
            }
        }
        let mut previous: Option<[f64; 2]> = None;
        for (size, (time, bytes)) in sizes.iter().zip(best) {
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

/// A child starts with the peak memory of its parent, so another process writes the input.
fn input(family: &str, size: usize) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    let mut writer = Command::new(std::env::current_exe()?);
    if !writer.args([family, &size.to_string()]).stdout(file.reopen()?).status()?.success() {
        return Err(format!("could not write {family} {size}").into());
    }
    Ok(file)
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
