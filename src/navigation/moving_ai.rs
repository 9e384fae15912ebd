//! Grid maps in the Moving AI Lab's `.map` format.

use super::level::Level;
use crate::constrained::Constraint;
use glam::DVec2;

const MAX_CELLS: usize = 25_000_000;
const MAX_CORNERS: usize = 2_000_000;

/// Why text is not a Moving AI map. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// A line of the header is missing or malformed.
    #[error("line {line}: expected {expected}")]
    #[non_exhaustive]
    Header {
        /// Where it is.
        line: usize,
        /// What belongs there.
        expected: &'static str,
    },
    /// A row is not as long as the header says.
    #[error("line {line}: the row has {found} cells, but the width is {width}")]
    #[non_exhaustive]
    RowLength {
        /// Where it is.
        line: usize,
        /// The cells in the row.
        found: usize,
        /// The width in the header.
        width: usize,
    },
    /// There are not as many rows as the header says.
    #[error("the number of rows is {found}, but the height is {height}")]
    #[non_exhaustive]
    RowCount {
        /// The rows in the text.
        found: usize,
        /// The height in the header.
        height: usize,
    },
    /// A cell is none of the format's characters.
    #[error("line {line}, column {column}: {cell:?} is not one of . G S @ O T W")]
    #[non_exhaustive]
    UnknownCell {
        /// Its line.
        line: usize,
        /// Its column.
        column: usize,
        /// The character.
        cell: char,
    },
    /// The header promises more than 25 million cells.
    #[error("line {line}: {width} × {height} cells are more than the limit of {MAX_CELLS}")]
    #[non_exhaustive]
    TooManyCells {
        /// Where the size is complete.
        line: usize,
        /// The width in the header.
        width: usize,
        /// The height in the header.
        height: usize,
    },
    /// The solids' outline has more than 2 million corners.
    #[error("the obstacles have more than the limit of {MAX_CORNERS} corners")]
    TooManyCorners,
}

impl Level {
    /// Reads a Moving AI `.map`. The cell in column x of row y, counting from 0, covers
    /// [x, x + 1] × [y, y + 1]. Cells `.`, `G` and `S` are free; `@`, `O`, `T` and `W` together
    /// become one solid obstacle.
    ///
    /// ```
    /// use vorofluid::navigation::Level;
    ///
    /// let level = Level::from_moving_ai("type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n")?;
    /// assert_eq!(level.path([1.0, 0.0], [2.0, 0.0])?.unwrap().length(), 3.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_moving_ai(text: &str) -> Result<Self, MapError> {
        let rows = read_solid_cells(text)?;
        let (width, height) = (rows[0].len(), rows.len());
        // The index before 0 wraps round, to be outside the map like the one past the end.
        let is_solid = |x: usize, y: usize| rows.get(y).and_then(|row| row.get(x)) == Some(&true);
        let point = |x: usize, y: usize| DVec2::new(x as f64, y as f64);
        let changes = |x: usize, y: usize| is_solid(x, y) != is_solid(x.wrapping_sub(1), y);
        let is_corner = |&(x, y): &(usize, usize)| {
            let above = y.wrapping_sub(1);
            (changes(x, y) || changes(x, above))
                && [x, x.wrapping_sub(1)].iter().any(|&x| is_solid(x, y) != is_solid(x, above))
        };
        let nodes = (0..=height).flat_map(|y| (0..=width).map(move |x| (x, y)));
        if nodes.filter(is_corner).nth(MAX_CORNERS).is_some() {
            return Err(MapError::TooManyCorners);
        }
        let mut outline = Vec::new();
        for y in 0..=height {
            let borders = runs(width, |x| is_solid(x, y) != is_solid(x, y.wrapping_sub(1)));
            outline.extend(borders.map(|run| run.map(|x| point(x, y))));
        }
        for x in 0..=width {
            let borders = runs(height, |y| changes(x, y));
            outline.extend(borders.map(|run| run.map(|y| point(x, y))));
        }
        let mut level = Self::new(DVec2::ZERO, point(width, height)).expect("a map has a cell");
        if !outline.is_empty() {
            level.add_obstacle(Constraint::outline(outline)).expect("cells are in range");
        }
        Ok(level)
    }
}

/// The start and end of each longest run below `count` for which `holds` is true.
fn runs(count: usize, holds: impl Fn(usize) -> bool) -> impl Iterator<Item = [usize; 2]> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = (end..count).find(|&at| holds(at))?;
        end = (start..count).find(|&at| !holds(at)).unwrap_or(count);
        Some([start, end])
    })
}

/// Takes the header from `lines`, and returns the width and the height, which may come in either
/// order. `end` is the line after the last.
fn read_size<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    end: usize,
) -> Result<[usize; 2], MapError> {
    const SIDES: [(&str, &str); 2] = [
        ("width", "`width` and a whole number above 0"),
        ("height", "`height` and a whole number above 0"),
    ];
    let mut entry = || {
        let (line, text) = lines.next().unwrap_or((end, ""));
        let (key, value) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        (line, key.to_lowercase(), value.trim())
    };
    let (line, key, _) = entry();
    if key != "type" {
        return Err(MapError::Header { line, expected: "`type octile`" });
    }
    let entries = [entry(), entry()];
    let first = usize::from(entries[0].1 != "width");
    let mut size = [0usize; 2];
    for ((line, key, value), axis) in entries.iter().zip([first, 1 - first]) {
        let (name, expected) = SIDES[axis];
        let side = value.parse().ok().filter(|&side| side > 0 && key == name);
        size[axis] = side.ok_or(MapError::Header { line: *line, expected })?;
    }
    let [width, height] = size;
    if width.saturating_mul(height) > MAX_CELLS {
        return Err(MapError::TooManyCells { line: entries[1].0, width, height });
    }
    match entry() {
        (_, key, "") if key == "map" => Ok(size),
        (line, ..) => Err(MapError::Header { line, expected: "`map`" }),
    }
}

fn read_solid_cells(text: &str) -> Result<Vec<Vec<bool>>, MapError> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').trim_end();
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, text)| !text.is_empty());
    let [width, height] = read_size(&mut lines, text.lines().count() + 1)?;
    let found = lines.clone().count();
    if found != height {
        return Err(MapError::RowCount { found, height });
    }
    let read_row = |(line, row): (usize, &str)| {
        let cells = (1..).zip(row.chars()).map(|(column, cell)| match cell {
            '.' | 'G' | 'S' => Ok(false),
            '@' | 'O' | 'T' | 'W' => Ok(true),
            _ => Err(MapError::UnknownCell { line, column, cell }),
        });
        match cells.collect::<Result<Vec<bool>, _>>()? {
            row if row.len() == width => Ok(row),
            row => Err(MapError::RowLength { line, found: row.len(), width }),
        }
    };
    lines.map(read_row).collect()
}
