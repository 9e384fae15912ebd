//! Files out: CSV, VTK, PNG and GIF. Each appears under its name only when it is whole.

mod animation;
mod table;
#[cfg(feature = "delaunay3d")]
mod tetrahedra;
mod vtk;

pub use animation::Animation;
pub use table::write_csv;
#[cfg(feature = "delaunay3d")]
pub use tetrahedra::write_vtk_tetrahedra;
pub use vtk::write_vtk;

use crate::render::Picture;
use crate::{Error, files};
use std::path::Path;

/// Writes `picture` as a PNG file.
pub fn write_png(path: impl AsRef<Path>, picture: &Picture) -> Result<(), Error> {
    files::write_with(path.as_ref(), |file| encode_png(file, picture))
}

/// Writes `picture` as a PNG to `output`, such as a `Vec<u8>` where there are no files.
pub fn encode_png(output: impl std::io::Write, picture: &Picture) -> std::io::Result<()> {
    let [width, height] = picture.size();
    let mut encoder = png::Encoder::new(output, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(picture.pixels().as_flattened())?;
    Ok(writer.finish()?)
}
