//! Reading a file of points, in any of its formats. The formats are in `docs/commands-geometry.md`.

mod cdt_format;
mod columns;
mod error;
mod input;
mod json;
mod numbers;
mod options;
mod rows;
mod table;

pub use input::Input;
pub use options::Options;

use crate::failure::Failure;
use crate::print::print_stderr;
use error::ParseError;
use std::path::Path;
use vorofluid::files;

/// The most points and segments together.
const MAX_ITEMS: usize = 5_000_000;
/// The extra lines or brackets allowed for titles, headers and enclosing lists.
const SLACK: usize = 100;

pub fn read(path: &Path, options: &Options) -> Result<Input, Failure> {
    let (text, name) = (files::read_text(path)?, path.display());
    // DOS ends a file with Ctrl-Z, and a program may add a byte-order mark to one that has one.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let is_named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let input = if is_named_json || json::is_json(text) {
        let is_opening = |byte: &u8| matches!(byte, b'[' | b'{');
        check_count(text.bytes().filter(is_opening)).and_then(|()| json::read(text))
    } else if let Err(error) = check_count(rows::non_blank_lines(text)) {
        Err(error)
    } else if let Some(input) = cdt_format::read(text).filter(|_| options.columns.is_none()) {
        print_stderr(format!(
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
    input.and_then(within_limit).map_err(|ParseError { line, cause }| match line {
        Some(line) => Failure::bad_input(format!("{name}, line {line}: {cause}")),
        None => Failure::bad_input(format!("{name}: {cause}")),
    })
}

/// Refuses a file with too many lines or opening brackets, before anything is parsed.
fn check_count(mut items: impl Iterator) -> Result<(), ParseError> {
    items.nth(MAX_ITEMS + SLACK).map_or(Ok(()), |_| Err(too_many()))
}

fn too_many() -> ParseError {
    ParseError::of_file(format!("it has more than the limit of {MAX_ITEMS} points and segments"))
}
