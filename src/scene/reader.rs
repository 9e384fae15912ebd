//! Typed values out of TOML, with errors that give the line and the cause.

use crate::error::{Error, excerpt, nearest, quote};
use crate::world::MAX_ITEMS;
use glam::Vec2;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(super) struct Document<'a> {
    text: &'a str,
    root: Spanned<DeValue<'a>>,
}

/// A value with the key that it has, or that its array has.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    text: &'a str,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

/// A table with no unknown or repeated keys.
pub(super) struct Table<'a>(Field<'a>);

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn error_at(text: &str, offset: usize, problem: String) -> Error {
    Error::Scene { line: line_at(text, offset), problem }
}

/// Advice for a line that is not TOML because of a word processor or a habit from elsewhere.
fn common_mistake(line: &str) -> Option<&'static str> {
    let code = line.split('#').next().unwrap_or_default();
    let value = code.split_once('=').map_or("", |(_, value)| value.trim());
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if code.contains(['“', '”', '„', '‘', '’']) {
        Some("use straight quotes")
    } else if code.contains(['−', '–']) {
        Some("use a plain hyphen for minus")
    } else if code.contains(|letter: char| letter.is_whitespace() && !letter.is_ascii()) {
        Some("it has a no-break or other special space; use plain ones")
    } else if (value.trim_start_matches('-').split_once(','))
        .is_some_and(|(whole, part)| is_digits(whole) && is_digits(part))
    {
        Some("write a decimal with a point, and a pair as [x, y]")
    } else if value.starts_with('(') {
        Some("write a pair as [x, y]")
    } else {
        None
    }
}

/// Keys and names match in any letter case, with hyphens or underscores, in British or American.
fn normalised(name: &str) -> String {
    name.trim()
        .to_lowercase()
        .replace('-', "_")
        .replace("colour", "color")
        .replace("centre", "center")
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        match DeTable::parse(text) {
            Ok(root) => {
                Ok(Self { text, root: Spanned::new(0..0, DeValue::Table(root.into_inner())) })
            }
            Err(error) => {
                let offset = error.span().map_or(0, |span| span.start);
                let line = text.split('\n').nth(line_at(text, offset) - 1).unwrap_or_default();
                let cause = common_mistake(line).unwrap_or(error.message());
                let line = excerpt(line.trim());
                Err(error_at(text, offset, format!("`{line}` is not valid TOML: {cause}")))
            }
        }
    }

    pub fn root(&self) -> Field<'_> {
        Field { text: self.text, key: "the scene", value: &self.root }
    }
}

impl<'a> Field<'a> {
    /// An error at this value's line. The message is the key followed by `problem`.
    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        error_at(self.text, self.value.span().start, format!("{} {problem}", self.key))
    }

    /// Turns an error from the world into a scene error at this value's line.
    pub fn with_line<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        outcome.map_err(|error| error_at(self.text, self.value.span().start, error.to_string()))
    }

    fn mismatch(&self, expected: &str) -> Error {
        let written = self.text.get(self.value.span()).unwrap_or_default();
        let start = excerpt(written.lines().next().unwrap_or_default());
        self.error(format!("must be {expected}, not {start}"))
    }

    pub fn exact_number(&self) -> Result<f64, Error> {
        let number = match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(whole) => {
                i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
            }
            _ => None,
        };
        number.filter(|number: &f64| !number.is_nan()).ok_or_else(|| self.mismatch("a number"))
    }

    pub fn number(&self) -> Result<f32, Error> {
        Ok(self.exact_number()? as f32)
    }

    pub fn positive(&self) -> Result<f32, Error> {
        let number = Some(self.number()?).filter(|number| *number > 0.0 && number.is_finite());
        number.ok_or_else(|| self.mismatch("finite and above 0"))
    }

    pub fn whole(&self) -> Result<u64, Error> {
        let number = match self.value.get_ref() {
            DeValue::Integer(whole) => u64::from_str_radix(whole.as_str(), whole.radix()).ok(),
            _ => {
                let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..9e15).contains(number);
                self.exact_number().ok().filter(is_whole).map(|number| number as u64)
            }
        };
        number.ok_or_else(|| self.mismatch("a whole number from 0"))
    }

    pub fn count(&self) -> Result<usize, Error> {
        let count = u32::try_from(self.whole()?).map_err(|_| self.mismatch("below 4 billion"))?;
        Ok(count as usize)
    }

    /// The world checks the rest of its range.
    pub fn layer(&self) -> Result<u8, Error> {
        let layer = self.whole().ok().and_then(|whole| u8::try_from(whole).ok());
        layer.ok_or_else(|| self.mismatch("a layer's number, from 0 to 15"))
    }

    pub fn flag(&self) -> Result<bool, Error> {
        self.value.get_ref().as_bool().ok_or_else(|| self.mismatch("true or false"))
    }

    pub fn text(&self) -> Result<&'a str, Error> {
        self.as_text().ok_or_else(|| self.mismatch("text in quotes"))
    }

    /// Like [`text`](Self::text), for a value that may have another type. It avoids making an
    /// error, which is slow because it counts lines.
    pub fn as_text(&self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    /// Looks this text up among the names of `choices`, and returns that name's value.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Error> {
        let name = self.text()?;
        let found = choices.iter().find(|(known, _)| normalised(known) == normalised(name));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let hint = nearest(name, choices.iter().map(|&(known, _)| known));
            self.error(format!("{} is unknown{hint}", quote(name)))
        })
    }

    /// The elements of an array, which is described as `expected`.
    pub fn elements(&self, expected: &str) -> Result<Vec<Self>, Error> {
        let array = self.value.get_ref().as_array().ok_or_else(|| self.mismatch(expected))?;
        Ok(array.iter().map(|value| Self { value, ..*self }).collect())
    }

    pub fn point(&self) -> Result<Vec2, Error> {
        match self.elements("[x, y]")?[..] {
            [x, y] => Ok(Vec2::new(x.number()?, y.number()?)),
            _ => Err(self.mismatch("[x, y]")),
        }
    }

    pub fn points(&self) -> Result<Vec<Vec2>, Error> {
        let elements = self.elements("[[x, y], ...]")?;
        if elements.iter().any(|element| !element.value.get_ref().is_array()) {
            return Err(self.mismatch("[[x, y], ...]"));
        }
        elements.iter().map(Self::point).collect()
    }

    /// Two opposite corners of a box, as the lowest and the highest.
    pub fn corners(&self) -> Result<(Vec2, Vec2), Error> {
        match self.points()?[..] {
            [a, b] if !(a - b).is_finite() => Err(self.mismatch("finite")),
            [a, b] if a.cmpeq(b).any() => {
                Err(self.error("has no area: its corners must differ in x and in y"))
            }
            [a, b] => Ok((a.min(b), a.max(b))),
            _ => Err(self.mismatch("two corners, [[x, y], [x, y]]")),
        }
    }

    /// The value under `key`, without checking the table's other keys.
    pub fn peek(&self, key: &str) -> Option<Self> {
        let mut entries = self.value.get_ref().as_table()?.iter();
        let (key, value) =
            entries.find(|(written, _)| normalised(written.get_ref()) == normalised(key))?;
        Some(Self { text: self.text, key: key.get_ref(), value })
    }

    /// This as a table whose keys are all among `known`.
    pub fn table(&self, known: &[&[&str]]) -> Result<Table<'a>, Error> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.mismatch("one table"))?;
        let known = || known.iter().copied().flatten().copied();
        let mut keys: Vec<_> = table.keys().collect();
        keys.sort_by_key(|key| key.span().start);
        let mut seen = Vec::new();
        for key in keys {
            let (name, place) = (key.get_ref(), self.key);
            let problem = if !known().any(|other| normalised(other) == normalised(name)) {
                format!("unknown key {} in {place}{}", quote(name), nearest(name, known()))
            } else if seen.contains(&normalised(name)) {
                format!("{} is in {place} twice, spelled in two ways", quote(name))
            } else {
                seen.push(normalised(name));
                continue;
            };
            return Err(error_at(self.text, key.span().start, problem));
        }
        Ok(Table(*self))
    }
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        self.0.peek(key)
    }

    pub fn require(&self, key: &str) -> Result<Field<'a>, Error> {
        self.get(key).ok_or_else(|| self.error(format!("needs \"{key}\"")))
    }

    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        self.0.error(problem)
    }

    /// The tables under `key`, whether it was written `[[key]]` or `[key]`.
    pub fn list(&self, key: &str) -> Result<Vec<Field<'a>>, Error> {
        let Some(field) = self.get(key) else { return Ok(Vec::new()) };
        let tables = field.elements("").unwrap_or_else(|_| vec![field]);
        match tables.get(MAX_ITEMS) {
            Some(extra) => Err(extra.error(format!("is one too many: a scene holds {MAX_ITEMS}"))),
            None => Ok(tables),
        }
    }

    /// `value`, changed by `change` if the table has `key`.
    pub fn apply<T>(
        &self,
        value: T,
        key: &str,
        change: impl FnOnce(T, Field<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self.get(key) {
            Some(field) => change(value, field),
            None => Ok(value),
        }
    }

    /// Turns an error from the world into a scene error. Its line is that of the key which the
    /// error names, or else the table's.
    pub fn with_line<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        outcome.map_err(|error| {
            let at_fault = match &error {
                Error::InvalidArgument { name, .. } => match *name {
                    "radius" | "speed" if self.get(name).is_some() => self.get(name),
                    "radius" | "a circle" | "a box or polygon" | "a polyline" | "a free body" => {
                        super::format::SHAPE_KEYS.iter().find_map(|key| self.get(key))
                    }
                    "time" | "offset" | "start" | "a track's speed" | "a track's spin" => {
                        self.get("track")
                    }
                    "speed" | "max_force" => self.get("motor"),
                    _ => self.get(name),
                },
                _ => None,
            };
            error_at(self.0.text, at_fault.unwrap_or(self.0).value.span().start, error.to_string())
        })
    }
}
