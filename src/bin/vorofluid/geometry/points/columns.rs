//! Which columns are x and y, by their names.

use super::error::{ParseError, quoted};
use super::rows::Row;

pub const AXES: [&str; 2] = ["x", "y"];
const OTHER_NAMES: [&[&str]; 2] = [
    &["lon", "lng", "long", "longitude", "east", "easting"],
    &["lat", "latitude", "north", "northing"],
];
/// What may come before or after the axis in a name such as `pos_x` or `XCoord`.
const AFFIXES: [&str; 7] = ["p", "pos", "position", "point", "coord", "coords", "coordinate"];

/// The value of `--columns`.
#[derive(Clone, Debug)]
pub enum ColumnChoice {
    /// Counting from 0.
    Indices([usize; 2]),
    Names([String; 2]),
}

impl ColumnChoice {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        const ADVICE: &str = "it must be two different names, or two different numbers from 1";
        let names = match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [x, y] if x != y && !x.is_empty() && !y.is_empty() => [x, y],
            _ => return Err(ADVICE),
        };
        match names.map(str::parse::<usize>) {
            [Ok(x @ 1..), Ok(y @ 1..)] if x != y => Ok(Self::Indices([x - 1, y - 1])),
            [Err(_), Err(_)] => Ok(Self::Names(names.map(str::to_lowercase))),
            _ => Err(ADVICE),
        }
    }
}

/// In lower case, and without a unit in brackets.
fn plain(name: &str) -> String {
    name.split(['(', '[']).next().unwrap_or_default().trim().to_lowercase()
}

/// How well `name` stands for an axis, with 0 the best.
fn match_rank(name: &str, axis: usize, chosen: Option<&[String; 2]>) -> Option<usize> {
    let (plain, letter) = (plain(name), AXES[axis]);
    if let Some(chosen) = chosen {
        return [name.to_lowercase(), plain].iter().position(|name| *name == chosen[axis]);
    }
    let words = || plain.split(|letter: char| !letter.is_alphanumeric());
    let joined: String = words().collect();
    let affix = joined.strip_prefix(letter).or(joined.strip_suffix(letter));
    let tests = [
        joined == letter,
        affix.is_some_and(|affix| AFFIXES.contains(&affix)),
        OTHER_NAMES[axis].contains(&&*joined),
        words().count() <= 3 && words().any(|word| word == letter),
    ];
    tests.iter().position(|&holds| holds)
}

/// A row read as the names of columns.
pub struct Header {
    pub line: usize,
    pub names: Vec<String>,
    /// For each axis, the columns whose names fit it best.
    candidates: [Vec<usize>; 2],
}

impl Header {
    /// In a table separated by blanks, `x (m)` is two cells but one column. `has_loose_units` drops
    /// such units.
    pub fn new(row: &Row, has_loose_units: bool, chosen: Option<&[String; 2]>) -> Self {
        let is_unit = |cell: &&str| has_loose_units && cell.starts_with(['(', '[']);
        let names: Vec<_> = row.cells().filter(|cell| !is_unit(cell)).map(str::to_owned).collect();
        let candidates = [0, 1].map(|axis| {
            let ranks = Vec::from_iter(names.iter().map(|name| match_rank(name, axis, chosen)));
            let best = ranks.iter().flatten().min().copied();
            (0..names.len()).filter(|&column| best.is_some() && ranks[column] == best).collect()
        });
        Self { line: row.line, names, candidates }
    }

    /// Whether it names both axes, within rows of `width` cells.
    pub fn names_both(&self, width: usize) -> bool {
        let [x, y] = &self.candidates;
        x != y && [x, y].iter().all(|found| found.first().is_some_and(|&column| column < width))
    }

    /// Whether it calls the first of two columns y, or the second x.
    pub fn contradicts(&self, [x, y]: [usize; 2]) -> bool {
        let [xs, ys] = &self.candidates;
        xs != ys && (ys.contains(&x) || xs.contains(&y))
    }

    /// The one column for each axis, of a header that [names both](Self::names_both).
    pub fn columns(&self) -> Result<[usize; 2], ParseError> {
        for (axis, found) in AXES.iter().zip(&self.candidates) {
            if let [first, second, ..] = found[..] {
                let [first, second] = [first, second].map(|column| quoted(&self.names[column]));
                let cause = format!("both {first} and {second} could be {axis}; add --columns X,Y");
                return Err(ParseError::at(self.line, cause));
            }
        }
        Ok([self.candidates[0][0], self.candidates[1][0]])
    }
}
