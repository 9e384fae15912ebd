//! `vorofluid triangulate`: the constrained Delaunay triangulation of a file of points.

use super::crossings;
use super::format::{counted, format_number};
use super::points::{self, Input};
use super::svg::{self, Drawing, Paint};
use crate::failure::Failure;
use crate::print::print_stdout;
use std::fmt::Write;
use std::path::PathBuf;
use vorofluid::DVec2;
use vorofluid::constrained::{IndexedMesh, triangulate};

/// The readable output lists no more triangles than this.
const LISTED: usize = 20;

#[derive(clap::Args)]
pub struct Options {
    /// A CSV of x,y, or JSON: [[x, y], ...] or {"points": [...], "segments": [[i, j], ...]}
    file: PathBuf,
    #[command(flatten)]
    table: points::Options<2>,
    /// Print every point and triangle as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    picture: svg::Options,
}

#[derive(serde::Serialize)]
struct Answer<'a> {
    points: &'a [DVec2],
    triangles: &'a [[usize; 3]],
}

pub fn run(options: &Options) -> Result<(), Failure> {
    options.picture.check_target(&options.file)?;
    let name = options.file.display().to_string();
    let input = points::read(&options.file, &options.table)?;
    let Input { points, segments } = &input;
    options.picture.check_size(points.len())?;
    crossings::check(&name, segments.len(), |at| segments[at].map(|end| points[end].into()))?;
    let mesh = triangulate(points.iter().copied(), segments.iter().copied())
        .map_err(|error| Failure::bad_input(format!("{name}: {error}")))?;

    options.picture.check_size(mesh.points().len())?;
    let title = options.file.file_name().unwrap_or_default().to_string_lossy();
    options.picture.save(|| draw(&title, &mesh, points.len()))?;
    if options.json {
        let answer = Answer { points: mesh.points(), triangles: mesh.triangles() };
        print_stdout(serde_json::to_string(&answer).map_err(Failure::other)?)
    } else {
        print_stdout(describe(&input, &mesh))
    }
}

fn describe(input: &Input<2>, mesh: &IndexedMesh) -> String {
    let mut text = counted(input.points.len(), "point");
    if !input.segments.is_empty() {
        let crossings = counted(mesh.points().len() - input.points.len(), "crossing");
        _ = write!(text, " and {} with {crossings}", counted(input.segments.len(), "segment"));
    }
    if mesh.triangles().is_empty() {
        return text + "\nno triangles: that takes three points that are not on one line";
    }

    let (mut is_used, mut area) = (vec![false; mesh.points().len()], 0.0);
    for corners in mesh.triangles() {
        corners.iter().for_each(|&corner| is_used[corner] = true);
        let [a, b, c] = corners.map(|corner| mesh.points()[corner]);
        area += 0.5 * (b - a).perp_dot(c - a);
    }
    match is_used.iter().filter(|&&is_used| !is_used).count() {
        0 => {}
        repeats => _ = write!(text, "; {} left out", counted(repeats, "repeated point")),
    }
    let count = mesh.triangles().len();
    _ = write!(text, "\n{} over an area of {}:", counted(count, "triangle"), format_number(area));
    let width = (mesh.points().len() - 1).to_string().len();
    for [a, b, c] in mesh.triangles().iter().take(LISTED) {
        _ = write!(text, "\n  {a:width$} {b:width$} {c:width$}");
    }
    if count > LISTED {
        _ = write!(text, "\n  and {} more, which --json prints", count - LISTED);
    }
    text
}

fn draw(title: &str, mesh: &IndexedMesh, given: usize) -> Drawing {
    let points = mesh.points();
    let boxes = points.iter().map(|&point| (point, point));
    let bounds = boxes.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)));
    let mut drawing = Drawing::new(title, bounds.unwrap_or_default(), true);
    let line = Drawing::hairline(points.len());
    let triangles = mesh.triangles().iter().map(|corners| corners.map(|at| points[at]));
    drawing.layer("triangles", Paint::stroke("#5b84b1", line).filled("#eaf2fb"), triangles);
    let segments = mesh.constrained_edges().iter().map(|ends| ends.map(|at| points[at]));
    drawing.layer("segments", Paint::stroke("#d1452e", 2.0 * line), segments);
    let dot = if points.len() > 200 { 3.0 * line } else { 6.0 };
    drawing.layer("points", Paint::stroke("#1d2b3a", dot), points[..given].chunks(1));
    drawing.layer("crossings", Paint::stroke("#f0a020", dot), points[given..].chunks(1));
    drawing
}
