//! Counts and numbers in messages.

/// `count` with its noun, as in "1 point" and "2 points".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A number for reading, to seven significant digits.
pub fn format_number(number: f64) -> String {
    let rounded: f64 = format!("{number:.6e}").parse().unwrap_or(number);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e9 => format!("{rounded}"),
        _ => format!("{rounded:e}"),
    }
}
