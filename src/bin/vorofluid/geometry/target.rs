//! The file that a command is asked to write.

use crate::failure::Failure;
use std::path::Path;

/// Refuses, before any work, to write over `input` or, unless told to, over anything else.
/// `option` is the one that named the `target`.
pub fn check(
    target: Option<&Path>,
    option: &str,
    overwrite: bool,
    input: &Path,
) -> Result<(), Failure> {
    let Some(path) = target.filter(|path| path.exists()) else { return Ok(()) };
    let problem = if !path.is_file() {
        format!("is not a file; give {option} a file's name")
    } else if path.canonicalize().ok() == input.canonicalize().ok() {
        format!("is the input; choose another {option}")
    } else if overwrite {
        return Ok(());
    } else {
        format!("exists; choose another {option}, or add --overwrite")
    };
    Err(Failure::bad_input(format!("{} {problem}", path.display())))
}
