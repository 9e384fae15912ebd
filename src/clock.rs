//! The clock behind the times in the statistics. No result depends on it.

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) use std::time::Instant;

// wgpu needs a browser's JavaScript anyway, so its clock is at hand.
#[cfg(all(target_family = "wasm", target_os = "unknown", feature = "gpu"))]
pub(crate) use web_time::Instant;

/// Bare WebAssembly has no clock, so every time is zero there and the module imports nothing.
#[cfg(all(target_family = "wasm", target_os = "unknown", not(feature = "gpu")))]
#[derive(Clone, Copy)]
pub(crate) struct Instant;

#[cfg(all(target_family = "wasm", target_os = "unknown", not(feature = "gpu")))]
impl Instant {
    pub fn now() -> Self {
        Self
    }

    pub fn elapsed(self) -> std::time::Duration {
        std::time::Duration::ZERO
    }
}
