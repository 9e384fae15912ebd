//! What a kernel is compiled for: an instruction set, and one of two kinds of arithmetic.
//!
//! | | Fast | Portable |
//! |---|---|---|
//! | `mul_add`, `mul_sub` | Rounds once | Rounds twice |
//! | `inverse_sqrt` | An estimate, refined | A root and a division |
//! | `min`, `max` of zeros or NaN | The processor's choice | The second operand, as on x86 |
//!
//! Portable arithmetic gives the same bits with every instruction set. SSE2 and WebAssembly have
//! nothing faster, so they always use it.

use fearless_simd::Level;

/// The traits that a kernel needs in scope.
pub(super) mod prelude {
    pub use super::Simd;
    pub use crate::solver::cpu::floats::Select;
    pub use fearless_simd::{SimdBase as _, SimdMask as _};
}

/// An instruction set that the processor has, with the arithmetic to use on it.
pub trait Simd: Copy {
    type Token: fearless_simd::Simd;
    const IS_PORTABLE: bool;

    fn token(self) -> Self::Token;

    #[allow(dead_code, reason = "only x86 and WebAssembly have instructions of their own")]
    #[inline(always)]
    fn level(self) -> Level {
        fearless_simd::Simd::level(self.token())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Kernel<T, const IS_PORTABLE: bool>(pub T);

impl<T: fearless_simd::Simd, const IS_PORTABLE: bool> Simd for Kernel<T, IS_PORTABLE> {
    type Token = T;
    const IS_PORTABLE: bool = IS_PORTABLE;

    #[inline(always)]
    fn token(self) -> T {
        self.0
    }
}

/// The choice among the kernels, at run time.
#[derive(Clone, Copy)]
pub(super) struct Kernels {
    pub level: Level,
    pub is_portable: bool,
}

impl Kernels {
    pub fn fast(level: Level) -> Self {
        Self { level, is_portable: false }
    }

    /// AVX2 serves for AVX-512 too, as each further variant lengthens the build.
    pub fn portable(level: Level) -> Self {
        #[cfg(target_arch = "x86_64")]
        let level = level.as_avx2().map_or(level, Level::Avx2);
        Self { level, is_portable: true }
    }

    /// That of the instruction set.
    pub fn name(self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        return match (self.level.as_avx512(), self.level.as_avx2()) {
            (Some(_), _) => "AVX-512",
            (_, Some(_)) => "AVX2",
            _ => "SSE2",
        };
        #[cfg(not(target_arch = "x86_64"))]
        if cfg!(target_arch = "aarch64") {
            "NEON"
        } else if cfg!(target_feature = "simd128") {
            "SIMD128"
        } else {
            "scalar"
        }
    }
}

/// Runs `$body` compiled for `$kernels`. Where fast and portable arithmetic differ, the portable
/// variant is built only with the `deterministic` feature.
macro_rules! with_kernels {
    ($kernels:expr, $simd:ident => $body:expr) => {
        'done: {
            use $crate::solver::cpu::kernel::{Kernel, Kernels};
            let Kernels { level, is_portable: _is_portable } = $kernels;
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            macro_rules! enter {
                ($token:expr, $is_portable:literal) => {
                    if let Some(token) = $token {
                        let $simd = Kernel::<_, $is_portable>(token);
                        break 'done fearless_simd::Simd::vectorize(token, #[inline(always)] || $body);
                    }
                };
            }
            #[cfg(target_arch = "x86_64")]
            {
                #[cfg(feature = "deterministic")]
                enter!(level.as_avx2().filter(|_| _is_portable), true);
                enter!(level.as_avx512(), false);
                enter!(level.as_avx2(), false);
                let $simd = Kernel::<_, true>(level.as_sse2().expect("x86-64 always has SSE2"));
                let result = $body;
                break 'done result;
            }
            #[cfg(target_arch = "aarch64")]
            {
                #[cfg(feature = "deterministic")]
                enter!(level.as_neon().filter(|_| _is_portable), true);
                enter!(level.as_neon(), false);
                unreachable!("AArch64 always has NEON");
            }
            #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
            break 'done fearless_simd::dispatch!(level, token => {
                let $simd = Kernel::<_, true>(token);
                $body
            });
        }
    };
}
pub(super) use with_kernels;

/// Runs `$body` with portable arithmetic, for work that fusing would not speed up.
macro_rules! with_portable {
    ($level:expr, $simd:ident => $body:expr) => {
        $crate::geometry::simd::with_simd!($level, token => {
            let $simd = $crate::solver::cpu::kernel::Kernel::<_, true>(token);
            $body
        })
    };
}
pub(super) use with_portable;
