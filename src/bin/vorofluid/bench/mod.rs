//! `vorofluid bench`.

use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_: &Options) -> Result<(), Failure> {
    Err(Failure::other("this build has no benchmarks"))
}
