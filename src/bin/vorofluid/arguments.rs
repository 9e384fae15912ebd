//! Parsers for the numeric arguments that several commands share.

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number >= 0.0 && number.is_finite());
    number.ok_or("it must be a finite number from 0")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    not_negative(text)
        .ok()
        .filter(|&number| number > 0.0)
        .ok_or("it must be a finite number above 0")
}
