//! Pictures of a world: on the CPU into a [`Picture`], or with the `gpu` feature by a `Painter`
//! into a texture. The two look the same.

mod bodies;
mod camera;
mod canvas;
mod details;
mod drawing;
mod fields;
mod figure;
mod islands;
mod legend;
mod look;
#[cfg(feature = "gpu")]
mod painter;
mod pen;
mod picture;
mod shading;
mod view;
mod views;
mod vorticity;

pub use camera::Camera;
#[cfg(feature = "gpu")]
pub use painter::Painter;
pub use picture::Picture;
pub use view::View;
