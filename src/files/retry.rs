//! Waiting for a file that another program holds open.
//!
//! Windows refuses to rename a file, or to replace one, while a virus scanner, the search indexer
//! or a folder's preview has it open. They let go within moments.

use std::io;
use std::time::Duration;

/// The waits double from 1 ms, so there are about two seconds of them in all.
const WAITS: u32 = 11;

/// `ERROR_ACCESS_DENIED`, `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
const WINDOWS_HELD: [i32; 3] = [5, 32, 33];

/// Runs `attempt` until it works, fails for another reason, or has been held up for too long.
pub(super) fn while_held(attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    retry(if cfg!(windows) { &WINDOWS_HELD } else { &[] }, std::thread::sleep, attempt)
}

fn retry(
    held_codes: &[i32],
    mut wait: impl FnMut(Duration),
    mut attempt: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    let mut waits = (0..WAITS).map(|doublings| Duration::from_millis(1 << doublings));
    loop {
        let Err(error) = attempt() else { return Ok(()) };
        if !error.raw_os_error().is_some_and(|code| held_codes.contains(&code)) {
            return Err(error);
        }
        let Some(pause) = waits.next() else {
            let cause = format!("it is read-only, or another program has it open: {error}");
            return Err(io::Error::new(error.kind(), cause));
        };
        wait(pause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Retries as on Windows an attempt that fails with each of `codes` and then works. Returns the
    /// outcome and the time waited.
    fn after(codes: impl IntoIterator<Item = i32>) -> (io::Result<()>, Duration) {
        let (mut codes, mut waited) = (codes.into_iter(), Duration::ZERO);
        let attempt = || codes.next().map_or(Ok(()), |it| Err(io::Error::from_raw_os_error(it)));
        (retry(&WINDOWS_HELD, |pause| waited += pause, attempt), waited)
    }

    #[test]
    fn a_file_that_is_let_go_is_renamed_soon_after() {
        let (outcome, waited) = after([32, 5, 33]);
        assert!(outcome.is_ok());
        assert_eq!(waited, Duration::from_millis(7));
    }

    #[test]
    fn a_file_that_stays_held_is_an_error_after_two_seconds() {
        let (outcome, waited) = after(std::iter::repeat(32));
        assert!(outcome.unwrap_err().to_string().contains("another program has it open"));
        assert_eq!(waited.as_secs(), 2);
    }

    #[test]
    fn any_other_failure_is_passed_on_at_once() {
        const DISK_FULL: i32 = 112;
        let (outcome, waited) = after([DISK_FULL]);
        assert_eq!(outcome.unwrap_err().raw_os_error(), Some(DISK_FULL));
        assert_eq!(waited, Duration::ZERO);
    }
}
