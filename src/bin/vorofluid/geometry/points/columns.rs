//! Which columns are x, y and z, by their names.

use super::axes::{AXES, words};
use super::error::{ParseError, quoted};
use super::rows::Row;

const OTHER_NAMES: [&[&str]; 3] = [
    &["lon", "lng", "long", "longitude", "east", "easting"],
    &["lat", "latitude", "north", "northing"],
    &["alt", "altitude", "elev", "elevation", "height"],
];
/// What may come before or after the axis in a name such as `pos_x` or `XCoord`.
const AFFIXES: [&str; 7] = ["p", "pos", "position", "point", "coord", "coords", "coordinate"];

/// The value of `--columns`.
#[derive(Clone, Debug)]
pub enum ColumnChoice<const N: usize> {
    /// Counting from 0.
    Indices([usize; N]),
    Names([String; N]),
}

impl<const N: usize> ColumnChoice<N> {
    pub fn parse(text: &str) -> Result<Self, String> {
        let count = words(N).count;
        let advice =
            format!("it must be {count} different names, or {count} different numbers from 1");
        let names = <[&str; N]>::try_from(Vec::from_iter(text.split(',').map(str::trim)));
        let Some(names) = names.ok().filter(|names| !names.contains(&"")) else {
            return Err(advice);
        };
        let places = names.map(|name| name.parse::<usize>().ok());
        if places == [None; N] && are_different(&names) {
            Ok(Self::Names(names.map(str::to_lowercase)))
        } else if places.iter().all(|&place| place > Some(0)) && are_different(&places) {
            Ok(Self::Indices(places.map(|place| place.map_or(0, |place| place - 1))))
        } else {
            Err(advice)
        }
    }
}

fn are_different<T: PartialEq>(items: &[T]) -> bool {
    (0..items.len()).all(|at| !items[..at].contains(&items[at]))
}

/// In lower case, and without a unit in brackets.
fn plain(name: &str) -> String {
    name.split(['(', '[']).next().unwrap_or_default().trim().to_lowercase()
}

/// How well `name` stands for an axis, with 0 the best.
fn match_rank(name: &str, axis: usize, chosen: Option<&[String]>) -> Option<usize> {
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
pub struct Header<const N: usize> {
    pub line: usize,
    pub names: Vec<String>,
    /// For each axis, the columns whose names fit it best.
    candidates: [Vec<usize>; N],
}

impl<const N: usize> Header<N> {
    /// In a table separated by blanks, `x (m)` is two cells but one column. `has_loose_units` drops
    /// such units.
    pub fn new(row: &Row, has_loose_units: bool, chosen: Option<&[String]>) -> Self {
        let is_unit = |cell: &&str| has_loose_units && cell.starts_with(['(', '[']);
        let names: Vec<_> = row.cells().filter(|cell| !is_unit(cell)).map(str::to_owned).collect();
        let candidates = std::array::from_fn(|axis| {
            let ranks = Vec::from_iter(names.iter().map(|name| match_rank(name, axis, chosen)));
            let best = ranks.iter().flatten().min().copied();
            (0..names.len()).filter(|&column| best.is_some() && ranks[column] == best).collect()
        });
        Self { line: row.line, names, candidates }
    }

    /// Whether it names every axis, within rows of `width` cells.
    pub fn names_all(&self, width: usize) -> bool {
        let is_within = |found: &Vec<usize>| found.first().is_some_and(|&column| column < width);
        are_different(&self.candidates) && self.candidates.iter().all(is_within)
    }

    /// Whether it gives one of `columns`, which are in the axes' order, another axis's name.
    pub fn contradicts(&self, columns: [usize; N]) -> bool {
        self.candidates.iter().zip(columns).any(|(own, column)| {
            self.candidates.iter().any(|other| other != own && other.contains(&column))
        })
    }

    /// The one column for each axis, of a header that [names them all](Self::names_all).
    pub fn columns(&self) -> Result<[usize; N], ParseError> {
        for (axis, found) in AXES.iter().zip(&self.candidates) {
            if let [first, second, ..] = found[..] {
                let [first, second] = [first, second].map(|column| quoted(&self.names[column]));
                let form = words(N).columns;
                let cause =
                    format!("both {first} and {second} could be {axis}; add --columns {form}");
                return Err(ParseError::at(self.line, cause));
            }
        }
        Ok(self.candidates.each_ref().map(|found| found[0]))
    }
}
