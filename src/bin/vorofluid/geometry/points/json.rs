//! `[[x, y], ...]` and `{"points": [...], "segments": [[i, j], ...]}`, and in 3D the same with z
//! but no segments.

use super::axes::{AXES, all_of};
use super::error::{ParseError, quoted};
use super::input::{Input, range_problem};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::fmt::{Formatter, Result as Written};

/// Whether the text starts as one of the formats, and not as a table's title such as `[Survey]`.
pub fn is_json(text: &str) -> bool {
    let mut letters = text.chars().filter(|letter| !letter.is_whitespace());
    matches!((letters.next(), letters.next()), (Some('{'), _) | (Some('['), Some('[' | '{' | ']')))
}

pub fn read<const N: usize>(text: &str) -> Result<Input<N>, ParseError> {
    let input = parse(text, usize::MAX)?;
    // Segments may come before the points. Reading again with the count finds a bad one's line.
    let count = input.points.len();
    if input.segments.as_flattened().iter().any(|&end| end >= count) {
        return parse(text, count);
    }
    Ok(input)
}

fn parse<const N: usize>(text: &str, point_count: usize) -> Result<Input<N>, ParseError> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let input = reader.deserialize_any(Document { point_count });
    input.and_then(|input| reader.end().map(|()| input)).map_err(|error| {
        let (message, column) = (error.to_string(), error.column());
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause: String = cause.chars().take(200).collect();
        let kind = if error.is_data() { "" } else { "this is not valid JSON: " };
        ParseError::at(error.line(), format!("{kind}{cause} (column {column})"))
    })
}

struct Document<const N: usize> {
    point_count: usize,
}

impl<'de, const N: usize> Visitor<'de> for Document<N> {
    type Value = Input<N>;

    fn expecting(&self, formatter: &mut Formatter) -> Written {
        formatter.write_str(match N {
            2 => "[[x, y], ...] or {\"points\": [...], \"segments\": [...]}",
            _ => "[[x, y, z], ...] or {\"points\": [...]}",
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Input<N>, A::Error> {
        let points = Vec::deserialize(SeqAccessDeserializer::new(list))?;
        Ok(Input {
            points: points.into_iter().map(|Point(point)| point).collect(),
            segments: vec![],
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Input<N>, A::Error> {
        let (mut points, mut segments) = (None::<Vec<Point<N>>>, None);
        while let Some(key) = map.next_key::<String>()? {
            match &*key.trim().to_lowercase() {
                "points" if points.is_none() => points = Some(map.next_value()?),
                "segments" if N == 2 && segments.is_none() => {
                    segments = Some(map.next_value_seed(Segments(self.point_count))?);
                }
                "points" => return Err(twice(&key)),
                "segments" if N == 2 => return Err(twice(&key)),
                // So that the command's own output can be read again.
                "triangles" if N == 2 => _ = map.next_value::<IgnoredAny>()?,
                "tetrahedra" if N == 3 => _ = map.next_value::<IgnoredAny>()?,
                other => {
                    let likeness = |known| strsim::jaro(&quoted(other), known);
                    let is_points = N != 2 || likeness("points") >= likeness("segments");
                    let nearest = if is_points { "points" } else { "segments" };
                    return Err(Error::custom(format!(
                        "the key {} is unknown; the nearest is \"{nearest}\"",
                        quoted(&key)
                    )));
                }
            }
        }
        let points = points.ok_or_else(|| Error::custom("the key \"points\" is missing"))?;
        let points = points.into_iter().map(|Point(point)| point).collect();
        Ok(Input { points, segments: segments.unwrap_or_default() })
    }
}

fn twice<E: Error>(key: &str) -> E {
    E::custom(format!("the key {} comes twice", quoted(key)))
}

/// Exactly `N` numbers.
fn numbers<'de, A: SeqAccess<'de>, const N: usize>(
    mut list: A,
    what: &str,
) -> Result<[f64; N], A::Error> {
    let (mut numbers, mut count) = ([0.0; N], 0);
    while let Some(Number(number)) = list.next_element()? {
        numbers[count % N] = number;
        count += 1;
    }
    if count == N {
        Ok(numbers)
    } else {
        Err(Error::custom(format!("{what} {N} numbers, not {count}")))
    }
}

/// A number in the range of coordinates. Its errors say "a number" where serde's would say "f64".
struct Number(f64);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_f64(Self(0.0))
    }
}

impl Visitor<'_> for Number {
    type Value = Self;

    fn expecting(&self, formatter: &mut Formatter) -> Written {
        formatter.write_str("a number")
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Self, E> {
        let problem = range_problem(number);
        problem.map_or(Ok(Self(number)), |problem| Err(E::custom(format!("{number:e} {problem}"))))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Self, E> {
        Ok(Self(number as f64))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Self, E> {
        Ok(Self(number as f64))
    }
}

struct Point<const N: usize>([f64; N]);

impl<'de, const N: usize> Deserialize<'de> for Point<N> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_any(Self([0.0; N]))
    }
}

impl<'de, const N: usize> Visitor<'de> for Point<N> {
    type Value = Self;

    fn expecting(&self, formatter: &mut Formatter) -> Written {
        write!(formatter, "a point, [{}]", AXES[..N].join(", "))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self, A::Error> {
        numbers(list, "a point has").map(Self)
    }

    /// Fields other than the axes are ignored, like a table's other columns.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        let mut point = [None; N];
        while let Some(key) = map.next_key::<String>()? {
            match AXES[..N].iter().position(|axis| key.trim().eq_ignore_ascii_case(axis)) {
                Some(axis) if point[axis].is_some() => return Err(twice(&key)),
                Some(axis) => point[axis] = Some(map.next_value::<Number>()?.0),
                None => _ = map.next_value::<IgnoredAny>()?,
            }
        }
        if point.contains(&None) {
            let keys = all_of(&AXES.map(quoted)[..N]);
            return Err(Error::custom(format!("a point needs {keys}")));
        }
        Ok(Self(point.map(Option::unwrap_or_default)))
    }
}

/// A list of segments, or `null`, among this many points.
struct Segments(usize);

impl<'de> DeserializeSeed<'de> for Segments {
    type Value = Vec<[usize; 2]>;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Self::Value, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Segments {
    type Value = Vec<[usize; 2]>;

    fn expecting(&self, formatter: &mut Formatter) -> Written {
        formatter.write_str("a list of segments, [[i, j], ...]")
    }

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(Vec::new())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| list.next_element_seed(Segment(self.0)).transpose()).collect()
    }
}

/// One segment among this many points.
struct Segment(usize);

impl<'de> DeserializeSeed<'de> for Segment {
    type Value = [usize; 2];

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Self::Value, D::Error> {
        reader.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Segment {
    type Value = [usize; 2];

    fn expecting(&self, formatter: &mut Formatter) -> Written {
        formatter.write_str("a segment, [i, j]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let ends = numbers(list, "a segment has")?;
        for end in ends {
            let problem = if end < 0.0 || end.fract() != 0.0 {
                "an index is a whole number from 0".to_owned()
            } else if self.0 < usize::MAX && end >= self.0 as f64 {
                format!("there are {}, counted from 0", self.0)
            } else {
                continue;
            };
            return Err(Error::custom(format!("a segment names point {end}, but {problem}")));
        }
        Ok(ends.map(|end| end as usize))
    }
}
