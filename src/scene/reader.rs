//! Typed values out of TOML, with errors that give the line and the cause.

use crate::error::{Error, nearest};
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

fn error_at(text: &str, offset: usize, problem: String) -> Error {
    let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
    Error::Scene { line, problem }
}

/// Keys and names match in any letter case, with hyphens or underscores, in British or American.
fn plain(name: &str) -> String {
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
                Err(error_at(text, offset, format!("this is not valid TOML: {}", error.message())))
            }
        }
    }

    pub fn root(&self) -> Field<'_> {
        Field { text: self.text, key: "the scene", value: &self.root }
    }
}

impl<'a> Field<'a> {
    /// An error at this value, whose message goes on from its key.
    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        error_at(self.text, self.value.span().start, format!("{} {problem}", self.key))
    }

    /// Gives the world's refusal of this value its line.
    pub fn locate<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        outcome.map_err(|error| error_at(self.text, self.value.span().start, error.to_string()))
    }

    fn mismatch(&self, expected: &str) -> Error {
        let written = self.text.get(self.value.span()).unwrap_or_default();
        let start: String = written.lines().next().unwrap_or_default().chars().take(40).collect();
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

    pub fn flag(&self) -> Result<bool, Error> {
        self.value.get_ref().as_bool().ok_or_else(|| self.mismatch("true or false"))
    }

    pub fn text(&self) -> Result<&'a str, Error> {
        self.value.get_ref().as_str().ok_or_else(|| self.mismatch("text in quotes"))
    }

    /// The value that goes with whichever of the names this is.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Error> {
        let name = self.text()?;
        let found = choices.iter().find(|(known, _)| plain(known) == plain(name));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let hint = nearest(name, choices.iter().map(|&(known, _)| known));
            self.error(format!("\"{name}\" is unknown{hint}"))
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

    /// The value under `key`, whatever else this holds.
    pub fn peek(&self, key: &str) -> Option<Self> {
        let mut entries = self.value.get_ref().as_table()?.iter();
        let (key, value) = entries.find(|(written, _)| plain(written.get_ref()) == plain(key))?;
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
            let problem = if !known().any(|other| plain(other) == plain(name)) {
                format!("unknown key \"{name}\" in {place}{}", nearest(name, known()))
            } else if seen.contains(&plain(name)) {
                format!("\"{name}\" is in {place} twice, spelled in two ways")
            } else {
                seen.push(plain(name));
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
    pub fn list(&self, key: &str) -> Vec<Field<'a>> {
        let field = self.get(key);
        field
            .and_then(|field| field.elements("").ok())
            .unwrap_or_else(|| field.into_iter().collect())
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

    /// Gives the world's refusal of this table a line: that of the key it names, if it names one.
    pub fn locate<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        outcome.map_err(|error| {
            let culprit = match &error {
                Error::InvalidArgument { name, .. } => self.get(name).or_else(|| {
                    let is_shape =
                        matches!(*name, "radius" | "a circle" | "a box or polygon" | "a polyline");
                    super::shapes::KEYS.iter().find_map(|key| self.get(key)).filter(|_| is_shape)
                }),
                _ => None,
            };
            error_at(self.0.text, culprit.unwrap_or(self.0).value.span().start, error.to_string())
        })
    }
}
