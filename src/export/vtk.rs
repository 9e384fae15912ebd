//! Particles as a VTK unstructured grid.

use crate::{Error, World, files};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

/// Writes the particles as a `.vtu` file for ParaView, with `id`, `velocity`, `pressure` and
/// `material`, which is the material's place in [`World::materials`].
pub fn write_vtk(path: impl AsRef<Path>, world: &World) -> Result<(), Error> {
    let count = world.len();
    let in_space = |vector: &glam::Vec2| [vector.x, vector.y, 0.0];
    files::write_with(path.as_ref(), |file| {
        begin_grid(file, count, count)?;
        array(file, "position", "Float32", world.positions().iter().map(in_space))?;
        writeln!(file, "</Points><Cells>")?;
        array(file, "connectivity", "Int32", (0..count).map(|index| [index]))?;
        array(file, "offsets", "Int32", (1..=count).map(|end| [end]))?;
        array(file, "types", "UInt8", std::iter::repeat_n([VERTEX], count))?;
        writeln!(file, r#"</Cells><PointData Scalars="pressure" Vectors="velocity">"#)?;
        array(file, "id", "UInt64", world.ids().iter().map(|id| [id.number()]))?;
        array(file, "velocity", "Float32", world.velocities().iter().map(in_space))?;
        array(file, "pressure", "Float32", world.pressures().iter().map(|&pressure| [pressure]))?;
        array(file, "material", "Int32", world.particle_materials().iter().map(|id| [id.index()]))?;
        writeln!(file, "</PointData></Piece></UnstructuredGrid></VTKFile>")
    })
}

/// VTK's number for a cell of one point.
const VERTEX: u8 = 1;

/// Writes everything before the array of positions.
pub(super) fn begin_grid(file: &mut impl Write, points: usize, cells: usize) -> io::Result<()> {
    writeln!(file, r#"<?xml version="1.0"?>"#)?;
    writeln!(file, r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">"#)?;
    writeln!(
        file,
        r#"<UnstructuredGrid><Piece NumberOfPoints="{points}" NumberOfCells="{cells}"><Points>"#
    )
}

pub(super) fn array<const N: usize>(
    file: &mut impl Write,
    name: &str,
    kind: &str,
    rows: impl Iterator<Item = [impl Display; N]>,
) -> io::Result<()> {
    writeln!(
        file,
        r#"<DataArray Name="{name}" type="{kind}" NumberOfComponents="{N}" format="ascii">"#
    )?;
    for row in rows {
        row.iter().try_for_each(|value| write!(file, " {value}"))?;
        writeln!(file)?;
    }
    writeln!(file, "</DataArray>")
}
