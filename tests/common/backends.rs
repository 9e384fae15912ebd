//! Running one test on each back end.

/// Makes a `cpu` and a `gpu` test of each function that takes a `support::Bench`.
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
