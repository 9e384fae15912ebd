//! The value of a `colour` key.

use super::reader::Field;
use crate::{Colour, Error};

/// From `"#rgb"`, `"#rrggbb"`, `"#rrggbbaa"`, or three or four numbers from 0 to 1.
pub(super) fn read(field: &Field) -> Result<Colour, Error> {
    const FORMS: &str = "\"#rrggbb\" or [red, green, blue] from 0 to 1";
    let channels: Option<Vec<f32>> = match field.as_text() {
        Some(text) => {
            let digits = text.trim().trim_start_matches('#').chars().map(|one| one.to_digit(16));
            digits.collect::<Option<Vec<u32>>>().and_then(|digits| {
                let bytes: Vec<u32> = match digits.len() {
                    3 => digits.iter().map(|digit| 17 * digit).collect(),
                    6 | 8 => digits.chunks(2).map(|pair| 16 * pair[0] + pair[1]).collect(),
                    _ => return None,
                };
                Some(bytes.into_iter().map(|byte| byte as f32 / 255.0).collect())
            })
        }
        None => field.elements(FORMS)?.iter().map(|channel| channel.number().ok()).collect(),
    };
    match channels.as_deref() {
        Some(&[red, green, blue]) => Ok([red, green, blue, 1.0]),
        Some(&[red, green, blue, alpha]) => Ok([red, green, blue, alpha]),
        _ => Err(field.error(format!("must be {FORMS}"))),
    }
}
