//! TOML out, laid out for people to read and edit. Every number reads back exactly.

use crate::Colour;
use glam::Vec2;
use std::fmt::{Debug, Display, Write};

#[derive(Default)]
pub(super) struct Writer(String);

impl Writer {
    pub fn table(&mut self, header: &str) {
        _ = writeln!(self.0, "\n{header}");
    }

    pub fn key(&mut self, key: &str, value: impl Display) {
        _ = writeln!(self.0, "{key} = {value}");
    }

    /// Writes a number or a flag, whose `Debug` forms are TOML's.
    pub fn number(&mut self, key: &str, value: impl Debug) {
        self.key(key, format_args!("{value:?}"));
    }

    /// Writes a number or a flag, unless it equals the reader's default.
    pub fn unless_default<T: Debug + PartialEq>(&mut self, key: &str, value: T, default: T) {
        if value != default {
            self.number(key, value);
        }
    }

    /// Writes one value under the first key if all are equal, and else a list under the second.
    pub fn shared_or_each<T: Copy + PartialEq>(
        &mut self,
        [shared, each]: [&str; 2],
        values: impl Iterator<Item = T> + Clone,
        default: T,
        show: impl Fn(T) -> String,
    ) {
        let first = values.clone().next().unwrap_or(default);
        if values.clone().any(|value| value != first) {
            self.key(each, rows(values.map(show), 4));
        } else if first != default {
            self.key(shared, show(first));
        }
    }

    pub fn finish(self) -> String {
        self.0
    }
}

/// An array with `per_row` items to a line.
pub(super) fn rows(items: impl IntoIterator<Item = String>, per_row: usize) -> String {
    let items: Vec<String> = items.into_iter().collect();
    if items.len() <= per_row {
        return format!("[{}]", items.join(", "));
    }
    let lines = items.chunks(per_row).map(|row| format!("    {},\n", row.join(", ")));
    format!("[\n{}]", lines.collect::<String>())
}

pub(super) fn pair(point: Vec2) -> String {
    format!("[{:?}, {:?}]", point.x, point.y)
}

/// Names hold no control characters, so only these two need escaping.
pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// In hexadecimal, where that is exact.
pub(super) fn colour(colour: Colour) -> String {
    let channels = if colour[3] == 1.0 { &colour[..3] } else { &colour[..] };
    let byte = |channel: f32| (255.0 * channel).round() as u8;
    if channels.iter().all(|&channel| f32::from(byte(channel)) / 255.0 == channel) {
        let digits = channels.iter().map(|&channel| format!("{:02x}", byte(channel)));
        format!("\"#{}\"", digits.collect::<String>())
    } else {
        format!("{channels:?}")
    }
}
