//! Numbers as the interface shows and reads them.

/// Three significant digits, in few characters.
pub fn format_number(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        f64::INFINITY => "max".to_owned(),
        size @ 1e-3..1e5 => format!("{number:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{number:.1e}"),
    }
}

pub fn with_unit(number: f32, unit: &str) -> String {
    format!("{} {unit}", format_number(number.into()))
}

/// The reverse of [`format_number`].
pub fn parse_number(text: &str) -> Option<f64> {
    match text.trim() {
        "max" => Some(f64::INFINITY),
        text => text.parse().ok().filter(|number: &f64| !number.is_nan()),
    }
}
