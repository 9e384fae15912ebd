//! Pictures of a world: on the CPU into a [`Picture`], or with the `gpu` feature by a `Painter`
//! into a texture. The two look the same.

mod camera;
mod canvas;
mod figure;
mod figures;
mod islands;
mod legend;
mod liquid;
mod look;
#[cfg(feature = "gpu")]
mod painter;
mod picture;
mod view;
mod vorticity;

pub use camera::Camera;
#[cfg(feature = "gpu")]
pub use painter::Painter;
pub use picture::Picture;
pub use view::View;
