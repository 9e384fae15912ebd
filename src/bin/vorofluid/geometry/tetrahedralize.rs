//! `vorofluid tetrahedralize`: the Delaunay tetrahedra of a file of points.

use super::format::{counted, format_number};
use super::{points, target};
use crate::failure::Failure;
use crate::print::{print_stderr, print_stdout};
use std::fmt::Write;
use std::path::PathBuf;
use vorofluid::delaunay3d::{DVec3, Tetrahedralization};
use vorofluid::export::write_vtk_tetrahedra;

/// The readable output lists no more tetrahedra than this.
const LISTED: usize = 20;

#[derive(clap::Args)]
pub struct Options {
    /// A CSV of x,y,z, or JSON: [[x, y, z], ...]
    file: PathBuf,
    #[command(flatten)]
    table: points::Options<3>,
    /// Print every point and tetrahedron as JSON
    #[arg(long)]
    json: bool,
    /// Also write the mesh for ParaView, as a .vtu or .vtk file
    #[arg(long, value_name = "FILE")]
    vtk: Option<PathBuf>,
    /// Replace the VTK file if there is one
    #[arg(long, requires = "vtk")]
    overwrite: bool,
}

#[derive(serde::Serialize)]
struct Answer {
    points: Vec<DVec3>,
    tetrahedra: Vec<[u32; 4]>,
}

pub fn run(options: &Options) -> Result<(), Failure> {
    target::check(options.vtk.as_deref(), "--vtk", options.overwrite, &options.file)?;
    let answer = mesh_and_save(options)?;
    if options.json {
        print_stdout(serde_json::to_string(&answer).map_err(Failure::other)?)
    } else {
        print_stdout(describe(&answer))
    }
}

fn mesh_and_save(options: &Options) -> Result<Answer, Failure> {
    let name = options.file.display();
    let given = points::read(&options.file, &options.table)?.points;
    let mesh = Tetrahedralization::from_points(given.iter().copied())
        .map_err(|error| Failure::bad_input(format!("{name}: {error}")))?;
    let points = Vec::from_iter(mesh.vertices().flat_map(|vertex| mesh.position(vertex)));
    if !points.iter().map(DVec3::to_array).eq(given) {
        print_stderr(format!("{name} has coordinates under 1e-45, which are taken as 0"));
    }
    if let Some(path) = &options.vtk {
        write_vtk_tetrahedra(path, &mesh)?;
        print_stderr(format!("wrote {}", path.display()));
    }
    let tetrahedra = mesh.tetrahedra().map(|ids| ids.map(|id| id.index() as u32)).collect();
    Ok(Answer { points, tetrahedra })
}

fn describe(Answer { points, tetrahedra }: &Answer) -> String {
    let (mut is_unused, mut volume) = (vec![true; points.len()], 0.0);
    for corners in tetrahedra {
        corners.iter().for_each(|&corner| is_unused[corner as usize] = false);
        let [a, b, c, d] = corners.map(|corner| points[corner as usize]);
        volume += (b - a).cross(c - a).dot(d - a).abs() / 6.0;
    }
    let mut text = counted(points.len(), "point");
    let repeats = is_unused.into_iter().filter(|&is_unused| is_unused).count();
    if repeats > 0 {
        _ = write!(text, "; {} left out", counted(repeats, "repeated point"));
    }
    let count = tetrahedra.len();
    let noun = if count == 1 { "tetrahedron" } else { "tetrahedra" };
    _ = write!(text, "\n{count} {noun} in a volume of {}:", format_number(volume));
    let width = (points.len() - 1).to_string().len();
    for [a, b, c, d] in tetrahedra.iter().take(LISTED) {
        _ = write!(text, "\n  {a:width$} {b:width$} {c:width$} {d:width$}");
    }
    if count > LISTED {
        _ = write!(text, "\n  and {} more, which --json prints", count - LISTED);
    }
    text
}
