//! An experiment, and what it gives.

use crate::Fallible;
use crate::svg::Svg;
use std::fmt;

pub struct Experiment {
    pub name: &'static str,
    /// The paper and its section.
    pub source: &'static str,
    /// What the paper found.
    pub finding: &'static str,
    pub run: fn() -> Fallible<Outcome>,
}

/// A table, which prints as Markdown, and perhaps a picture.
pub struct Outcome {
    /// The headings first.
    rows: Vec<Vec<String>>,
    pub picture: Option<Svg>,
}

impl Outcome {
    /// Cells are parted by `|`, here and in [`row`](Self::row).
    pub fn new(headings: &str) -> Self {
        let mut outcome = Self { rows: Vec::new(), picture: None };
        outcome.row(headings);
        outcome
    }

    pub fn row(&mut self, cells: impl AsRef<str>) {
        self.rows.push(cells.as_ref().split('|').map(|cell| cell.trim().to_owned()).collect());
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(2, usize::max)
        };
        let widths = Vec::from_iter((0..self.rows[0].len()).map(width));
        let rule = widths.iter().map(|width| "-".repeat(width - 1) + ":").collect();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            for (cell, width) in row.iter().zip(&widths) {
                write!(out, "| {cell:>width$} ")?;
            }
            writeln!(out, "|")?;
        }
        Ok(())
    }
}
