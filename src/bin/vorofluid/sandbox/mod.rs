//! The window.

use crate::failure::Failure;
use crate::source::BackendOptions;

pub fn run(_scene: &str, _backend: &BackendOptions) -> Result<(), Failure> {
    Err(Failure::other("this build has no window; use `vorofluid run SCENE --out DIR`"))
}
