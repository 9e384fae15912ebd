//! A table of points: where its data starts, which columns to take, and the rows themselves.

use super::axes::{AXES, Words, all_of, words};
use super::columns::{ColumnChoice, Header};
use super::error::{ParseError, quoted};
use super::numbers::{self, is_number};
use super::options::Options;
use super::rows::{self, BLANKS, Row, Rows};
use crate::geometry::format::counted;

/// The data must start within this many rows.
const HEAD_ROWS: usize = 1_000;
/// A row of units may come between the header and the data.
const UNITS: [&str; 11] = ["", "m", "mm", "cm", "km", "µm", "in", "ft", "px", "deg", "°"];
/// Labels that mark a spreadsheet's last row as a summary and not a point.
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

struct Layout<const N: usize> {
    /// The rows above this line are titles and headers.
    first_line: usize,
    columns: [usize; N],
    /// The most cells that a row may have, and the line that this was taken from.
    width: usize,
    width_line: usize,
    /// The header's cells, which are repeated where files have been concatenated.
    header: Option<Row>,
}

pub fn read<const N: usize>(text: &str, options: &Options<N>) -> Result<Vec<[f64; N]>, ParseError> {
    let separator = rows::separator(text);
    let head = Rows::new(text, separator).take(HEAD_ROWS).collect::<Result<Vec<_>, _>>()?;
    let layout = match &options.columns {
        Some(ColumnChoice::Indices(places)) => by_index(&head, Some(*places))?,
        Some(ColumnChoice::Names(names)) => {
            by_name(&head, separator, Some(names))?.ok_or_else(|| {
                let names = all_of(&names.each_ref().map(|name| quoted(name)));
                ParseError::of_file(format!("no header names {names}"))
            })?
        }
        None => by_name(&head, separator, None)?.map_or_else(|| by_index(&head, None), Ok)?,
    };

    let mut reader = numbers::Reader::new(options.decimal);
    let mut total = None;
    for row in Rows::new(text, separator) {
        let row = row?;
        let is_header = |header: &Row| header.cells().eq(row.cells());
        if row.line < layout.first_line || layout.header.as_ref().is_some_and(is_header) {
            continue;
        } else if row.is_comment {
            layout.check_comment(&row)?;
            continue;
        }
        layout.check_width(&row, separator)?;
        for (axis, column) in AXES.into_iter().zip(layout.columns) {
            reader.push(row.line, axis, row.cell(column))?;
        }
        let label = row.cell(0).trim_end_matches(':');
        total = TOTALS.iter().any(|word| label.eq_ignore_ascii_case(word)).then_some(row);
    }
    if let Some(row) = total {
        let cause = format!("{} looks like no point; delete or rename it", quoted(row.cell(0)));
        return Err(ParseError::at(row.line, cause));
    }
    let values = reader.finish(separator == b';')?;
    Ok(values.as_chunks().0.to_vec())
}

fn has_number(row: &Row) -> bool {
    row.number_columns().next().is_some()
}

/// The layout under a header that names every axis, if there is one above the data.
fn by_name<const N: usize>(
    head: &[Row],
    separator: u8,
    chosen: Option<&[String]>,
) -> Result<Option<Layout<N>>, ParseError> {
    let is_data = |row: &Row| !row.is_comment && has_number(row);
    let mut best: Option<(usize, Header<N>)> = None;
    for (at, row) in head.iter().enumerate() {
        // A title may have numbers in it, but not only numbers.
        if is_data(row) && (best.is_some() || row.cells().all(is_number)) {
            break;
        }
        let width = head[at + 1..].iter().find(|row| is_data(row)).map_or(usize::MAX, Row::width);
        let header = Header::new(row, separator == BLANKS, chosen);
        // A sentence may contain an x and a y, but is no header if it has more words than the data
        // has columns. Nor may a comment under the header replace it.
        let is_prose = (separator == BLANKS || row.is_comment) && header.names.len() > width;
        let is_remark =
            row.is_comment && best.as_ref().is_some_and(|(at, _)| !head[*at].is_comment);
        if header.names_all(width) && !is_prose && !is_remark && !is_data(row) {
            best = Some((at, header));
        }
    }
    let Some((at, header)) = best else { return Ok(None) };
    let columns = header.columns()?;
    let is_units = |row: &&Row| {
        let unit = |column| row.cell(column).trim_matches(['(', ')', '[', ']', '-', '=', ':']);
        !has_number(row) && columns.iter().all(|&column| UNITS.contains(&unit(column)))
    };
    let last = head.get(at + 1).filter(is_units).unwrap_or(&head[at]);
    Ok(Some(Layout {
        first_line: last.line + 1,
        columns,
        width: header.names.len(),
        width_line: header.line,
        header: Some(head[at].clone()),
    }))
}

/// The layout of a table whose columns are given by number, or are the only `N` with numbers.
fn by_index<const N: usize>(
    head: &[Row],
    chosen: Option<[usize; N]>,
) -> Result<Layout<N>, ParseError> {
    let Words { count, axes, columns: form, some } = words(N);
    let rows: Vec<&Row> = head.iter().filter(|row| !row.is_comment).collect();
    let Some(at) = rows.iter().position(|row| row.number_columns().count() >= N) else {
        return Err(match rows.iter().find(|row| has_number(row)).or(rows.last()) {
            Some(row) => ParseError::at(
                row.line,
                format!("expected {count} numbers, {axes}, and no row has them"),
            ),
            None => ParseError::of_file("it has no points"),
        });
    };
    let (first, above) = (rows[at], at.checked_sub(1).map(|at| rows[at]));
    let columns = match (chosen, Vec::from_iter(first.number_columns()).try_into()) {
        (Some(columns), _) | (None, Ok(columns)) => columns,
        (None, Err(found)) => {
            let cause = format!(
                "there are {} numbers, and no header says which are {axes}; add one, or \
                 --columns {form} (decimal commas need semicolons between the columns)",
                found.len()
            );
            return Err(ParseError::at(first.line, cause));
        }
    };
    let is_contradicted = |row: &&Row| Header::new(row, false, None).contradicts(columns);
    if let Some(row) = above.filter(|row| chosen.is_none() && is_contradicted(row)) {
        let cause = format!("the header names only {some} of {axes}; add --columns {form}");
        return Err(ParseError::at(row.line, cause));
    }

    // A mistyped first point must not pass for a title.
    let starts_as_number = |cell: &str| {
        cell.trim_start_matches(['+', '-', '.']).starts_with(|letter: char| letter.is_ascii_digit())
    };
    let is_damaged = |row: &&&Row| {
        let has_digits = columns.iter().any(|&column| starts_as_number(row.cell(column)));
        let is_wordless = !row.cells().any(|cell| cell.contains(char::is_alphabetic));
        has_digits && (is_wordless || row.width() == first.width())
    };
    let start = rows[..at].iter().find(is_damaged).unwrap_or(&first);
    // Labels may be missing from some rows, so the widest row near the top sets the width.
    let has_same_numbers = |row: &&&Row| row.number_columns().eq(first.number_columns());
    let widest = rows[at..].iter().filter(has_same_numbers).rev().max_by_key(|row| row.width());
    let reference = widest.unwrap_or(&first);
    Ok(Layout {
        first_line: start.line,
        columns,
        width: reference.width(),
        width_line: reference.line,
        header: above.filter(|row| row.line < start.line).cloned(),
    })
}

impl<const N: usize> Layout<N> {
    /// Refuses a row whose coordinates may be in the wrong columns: one with too many cells, or with
    /// too few if blanks separate them.
    fn check_width(&self, row: &Row, separator: u8) -> Result<(), ParseError> {
        let come_first = self.columns.into_iter().eq(0..N);
        let is_short = separator == BLANKS && row.width() < self.width && !come_first;
        if row.width() <= self.width && !is_short {
            return Ok(());
        }
        let (found, reference) = (counted(row.width(), "cell"), self.width_line);
        let hint = if separator == b',' { "; a comma inside a value needs quotes" } else { "" };
        Err(ParseError::at(
            row.line,
            format!("{found}, where line {reference} has {}{hint}", self.width),
        ))
    }

    /// Refuses a comment that could be a point whose label starts with `#`, such as `#7`.
    fn check_comment(&self, row: &Row) -> Result<(), ParseError> {
        let is_point = self.columns.iter().all(|&column| column > 0 && is_number(row.cell(column)));
        if is_point && row.width() == self.width {
            let cause = "this could be a comment or a point; delete it, or put its label in quotes";
            return Err(ParseError::at(row.line, cause));
        }
        Ok(())
    }
}
