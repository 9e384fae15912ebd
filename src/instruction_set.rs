//! Which SIMD instructions the CPU's kernels use.

use crate::Error;
use fearless_simd::Level;
use std::sync::LazyLock;

/// The variable that holds them to narrower ones than the processor has, to measure or test those.
const VARIABLE: &str = "VOROFLUID_SIMD";

static CHOICE: LazyLock<Result<Level, String>> = LazyLock::new(|| {
    let name = std::env::var_os(VARIABLE).unwrap_or_default();
    named(&name.to_string_lossy()).ok_or_else(|| name.to_string_lossy().into_owned())
});

/// The best that the processor has, for an empty `name`. `None` if it lacks the named one.
fn named(name: &str) -> Option<Level> {
    let best = Level::new();
    match name {
        "" => Some(best),
        #[cfg(target_arch = "x86_64")]
        "avx512" => best.as_avx512().map(Level::Avx512),
        #[cfg(target_arch = "x86_64")]
        "avx2" => best.as_avx2().map(Level::Avx2),
        #[cfg(target_arch = "x86_64")]
        "sse2" => best.as_sse2().map(Level::Sse2),
        _ => None,
    }
}

pub(crate) fn level() -> Level {
    *CHOICE.as_ref().unwrap_or(&Level::new())
}

/// Fails if the variable asks for what cannot be had.
pub(crate) fn check() -> Result<(), Error> {
    let Err(name) = &*CHOICE else { return Ok(()) };
    Err(Error::Backend(format!(
        "{VARIABLE} must be avx512, avx2 or sse2, and one that this processor has, not {name:?}"
    )))
}
