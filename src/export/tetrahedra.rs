//! A tetrahedral mesh as a VTK unstructured grid.

use super::vtk::{array, begin_grid};
use crate::delaunay3d::Tetrahedralization;
use crate::{Error, files};
use std::io::{self, Write};
use std::path::Path;

/// VTK's number for a tetrahedral cell.
const TETRA: u8 = 10;

/// Writes `mesh` for ParaView: in VTK's legacy format if `path` ends in `.vtk`, and otherwise as
/// the XML of a `.vtu` file. The points are in the order of [`Tetrahedralization::vertices`].
pub fn write_vtk_tetrahedra(
    path: impl AsRef<Path>,
    mesh: &Tetrahedralization,
) -> Result<(), Error> {
    // Removals leave gaps among the indices, which the file cannot have.
    let (mut points, mut ranks) = (Vec::new(), Vec::new());
    for vertex in mesh.vertices() {
        ranks.resize(vertex.index() + 1, points.len() as u32);
        points.extend(mesh.position(vertex).map(|point| point.to_array()));
    }
    let cells = Vec::from_iter(mesh.tetrahedra().map(|ids| ids.map(|id| ranks[id.index()])));
    let is_legacy = path.as_ref().extension().is_some_and(|end| end.eq_ignore_ascii_case("vtk"));
    let write = if is_legacy { write_legacy } else { write_xml };
    files::write_with(path.as_ref(), |file| write(file, &points, &cells))
}

fn write_xml(file: &mut impl Write, points: &[[f64; 3]], cells: &[[u32; 4]]) -> io::Result<()> {
    begin_grid(file, points.len(), cells.len())?;
    array(file, "position", "Float64", points.iter().copied())?;
    writeln!(file, "</Points><Cells>")?;
    array(file, "connectivity", "Int32", cells.as_flattened().iter().map(|corner| [corner]))?;
    array(file, "offsets", "Int32", (1..=cells.len()).map(|count| [4 * count]))?;
    array(file, "types", "UInt8", std::iter::repeat_n([TETRA], cells.len()))?;
    writeln!(file, "</Cells></Piece></UnstructuredGrid></VTKFile>")
}

fn write_legacy(file: &mut impl Write, points: &[[f64; 3]], cells: &[[u32; 4]]) -> io::Result<()> {
    writeln!(file, "# vtk DataFile Version 3.0\nvorofluid\nASCII\nDATASET UNSTRUCTURED_GRID")?;
    writeln!(file, "POINTS {} double", points.len())?;
    points.iter().try_for_each(|[x, y, z]| writeln!(file, "{x:?} {y:?} {z:?}"))?;
    writeln!(file, "CELLS {} {}", cells.len(), 5 * cells.len())?;
    cells.iter().try_for_each(|[a, b, c, d]| writeln!(file, "4 {a} {b} {c} {d}"))?;
    writeln!(file, "CELL_TYPES {}", cells.len())?;
    cells.iter().try_for_each(|_| writeln!(file, "{TETRA}"))
}
