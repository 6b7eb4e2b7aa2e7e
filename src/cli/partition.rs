//! The files of `--part-file`, which list the signals under headings.
//!
//! A file has dotted headings, such as `.inputs` or `.inputs:`, or bare ones. Only the
//! dotted ones can be told from names, so only their lists may go on in the next line.

use std::io::BufReader;
use std::path::Path;

use super::flags::PartitionFlags;
use super::lines::Lines;
use super::lists::{Lists, SignalList, joined};
use super::report::Report;
use super::source::Source;
use crate::{Error, Signal};

#[derive(Clone, Copy)]
enum Heading {
    Inputs,
    Outputs,
    Unobservables,
}

impl Heading {
    fn named(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().as_str() {
            "inputs" => Some(Self::Inputs),
            "outputs" => Some(Self::Outputs),
            "unobservables" => Some(Self::Unobservables),
            _ => None,
        }
    }
}

struct Partition<'a> {
    lists: &'a mut Lists,
    /// The latest heading.
    heading: Option<Heading>,
    /// Whether the first heading had no dot.
    is_bare: bool,
}

impl PartitionFlags {
    /// The `lists` with what these flags add.
    pub fn added_to(&self, lists: Lists) -> Result<Lists, Report> {
        let mut lists = Lists { unobservable: joined(&self.unobservable_ins), ..lists };
        self.part_file.iter().try_for_each(|path| add_partition(&mut lists, path))?;
        Ok(lists)
    }
}

fn add_partition(lists: &mut Lists, path: &Path) -> Result<(), Report> {
    let failure = |line: Option<usize>, message: String| {
        let (mut report, line) = (Report::default(), line.map(|line| format!("{line}.1:")));
        report.fail(&format!("{}:{}", path.display(), line.unwrap_or_default()), message);
        report
    };
    let source = Source::open(path).map_err(|message| failure(None, message))?;
    let mut lines = Lines::new(BufReader::new(source.bytes()));
    let mut partition = Partition { lists, heading: None, is_bare: false };
    while let Some(line) = lines.content().map_err(|message| failure(Some(lines.count), message))? {
        partition.add_line(&line).map_err(|message| failure(Some(lines.count), message))?;
    }
    match partition.heading {
        Some(_) => Ok(()),
        None => Err(failure(None, "there is no `.inputs` or `.outputs` line".to_owned())),
    }
}

impl Partition<'_> {
    fn add_line(&mut self, line: &str) -> Result<(), String> {
        let mut is_quoted = false;
        let is_gap = |c: char| {
            is_quoted ^= c == '"';
            (c.is_whitespace() || c == '\u{feff}') && !is_quoted
        };
        for (position, word) in line.split(is_gap).filter(|word| !word.is_empty()).enumerate() {
            let names = self.after_heading(word, position == 0)?;
            if !matches!(names, "" | ":") {
                self.add_names(names)?;
            }
        }
        Ok(())
    }

    /// Takes note of a heading at the start of `word`, and returns the rest.
    fn after_heading<'a>(&mut self, word: &'a str, begins_line: bool) -> Result<&'a str, String> {
        let (title, rest) = word.split_once(':').unwrap_or((word, ""));
        let is_first = self.heading.is_none();
        let heading = match title.strip_prefix('.') {
            Some(title) => Heading::named(title),
            None if is_first || self.is_bare && begins_line => Heading::named(title),
            None => match Heading::named(title) {
                Some(heading) if self.is_bare => Some(heading),
                // Among dotted headings, this may be a name or a heading that has lost its dot.
                Some(_) if begins_line || word != title => None,
                None if word.ends_with(':') && !title.is_empty() => None,
                _ => return Ok(word),
            },
        };
        let heading = heading.ok_or(format!("expected `.inputs` or `.outputs`, not `{title}`"))?;
        self.is_bare |= is_first && !title.starts_with('.');
        self.heading = Some(heading);
        // A list that is given and empty differs from one that is not given.
        self.list();
        Ok(rest)
    }

    fn list(&mut self) -> Option<&mut Vec<Signal>> {
        let list = match self.heading? {
            Heading::Inputs => &mut self.lists.inputs,
            Heading::Outputs => &mut self.lists.outputs,
            Heading::Unobservables => &mut self.lists.unobservable,
        };
        Some(list.get_or_insert_default())
    }

    fn add_names(&mut self, word: &str) -> Result<(), String> {
        let SignalList(signals) = word.parse().map_err(|error: Error| error.to_string())?;
        self.list().ok_or("expected `.inputs` or `.outputs`")?.extend(signals);
        Ok(())
    }
}
