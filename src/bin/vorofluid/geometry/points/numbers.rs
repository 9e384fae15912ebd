//! Numbers with either decimal mark, and with or without thousands separators.

use super::error::{Fault, quoted};
use super::input::range_problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Mark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

const MARKS: [Mark; 2] = [Mark::Point, Mark::Comma];
/// These can only be between thousands.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

impl Mark {
    /// The decimal mark, and the thousands separator that goes with it.
    fn letters(self) -> [char; 2] {
        if self == Self::Point { ['.', ','] } else { [',', '.'] }
    }

    fn read(self, cell: &str) -> Option<f64> {
        let [decimal, thousands] = self.letters();
        if self == Self::Point
            && let Ok(number) = cell.parse()
        {
            return Some(number);
        }
        let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, "0"));
        let is_separator = |letter: char| letter == thousands || GAPS.contains(&letter);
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

/// Values like `1.234`, which are a thousand times as much if their mark is not the decimal one.
struct Doubt {
    line: usize,
    cell: String,
    /// Each one's place in the list, and its value as a whole number.
    values: Vec<(usize, f64)>,
}

/// Reads a file's coordinates, and settles those with two readings by the rest.
pub struct Reader {
    chosen: Option<Mark>,
    values: Vec<f64>,
    /// By mark: whether some value can only be read with it as the decimal mark, whether some
    /// value has it between thousands, and the values that might be either.
    is_decimal: [bool; 2],
    is_thousands: [bool; 2],
    doubts: [Option<Doubt>; 2],
}

impl Reader {
    pub fn new(chosen: Option<Mark>) -> Self {
        let (is_decimal, is_thousands, doubts) = Default::default();
        Self { chosen, values: Vec::new(), is_decimal, is_thousands, doubts }
    }

    /// Adds the value of `cell`, which is the coordinate `axis` on `line`.
    pub fn push(&mut self, line: usize, axis: &str, cell: &str) -> Result<(), Fault> {
        let fault = |problem: &str| Fault::at(line, format!("{axis} {} {problem}", quoted(cell)));
        let has = |mark: Mark| cell.contains(mark.letters()[0]);
        let read =
            |mark: Mark| self.chosen.is_none_or(|only| only == mark).then(|| mark.read(cell))?;
        let value = match MARKS.map(read) {
            [None, None] if cell.is_empty() => {
                return Err(Fault::at(line, format!("{axis} is missing")));
            }
            [None, None] if is_number(cell) => return Err(fault("does not fit --decimal")),
            [None, None] => return Err(fault("is not a number")),
            [Some(value), Some(_)] if !MARKS.into_iter().any(has) => value,
            [Some(by_point), Some(by_comma)] => {
                let (mark, readings) = (usize::from(has(Mark::Comma)), [by_point, by_comma]);
                let first = || Doubt { line, cell: quoted(cell), values: Vec::new() };
                let doubt = self.doubts[mark].get_or_insert_with(first);
                doubt.values.push((self.values.len(), readings[1 - mark]));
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
        range_problem(value).map_or(Ok(()), |problem| Err(fault(&problem)))
    }

    /// With no evidence, a point is decimal, and so is a comma if `expects_commas`.
    pub fn finish(mut self, expects_commas: bool) -> Result<Vec<f64>, Fault> {
        let has_both = self.doubts.iter().all(Option::is_some);
        for (mark, doubt) in self.doubts.into_iter().enumerate() {
            let Some(Doubt { line, cell, values }) = doubt else { continue };
            let is_usual = MARKS[mark] == Mark::Point || expects_commas;
            match (self.is_decimal[mark], self.is_thousands[mark]) {
                (true, false) => {}
                (false, true) => values.into_iter().for_each(|(at, whole)| self.values[at] = whole),
                (false, false) if is_usual && !self.is_decimal[1 - mark] && !has_both => {}
                _ => {
                    let advice = "add --decimal point or --decimal comma";
                    let cause = format!("{cell} could have decimals or thousands; {advice}");
                    return Err(Fault::at(line, cause));
                }
            }
        }
        Ok(self.values)
    }
}
