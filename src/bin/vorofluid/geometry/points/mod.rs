//! Reading a file of points, in any of its formats. The formats are in `docs/commands-geometry.md`.

mod axes;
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
use vorofluid::delaunay3d::Tetrahedralization;
use vorofluid::files;

/// The extra lines or brackets allowed for titles, headers and enclosing lists.
const SLACK: usize = 100;

pub fn read<const N: usize>(path: &Path, options: &Options<N>) -> Result<Input<N>, Failure> {
    let (text, name) = (files::read_text(path)?, path.display());
    // DOS ends a file with Ctrl-Z, and a program may add a byte-order mark to one that has one.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let is_named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let input = if is_named_json || json::is_json(text) {
        let is_opening = |byte: &u8| matches!(byte, b'[' | b'{');
        check_count::<N>(text.bytes().filter(is_opening)).and_then(|()| json::read(text))
    } else if let Err(error) = check_count::<N>(rows::non_blank_lines(text)) {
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
    let within_limit = |input: Input<N>| {
        let count = input.points.len() + input.segments.len();
        if count <= limit(N).0 { Ok(input) } else { Err(too_many(N)) }
    };
    input.and_then(within_limit).map_err(|ParseError { line, cause }| match line {
        Some(line) => Failure::bad_input(format!("{name}, line {line}: {cause}")),
        None => Failure::bad_input(format!("{name}: {cause}")),
    })
}

/// Refuses a file with too many lines or opening brackets, before anything is parsed.
fn check_count<const N: usize>(mut items: impl Iterator) -> Result<(), ParseError> {
    items.nth(limit(N).0 + SLACK).map_or(Ok(()), |_| Err(too_many(N)))
}

/// The most that a file may have, and of what.
fn limit(axes: usize) -> (usize, &'static str) {
    match axes {
        2 => (5_000_000, "points and segments"),
        _ => (Tetrahedralization::MAX_VERTICES, "points"),
    }
}

fn too_many(axes: usize) -> ParseError {
    let (most, items) = limit(axes);
    ParseError::of_file(format!("it has more than the limit of {most} {items}"))
}
