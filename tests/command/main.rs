//! `vorofluid run` and `vorofluid scenes`, run as a user runs them.

#[cfg(target_os = "linux")]
mod faults;
mod folders;
mod input;
mod output;
mod running;
mod runs;
mod same_bits;
#[allow(dead_code, reason = "the tests of the other commands use the rest")]
#[path = "../tools/support.rs"]
mod support;
