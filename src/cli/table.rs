//! `-F FILE/COL`: the formulas in a column of a CSV table.
//!
//! The other columns are kept as they were written, for `%<` and `%>`. A CSV library would give
//! only their values.

use std::io::BufRead;
use std::num::NonZeroIsize;

use super::lines::{Lines, MOST_BYTES};

#[derive(Clone, Copy)]
pub struct Column {
    /// Counted from 0.
    index: usize,
    has_heading: bool,
}

impl Column {
    /// Counted from 1, and negative if the first row is a heading.
    pub fn parse(text: &str) -> Option<Self> {
        let number = text.parse::<NonZeroIsize>().ok()?.get();
        Some(Self { index: number.unsigned_abs() - 1, has_heading: number < 0 })
    }
}

/// The other fields of a formula's row, without the commas next to it.
pub struct Neighbours {
    pub before: String,
    pub after: String,
}

pub struct Cell {
    pub text: String,
    pub neighbours: Neighbours,
}

pub struct Table<R> {
    lines: Lines<R>,
    column: Column,
    /// The line in which the latest row began, counted from 1.
    pub line: usize,
    is_broken: bool,
}

impl<R: BufRead> Table<R> {
    pub fn new(lines: Lines<R>, column: Column) -> Self {
        Self { lines, column, line: 0, is_broken: false }
    }

    /// The cell of the next row that is not blank.
    pub fn cell(&mut self) -> Option<Result<Cell, String>> {
        while !self.is_broken {
            self.line = self.lines.count + 1;
            match self.row().transpose()? {
                Ok((row, _)) if row.trim().is_empty() => {}
                Ok(_) if std::mem::take(&mut self.column.has_heading) => {}
                Ok((row, commas)) => return Some(cell(&row, &commas, self.column.index)),
                Err(message) => {
                    self.is_broken = true;
                    return Some(Err(message));
                }
            }
        }
        None
    }

    /// A row, and where its separating commas are. A quoted field may span lines.
    fn row(&mut self) -> Result<Option<(String, Vec<usize>)>, String> {
        let (mut row, mut commas) = (String::new(), Vec::new());
        let (mut is_quoted, mut can_open) = (false, true);
        while let Some(line) = self.lines.verbatim()? {
            for (offset, byte) in line.bytes().enumerate() {
                // Quotes count only at the start of a field, or right after a closing one.
                match byte {
                    b'"' if is_quoted || can_open => (is_quoted, can_open) = (!is_quoted, true),
                    b',' if !is_quoted => {
                        commas.push(row.len() + offset);
                        can_open = true;
                    }
                    _ => can_open = false,
                }
            }
            row += &line;
            if !is_quoted {
                return Ok(Some((row, commas)));
            }
            if row.len() > MOST_BYTES {
                break;
            }
            row.push('\n');
        }
        if is_quoted { Err("a quote in this row is never closed".to_owned()) } else { Ok(None) }
    }
}

fn cell(row: &str, commas: &[usize], index: usize) -> Result<Cell, String> {
    if index > commas.len() {
        return Err(format!(
            "this row has {} column(s), and no column {}",
            commas.len() + 1,
            index + 1
        ));
    }
    let (left, right) = (index.checked_sub(1).map(|at| commas[at]), commas.get(index).copied());
    let field = &row[left.map_or(0, |comma| comma + 1)..right.unwrap_or(row.len())];
    // `"a" U "b"` is a formula with quoted names, and no quoted field.
    let inside = field.strip_prefix('"').and_then(|rest| rest.trim_end().strip_suffix('"'));
    let inside = inside.filter(|inside| !inside.replace("\"\"", "").contains('"'));
    Ok(Cell {
        text: inside.map_or_else(|| field.to_owned(), |inside| inside.replace("\"\"", "\"")),
        neighbours: Neighbours {
            before: row[..left.unwrap_or(0)].to_owned(),
            after: right.map_or("", |comma| &row[comma + 1..]).to_owned(),
        },
    })
}
