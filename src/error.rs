//! Everything that can go wrong with a world, a scene or a file.

use std::path::PathBuf;

/// Why a call failed. Unless a variant says otherwise, the call changed nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite or is out of range.
    #[error("{name} {problem}")]
    #[non_exhaustive]
    InvalidArgument {
        /// The argument, by the name that scene files give it.
        name: &'static str,
        /// What it must be, and what it is.
        problem: String,
    },
    /// The id is of something that has been removed. Holds the kind of thing.
    #[error("that {0} no longer exists")]
    StaleId(&'static str),
    /// There would be more particles than the world's cap.
    #[error(
        "that would make about {wanted} particles, and the limit is {limit}; \
         use a larger spacing"
    )]
    #[non_exhaustive]
    TooManyParticles {
        /// The number there would be.
        wanted: u64,
        /// The cap.
        limit: usize,
    },
    /// A scene's text is wrong.
    #[error("line {line}: {problem}")]
    #[non_exhaustive]
    Scene {
        /// Counts from 1.
        line: usize,
        /// The cause.
        problem: String,
    },
    /// A file's content cannot be used: it is damaged, too large or from a newer release.
    #[error("{0}")]
    Format(String),
    /// A file could not be read.
    #[error("cannot read {}: {source}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: std::io::Error,
    },
    /// A file could not be written. Any earlier file of that name is intact.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: std::io::Error,
    },
    /// The back end is missing, too small or lost. If a step failed, the world holds the last
    /// state that reached it, and can go on after [`set_backend`](crate::World::set_backend).
    #[error("{0}")]
    Backend(String),
}

impl Error {
    /// Whether the caller's arguments or files are at fault, rather than the machine.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write { .. } | Self::Backend(_))
    }

    pub(crate) fn invalid(name: &'static str, problem: impl Into<String>) -> Self {
        Self::InvalidArgument { name, problem: problem.into() }
    }
}

/// Checks that `value` is from `least` to `most`, which NaN is not.
pub(crate) fn in_range(
    name: &'static str,
    value: f32,
    least: f32,
    most: f32,
) -> Result<f32, Error> {
    if (least..=most).contains(&value) {
        return Ok(value);
    }
    let brief = |number: f32| match number.abs() {
        1e-3..1e6 | 0.0 => format!("{number}"),
        _ => format!("{number:.1e}"),
    };
    Err(Error::invalid(
        name,
        format!("must be from {} to {}, not {}", brief(least), brief(most), brief(value)),
    ))
}

/// The end of a message about an unknown `name`, which offers the nearest of the `known` ones.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let name: String = name.to_lowercase().chars().take(200).collect();
    let likeness = |other: &str| strsim::jaro_winkler(&name, &other.to_lowercase());
    let best = known.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    best.map_or_else(String::new, |best| format!("; the nearest is {}", quote(best)))
}

/// A user's text for a message: in quotes, short, and with nothing that a terminal would obey.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", excerpt(text))
}

/// [`quote`] without the quotation marks.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown = text.chars().take(LONGEST).map(|letter| match letter {
        _ if letter.is_control() => letter.escape_debug().to_string(),
        _ => letter.to_string(),
    });
    shown.chain(text.chars().nth(LONGEST).map(|_| "…".to_owned())).collect()
}
