//! Cutting a table's text into rows of cells.

use super::error::ParseError;
use super::numbers::is_number;
use csv::StringRecord;

/// The separator is judged from this many lines, and from no more of each than this many bytes.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 4096;
/// Stands for any run of spaces and tabs.
pub const BLANKS: u8 = b' ';
/// Of two separators that fit equally well, the earlier wins. The comma is late because it may be
/// a decimal mark.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];
const MAX_COLUMNS: usize = 100_000;

/// Never empty, and with no empty cell at its end.
#[derive(Clone)]
pub struct Row {
    /// Where it starts, counting from 1.
    pub line: usize,
    /// Whether it starts with `#`, which its first cell then lacks.
    pub is_comment: bool,
    cells: StringRecord,
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter()
    }

    pub fn number_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.width()).filter(|&column| is_number(self.cell(column)))
    }
}

/// Removes the blanks, quotes and invisible marks that typing and joining files leave.
fn trim_cell(cell: &str) -> &str {
    cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '"' | '\'' | '\u{feff}' | '\u{200b}')
    })
}

pub fn non_blank_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.trim_start().is_empty())
}

/// The separator that leaves the greatest share of numbers among the cells.
pub fn separator(text: &str) -> u8 {
    let lines = non_blank_lines(text).filter(|line| !line.trim_start().starts_with('#'));
    let lines =
        lines.take(SAMPLE_LINES).map(|line| &line[..line.floor_char_boundary(SAMPLE_BYTES)]);
    let sample = lines.collect::<Vec<_>>().join("\n");
    let fit = |separator: u8| -> f64 {
        let share = |row: Row| match row.number_columns().count() {
            // A row with no point only breaks ties, in favour of a separator that splits it.
            ..2 => 1e-4 * f64::from(row.width() > 1),
            numbers => numbers as f64 / row.cells().filter(|cell| !cell.is_empty()).count() as f64,
        };
        Rows::new(&sample, separator).flatten().map(share).sum()
    };
    let fits = SEPARATORS.into_iter().rev().map(|separator| (fit(separator), separator));
    fits.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(b',', |(_, separator)| separator)
}

/// The rows that have anything in them.
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separator: u8,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self { rest: text, line: 1, separator }
    }

    fn is_separator(&self, letter: char) -> bool {
        match self.separator {
            BLANKS => letter == ' ' || letter == '\t',
            separator => letter == char::from(separator),
        }
    }

    /// Takes one cell, up to its separator or the end of its row. Unlike the `csv` crate's reader,
    /// this allows blanks before a quote, and notices one that never closes.
    fn take_cell(&mut self, may_quote: bool) -> Result<&'a str, ParseError> {
        let start = self.rest.trim_start_matches(' ');
        let mut end = 0;
        while may_quote && start[end..].starts_with('"') {
            let Some(length) = start[end + 1..].find('"') else {
                self.rest = "";
                return Err(ParseError::at(self.line, "a quote opens here and never closes"));
            };
            end += length + 2;
        }
        let breaks = start[..end].matches('\n').count();
        let tail = &start[end..];
        let tail = &tail[..tail.find(|c| c == '\n' || self.is_separator(c)).unwrap_or(tail.len())];
        let cell;
        (cell, self.rest) = start.split_at(end + tail.len());
        // Two stray quotes would otherwise swallow the rows between them.
        if breaks > 0 && !tail.trim().is_empty() {
            return Err(ParseError::at(
                self.line,
                "a quote opens here and does not close its cell",
            ));
        }
        self.line += breaks;
        Ok(trim_cell(cell))
    }

    fn take_row(&mut self) -> Result<Row, ParseError> {
        let comment = self.rest.trim_start_matches([' ', '\t']).strip_prefix('#');
        // A spreadsheet's #N/A or #REF! is a bad value, not a comment.
        let comment = comment.filter(|rest| {
            !["N/A", "NV", "REF!", "DIV/0!", "VALUE!", "NUM!", "NAME?"]
                .iter()
                .any(|error| rest.starts_with(error))
        });
        self.rest = comment.unwrap_or(self.rest);
        let cells = StringRecord::with_capacity(64, 8);
        let mut row = Row { line: self.line, is_comment: comment.is_some(), cells };
        let mut width = 0;
        loop {
            let cell = self.take_cell(!row.is_comment)?;
            if !cell.is_empty() || self.separator != BLANKS {
                row.cells.push_field(cell);
                width = if cell.is_empty() { width } else { row.width() };
            }
            if row.width() > MAX_COLUMNS {
                self.rest = "";
                return Err(ParseError::at(
                    row.line,
                    format!("there are over {MAX_COLUMNS} columns"),
                ));
            }
            let mut letters = self.rest.chars();
            let is_last = letters.next().is_none_or(|letter| letter == '\n');
            self.rest = letters.as_str();
            if is_last {
                self.line += 1;
                row.cells.truncate(width);
                return Ok(row);
            }
        }
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Row, ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let filled = self.rest.trim_start_matches('\n');
            self.line += self.rest.len() - filled.len();
            self.rest = filled;
            if filled.is_empty() {
                return None;
            }
            match self.take_row() {
                Ok(row) if row.width() == 0 => {}
                row => return Some(row),
            }
        }
    }
}
