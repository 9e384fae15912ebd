//! Errors in a point file.

/// What is wrong with a file's text.
pub struct ParseError {
    /// Counts from 1.
    pub line: Option<usize>,
    pub cause: String,
}

impl ParseError {
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    pub fn of_file(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }
}

/// A piece of the file for a message: shortened, and with control characters escaped.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
