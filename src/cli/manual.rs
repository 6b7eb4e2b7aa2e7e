//! The man page and the shell completions.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Cli;
use super::output::Output;
use super::report::{Report, Status};

pub fn completions(shell: Shell) -> Result<Status, Report> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "rerail-hoa", &mut script);
    print(String::from_utf8_lossy(&script).into_owned())
}

pub fn man_page() -> Result<Status, Report> {
    print(render().map_err(Report::failure)?)
}

/// One page with a section for each command, where `clap_mangen` would write a page for each.
fn render() -> io::Result<String> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut text = Vec::new();
    let man = Man::new(cli.clone());
    man.render_title(&mut text)?;
    man.render_name_section(&mut text)?;
    man.render_synopsis_section(&mut text)?;
    man.render_extra_section(&mut text)?;
    let mut page = String::from_utf8_lossy(&text).replace(".SH EXTRA", ".SH DESCRIPTION");
    for command in cli.get_subcommands() {
        text.clear();
        let man = Man::new(command.clone());
        man.render_description_section(&mut text)?;
        man.render_synopsis_section(&mut text)?;
        man.render_options_section(&mut text)?;
        man.render_extra_section(&mut text)?;
        page += &format!(".SH {}\n", command.get_name().to_uppercase());
        for line in String::from_utf8_lossy(&text).lines() {
            page.extend([if line.starts_with(".SH") { ".PP" } else { line }, "\n"]);
        }
    }
    Ok(page)
}

fn print(results: String) -> Result<Status, Report> {
    let mut output = Output::open(None, false)?;
    Ok(output
        .deliver(Report { results: results.into(), ..Report::default() })
        .err()
        .unwrap_or(Status::Yes))
}
