//! Grid maps in the Moving AI Lab's `.map` format.

use super::level::Level;
use crate::constrained::Constraint;
use glam::DVec2;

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
        let mut outline = Vec::new();
        for y in 0..=height {
            let borders = runs(width, |x| is_solid(x, y) != is_solid(x, y.wrapping_sub(1)));
            outline.extend(borders.map(|run| run.map(|x| point(x, y))));
        }
        for x in 0..=width {
            let borders = runs(height, |y| is_solid(x, y) != is_solid(x.wrapping_sub(1), y));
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

fn read_solid_cells(text: &str) -> Result<Vec<Vec<bool>>, MapError> {
    let lines: Vec<&str> = text.trim_start_matches('\u{feff}').trim_end().lines().collect();
    let words = |line: usize| -> Vec<&str> {
        lines.get(line - 1).map_or(Vec::new(), |text| text.split_whitespace().collect())
    };
    let size = |line: usize, name: &str, expected: &'static str| {
        let size = match words(line)[..] {
            [word, size] if word == name => size.parse().ok().filter(|&size: &usize| size > 0),
            _ => None,
        };
        size.ok_or(MapError::Header { line, expected })
    };
    if words(1).first() != Some(&"type") {
        return Err(MapError::Header { line: 1, expected: "`type octile`" });
    }
    let height = size(2, "height", "`height` and a whole number above 0")?;
    let width = size(3, "width", "`width` and a whole number above 0")?;
    if words(4) != ["map"] {
        return Err(MapError::Header { line: 4, expected: "`map`" });
    } else if lines.len() - 4 != height {
        return Err(MapError::RowCount { found: lines.len() - 4, height });
    }
    let read_row = |(line, row): (usize, &&str)| {
        let cells = (1..).zip(row.trim_end().chars()).map(|(column, cell)| match cell {
            '.' | 'G' | 'S' => Ok(false),
            '@' | 'O' | 'T' | 'W' => Ok(true),
            _ => Err(MapError::UnknownCell { line, column, cell }),
        });
        match cells.collect::<Result<Vec<bool>, _>>()? {
            row if row.len() == width => Ok(row),
            row => Err(MapError::RowLength { line, found: row.len(), width }),
        }
    };
    (5..).zip(&lines[4..]).map(read_row).collect()
}
