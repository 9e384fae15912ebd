//! Work that goes on in the background, so that it does not freeze the window.

use std::thread::JoinHandle;

/// If it is dropped, its thread runs to the end and the result is discarded.
pub struct Job<T>(JoinHandle<T>);

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(std::thread::spawn(work))
    }

    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// Waits for the result. There is none if the work panicked.
    pub fn join(self) -> Option<T> {
        self.0.join().ok()
    }
}
