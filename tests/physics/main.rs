//! The physics against theory and experiment, on each back end at default settings. Run with
//! `--nocapture` to see the figures.

/// Makes a `cpu` and a `gpu` test of each function that takes a [`support::Bench`].
macro_rules! on_each_backend {
    ($($name:ident),* $(,)?) => {
        mod cpu {
            $(#[test] fn $name() { super::$name($crate::support::Bench::Cpu) })*
        }
        #[cfg(feature = "gpu")]
        mod gpu {
            $(#[test] fn $name() { super::$name($crate::support::Bench::Gpu) })*
        }
    };
}

mod abuse;
mod bodies;
mod materials;
mod obstacles;
mod repeatability;
mod support;
mod water;
