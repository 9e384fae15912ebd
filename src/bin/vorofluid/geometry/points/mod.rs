//! Point files as people save and type them. The formats are in `docs/commands-geometry.md`.

mod columns;
mod json;
mod listing;
mod numbers;
mod rows;
mod table;

use crate::failure::{Failure, note};
use std::path::Path;
use vorofluid::constrained::MAX_COORDINATE;
use vorofluid::{DVec2, files};

/// The most points and segments together.
const MAX_ITEMS: usize = 5_000_000;
/// Room above that for titles, headers and enclosing brackets.
const SLACK: usize = 100;

#[derive(clap::Args)]
#[group(id = "table")]
pub struct Options {
    /// A table's x and y columns, by name or by number from 1
    #[arg(long, value_name = "X,Y", value_parser = columns::Choice::parse)]
    columns: Option<columns::Choice>,
    /// A table's decimal mark, where 1,234 or 1.234 could be read both ways
    #[arg(long, value_enum, value_name = "MARK", ignore_case = true)]
    decimal: Option<numbers::Mark>,
}

/// Every point is in range, and every segment joins two of them.
#[derive(Default)]
pub struct Input {
    pub points: Vec<DVec2>,
    pub segments: Vec<[usize; 2]>,
}

/// What is wrong with a file's text.
pub struct Fault {
    /// Counts from 1.
    line: Option<usize>,
    cause: String,
}

impl Fault {
    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    fn of_file(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }
}

pub fn read(path: &Path, options: &Options) -> Result<Input, Failure> {
    let (text, name) = (files::read_text(path)?, path.display());
    // DOS ends a file with Ctrl-Z, and a program may add a byte-order mark to one that has one.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let is_named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let input = if is_named_json || json::is_json(text) {
        let is_opening = |byte: &u8| matches!(byte, b'[' | b'{');
        check_count(text.bytes().filter(is_opening)).and_then(|()| json::read(text))
    } else if let Err(fault) = check_count(rows::filled_lines(text)) {
        Err(fault)
    } else if let Some(input) = listing::read(text).filter(|_| options.columns.is_none()) {
        note(format!(
            "{name} starts with its numbers of points and segments; \
             if that line is a point, add --columns 1,2"
        ));
        Ok(input)
    } else {
        table::read(text, options).map(|points| Input { points, segments: Vec::new() })
    };
    let within_limit = |input: Input| match input.points.len() + input.segments.len() {
        ..=MAX_ITEMS => Ok(input),
        _ => Err(too_many()),
    };
    input.and_then(within_limit).map_err(|Fault { line, cause }| match line {
        Some(line) => Failure::bad_input(format!("{name}, line {line}: {cause}")),
        None => Failure::bad_input(format!("{name}: {cause}")),
    })
}

/// Refuses a file by its lines or brackets, before anything is parsed.
fn check_count(mut items: impl Iterator) -> Result<(), Fault> {
    items.nth(MAX_ITEMS + SLACK).map_or(Ok(()), |_| Err(too_many()))
}

fn too_many() -> Fault {
    Fault::of_file(format!("it has more than the limit of {MAX_ITEMS} points and segments"))
}

/// The end of a message about a coordinate, if it cannot be used.
fn range_problem(coordinate: f64) -> Option<String> {
    let is_in_range = coordinate.abs() <= MAX_COORDINATE;
    (!is_in_range).then(|| format!("is not finite and within ±{MAX_COORDINATE:e}"))
}

/// A piece of the file for a message: short, and with nothing that a terminal would obey.
fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
