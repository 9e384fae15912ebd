//! Where the sandbox is running.

#[cfg(not(target_family = "wasm"))]
pub use std::time::Instant;
#[cfg(target_family = "wasm")]
pub use web_time::Instant;

/// A page has one thread, which must never wait, and no files but those it is handed.
pub const IN_BROWSER: bool = cfg!(target_family = "wasm");
