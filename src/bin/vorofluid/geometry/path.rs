//! `vorofluid path`: the shortest path through a scene or a grid map.

use super::format::{counted, format_number};
use super::level::LoadedLevel;
use super::svg::{self, Drawing, Paint};
use crate::failure::Failure;
use crate::print::print_stdout;
use serde_json::json;
use vorofluid::DVec2;
use vorofluid::constrained::MAX_COORDINATE;
use vorofluid::navigation::{Agent, Level, LevelError, Path};

#[derive(clap::Args)]
pub struct Options {
    /// A scene file, a snapshot, a built-in name or a Moving AI .map
    level: String,
    /// Where the path starts
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = point)]
    from: DVec2,
    /// Where the path ends
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = point)]
    to: DVec2,
    /// How far the path keeps from walls and obstacles
    #[arg(long, value_name = "R", default_value = "0", allow_negative_numbers = true, value_parser = radius)]
    radius: f64,
    /// Go round a scene's free bodies too
    #[arg(long)]
    bodies: bool,
    /// Print the length and the points as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    picture: svg::Options,
}

fn coordinate(text: &str) -> Option<f64> {
    text.trim().replace('−', "-").parse().ok().filter(|number: &f64| number.abs() <= MAX_COORDINATE)
}

fn point(text: &str) -> Result<DVec2, String> {
    let pair = text.trim().trim_matches(['(', ')', '[', ']']).split_once(',');
    let point = pair.and_then(|(x, y)| Some(DVec2::new(coordinate(x)?, coordinate(y)?)));
    point.ok_or(format!("it must be two numbers within ±{MAX_COORDINATE:e}, such as 1.5,-2"))
}

fn radius(text: &str) -> Result<f64, String> {
    let radius = coordinate(text).filter(|&radius| radius >= 0.0);
    radius.ok_or(format!("it must be a number from 0 to {MAX_COORDINATE:e}, such as 0.25"))
}

pub fn run(options: &Options) -> Result<(), Failure> {
    let file = std::path::Path::new(&options.level);
    options.picture.check_target(file)?;
    let mut loaded = LoadedLevel::open(&options.level, options.bodies)?;
    options.picture.check_size(loaded.level().mesh().vertices().count())?;
    let agent = Agent::new(options.radius);
    let path = loaded.path_for(&agent, options.from, options.to).map_err(Failure::bad_input)?;

    let title = file.file_name().unwrap_or_default().to_string_lossy();
    options.picture.save(|| draw(&title, &loaded, options, path.as_ref()))?;
    match path {
        _ if options.json => print_stdout(json!({
            "length": path.as_ref().map(Path::length),
            "points": path.as_ref().map_or(&[][..], Path::points),
        })),
        Some(path) => print_stdout(describe(&path)),
        None => print_stdout(format!(
            "no path: {}",
            why_no_path(loaded.level(), options).map_err(Failure::other)?
        )),
    }
}

fn describe(path: &Path) -> String {
    // Coordinates get the decimals that seven digits of the path's length need, however far from
    // the origin it is. Adding zero turns −0 into 0.
    let decimals = (6.0 - path.length().log10().floor()).clamp(0.0, 17.0) as usize;
    let coordinate = |number: f64| {
        format!("{number:.decimals$}").parse().map_or(number, |rounded: f64| rounded + 0.0)
    };
    let row = |point: &DVec2| format!("\n  {}, {}", coordinate(point.x), coordinate(point.y));
    let rows: String = path.points().iter().map(row).collect();
    let count = counted(path.points().len(), "point");
    format!("length {} through {count}:{rows}", format_number(path.length()))
}

fn why_no_path(level: &Level, options: &Options) -> Result<String, LevelError> {
    let ((low, high), radius) = (level.bounds(), format_number(options.radius));
    for (name, end) in [("start", options.from), ("goal", options.to)] {
        if end.clamp(low, high) != end {
            return Ok(format!("the {name} is outside the level, which is from {low} to {high}"));
        } else if !level.is_free(end)? {
            return Ok(format!("the {name} is inside an obstacle"));
        } else if level.path_for(&Agent::new(options.radius), end, end)?.is_none() {
            return Ok(format!("the {name} is within {radius} of a wall or an obstacle"));
        }
    }
    Ok(if options.radius > 0.0 && level.path(options.from, options.to)?.is_some() {
        format!("every way is too narrow for a radius of {radius}")
    } else {
        "the goal is walled off from the start".to_owned()
    })
}

fn draw(title: &str, loaded: &LoadedLevel, options: &Options, path: Option<&Path>) -> Drawing {
    const SOLID: &str = "#3d4654";
    let (level, Options { from, to, radius, .. }) = (loaded.level(), options);
    let (low, high) = level.bounds();
    let view = (low.min(*from).min(*to), high.max(*from).max(*to));
    // A map's rows count downwards.
    let mut drawing = Drawing::new(title, view, !matches!(loaded, LoadedLevel::Map(_)));
    let line = Drawing::hairline(level.mesh().vertices().count());

    // Solids are what the free triangles leave uncovered, whatever their holes and overlaps.
    let corners = [low, low.with_x(high.x), high, low.with_y(high.y)];
    drawing.layer("solids", Paint::stroke("none", 0.0).filled("#98a2b3"), [corners]);
    let free = Paint::stroke("#d5dde8", line).filled("#fbfcfe");
    drawing.layer("triangles", free, level.free_triangles());
    // Edges on the level's bounds are drawn as walls, except in a world with no walls, where the
    // bounds are only the end of the mesh.
    let is_shown = |&[a, b]: &[DVec2; 2]| {
        let middle = a.midpoint(b);
        let is_inside = middle.cmpgt(low).all() && middle.cmplt(high).all();
        is_inside || (loaded.has_walls() && middle.clamp(low, high) == middle)
    };
    let walls = level.mesh().constrained_edges().map(|edge| edge.ends()).filter(is_shown);
    drawing.layer("walls", Paint::stroke(SOLID, 2.0 * line), walls);

    let clearance = drawing.pixels(2.0 * radius);
    drawing.layer("clearance", Paint::stroke("#f8d3c5", clearance), path.map(Path::points));
    drawing.layer("path", Paint::stroke("#d1452e", 2.5), path.map(Path::points));
    drawing.layer("start", Paint::stroke("#1f9d55", 11.0), [[*from]]);
    drawing.layer("goal", Paint::stroke("#2563eb", 11.0), [[*to]]);
    drawing
}
