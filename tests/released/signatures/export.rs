//! `vorofluid::export`, as released.

use std::path::Path;
use vorofluid::export::*;
use vorofluid::{Error, World};

functions! {
    Animation::create(
        path: impl AsRef<Path>, size: [u32; 2]
    ) -> Result<Animation, Error>;
    Animation::resume(
        path: impl AsRef<Path>, size: [u32; 2], seconds: f64
    ) -> Result<Animation, Error>;
    Animation::add(
        this: &mut Animation, picture: &vorofluid::render::Picture, seconds: f64
    ) -> Result<(), Error>;
    Animation::checkpoint(this: &mut Animation) -> Result<(), Error>;
    Animation::finish(this: Animation) -> Result<(), Error>;
    write_csv(
        path: impl AsRef<Path>, world: &World
    ) -> Result<(), Error>;
    write_png(
        path: impl AsRef<Path>, picture: &vorofluid::render::Picture
    ) -> Result<(), Error>;
    write_vtk(
        path: impl AsRef<Path>, world: &World
    ) -> Result<(), Error>;
}
