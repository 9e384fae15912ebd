//! Numbers with either decimal mark, and with or without thousands separators.

use super::error::{ParseError, quoted};
use super::input::range_problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];
/// These can separate thousands, but are never a decimal mark.
const GROUP_SEPARATORS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

impl DecimalMark {
    /// The decimal mark, and the thousands separator that goes with it.
    fn symbols(self) -> [char; 2] {
        if self == Self::Point { ['.', ','] } else { [',', '.'] }
    }

    fn read(self, cell: &str) -> Option<f64> {
        let [decimal, thousands] = self.symbols();
        if self == Self::Point
            && let Ok(number) = cell.parse()
        {
            return Some(number);
        }
        let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, "0"));
        let is_separator = |letter: char| letter == thousands || GROUP_SEPARATORS.contains(&letter);
        let mut groups = whole.trim_start_matches(['+', '-', '−']).split(is_separator);
        let leading = groups.next()?;
        let can_lead = (1..=3).contains(&leading.len()) && !leading.starts_with('0');
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        if !groups.all(|group| can_lead && group.len() == 3 && is_digits(group))
            || !fraction.starts_with(|letter: char| letter.is_ascii_digit())
            || fraction.contains(thousands)
        {
            return None;
        }
        let plain = |letter: char| match letter {
            '−' => '-',
            _ if letter == decimal => '.',
            _ => letter,
        };
        let digits = whole.chars().filter(|&letter| !is_separator(letter));
        digits.chain(cell[whole.len()..].chars()).map(plain).collect::<String>().parse().ok()
    }
}

/// Also true of `NaN` and `inf`, which are bad coordinates rather than text.
pub fn is_number(cell: &str) -> bool {
    MARKS.iter().any(|mark| mark.read(cell).is_some())
}

/// Values like `1.234`, whose mark could be the decimal one or a thousands separator.
struct Ambiguous {
    /// The line and the text of the first such value, for the error message.
    line: usize,
    cell: String,
    /// Each value's index in the reader's list, and its value if the mark separates thousands.
    values: Vec<(usize, f64)>,
}

/// Reads a file's coordinates, and decides the ambiguous ones by how the others use each mark.
pub struct Reader {
    chosen: Option<DecimalMark>,
    values: Vec<f64>,
    /// By mark: whether some value can only be read with it as the decimal mark, whether some
    /// value has it between thousands, and the values that might be either.
    is_decimal: [bool; 2],
    is_thousands: [bool; 2],
    ambiguous: [Option<Ambiguous>; 2],
}

impl Reader {
    pub fn new(chosen: Option<DecimalMark>) -> Self {
        let (is_decimal, is_thousands, ambiguous) = Default::default();
        Self { chosen, values: Vec::new(), is_decimal, is_thousands, ambiguous }
    }

    /// Adds the value of `cell`, which is the coordinate `axis` on `line`.
    pub fn push(&mut self, line: usize, axis: &str, cell: &str) -> Result<(), ParseError> {
        let error =
            |problem: &str| ParseError::at(line, format!("{axis} {} {problem}", quoted(cell)));
        let has = |mark: DecimalMark| cell.contains(mark.symbols()[0]);
        let read = |mark: DecimalMark| {
            self.chosen.is_none_or(|only| only == mark).then(|| mark.read(cell))?
        };
        let value = match MARKS.map(read) {
            [None, None] if cell.is_empty() => {
                return Err(ParseError::at(line, format!("{axis} is missing")));
            }
            [None, None] if is_number(cell) => return Err(error("does not fit --decimal")),
            [None, None] => return Err(error("is not a number")),
            [Some(value), Some(_)] if !MARKS.into_iter().any(has) => value,
            [Some(by_point), Some(by_comma)] => {
                let (mark, readings) = (usize::from(has(DecimalMark::Comma)), [by_point, by_comma]);
                let first = || Ambiguous { line, cell: quoted(cell), values: Vec::new() };
                let entry = self.ambiguous[mark].get_or_insert_with(first);
                entry.values.push((self.values.len(), readings[1 - mark]));
                readings[mark]
            }
            readings @ ([Some(value), None] | [None, Some(value)]) => {
                let mark = usize::from(readings[1].is_some());
                self.is_decimal[mark] |= has(MARKS[mark]);
                self.is_thousands[1 - mark] |= has(MARKS[1 - mark]);
                value
            }
        };
        self.values.push(value);
        range_problem(value).map_or(Ok(()), |problem| Err(error(&problem)))
    }

    /// Returns the values. If no other value decides an ambiguous one, a point is taken as the
    /// decimal mark, and so is a comma if `expects_commas`.
    pub fn finish(mut self, expects_commas: bool) -> Result<Vec<f64>, ParseError> {
        let has_both = self.ambiguous.iter().all(Option::is_some);
        for (mark, entry) in self.ambiguous.into_iter().enumerate() {
            let Some(Ambiguous { line, cell, values }) = entry else { continue };
            let is_usual = MARKS[mark] == DecimalMark::Point || expects_commas;
            match (self.is_decimal[mark], self.is_thousands[mark]) {
                (true, false) => {}
                (false, true) => values.into_iter().for_each(|(at, whole)| self.values[at] = whole),
                (false, false) if is_usual && !self.is_decimal[1 - mark] && !has_both => {}
                _ => {
                    let advice = "add --decimal point or --decimal comma";
                    let cause = format!("{cell} could have decimals or thousands; {advice}");
                    return Err(ParseError::at(line, cause));
                }
            }
        }
        Ok(self.values)
    }
}
