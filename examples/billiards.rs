//! Writes an animation of hard discs: a cue ball breaks a rack, over their kinetic triangulation.
//! Edges that have just appeared are yellow, and discs that have just collided are ringed in white.
//!
//!     cargo run --release --no-default-features --example billiards [-- FILE.gif]

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use vorofluid::DVec2;
use vorofluid::kinetic::{Event, KineticError, KineticTriangulation, Settings};

/// A nine-foot pool table and its balls, in metres.
const TABLE: DVec2 = DVec2::new(2.54, 1.27);
const RADIUS: f64 = 0.028_575;
const RACK_ROWS: u32 = 9;
const CUE_VELOCITY: DVec2 = DVec2::new(2.5, 0.02);

const SECONDS: u32 = 8;
const FRAMES_PER_SECOND: u16 = 25;
const PIXELS_PER_METRE: f64 = 280.0;
const RAIL_WIDTH: f64 = 0.05;

#[derive(Clone, Copy)]
enum Ink {
    Rail,
    Cloth,
    Edge,
    NewEdge,
    Ball,
    White,
}

/// Red, green and blue for each [`Ink`].
const PALETTE: [[u8; 3]; 6] =
    [[74, 46, 30], [16, 78, 58], [62, 138, 110], [250, 210, 80], [214, 64, 52], [248, 246, 238]];

/// The cue ball, then a rack whose balls all touch. That is a hard case: the points lie on a
/// lattice, and the break causes many collisions at the same instant.
fn set_up() -> Result<KineticTriangulation, KineticError> {
    let place = |row: u32, seat: u32| {
        let (row, seat) = (f64::from(row), f64::from(seat));
        TABLE * DVec2::new(0.65, 0.5) + RADIUS * DVec2::new(row * 3f64.sqrt(), 2.0 * seat - row)
    };
    let rack = (0..RACK_ROWS).flat_map(|row| (0..=row).map(move |seat| place(row, seat)));
    let cue = (TABLE * DVec2::new(0.15, 0.5), CUE_VELOCITY);
    KineticTriangulation::from_points(
        Settings::default().radius(RADIUS).walls(DVec2::ZERO, TABLE),
        std::iter::once(cue).chain(rack.map(|position| (position, DVec2::ZERO))),
    )
}

/// Drawn on in the table's metres, with y up.
struct Canvas {
    width: u16,
    height: u16,
    pixels: Vec<u8>,
}

impl Canvas {
    fn empty_table() -> Self {
        let size = ((TABLE + 2.0 * RAIL_WIDTH) * PIXELS_PER_METRE).round();
        let pixels = vec![Ink::Rail as u8; size.element_product() as usize];
        let mut canvas = Self { width: size.x as u16, height: size.y as u16, pixels };
        canvas.fill(DVec2::ZERO, TABLE, Ink::Cloth, |_| true);
        canvas
    }

    /// Paints the pixels between two corners whose centres `covers` accepts.
    fn fill(&mut self, low: DVec2, high: DVec2, ink: Ink, covers: impl Fn(DVec2) -> bool) {
        let (width, height) = (usize::from(self.width), usize::from(self.height));
        let [low, high] = [low, high].map(|end| ((end + RAIL_WIDTH) * PIXELS_PER_METRE).round());
        for y in low.y as usize..height.min(high.y as usize) {
            for x in low.x as usize..width.min(high.x as usize) {
                if covers((DVec2::new(x as f64, y as f64) + 0.5) / PIXELS_PER_METRE - RAIL_WIDTH) {
                    self.pixels[(height - 1 - y) * width + x] = ink as u8;
                }
            }
        }
    }

    fn disc(&mut self, centre: DVec2, radius: f64, ink: Ink) {
        self.fill(centre - radius, centre + radius, ink, |pixel| pixel.distance(centre) <= radius);
    }

    fn line(&mut self, from: DVec2, to: DVec2, ink: Ink) {
        let steps = ((to - from).abs().max_element() * PIXELS_PER_METRE).ceil().max(1.0);
        let half_pixel = 0.5 / PIXELS_PER_METRE;
        for point in (0..=steps as u32).map(|step| from.lerp(to, f64::from(step) / steps)) {
            self.fill(point - half_pixel, point + half_pixel, ink, |_| true);
        }
    }
}

fn draw(table: &KineticTriangulation) -> Result<Canvas, KineticError> {
    let (mut new_edges, mut struck) = (Vec::new(), Vec::new());
    for event in table.events() {
        match *event {
            Event::Flip { added: edge, .. } | Event::EdgeAdded { edge, .. } => new_edges.push(edge),
            Event::Collision(hit) => struck.extend(hit.other().into_iter().chain([hit.point()])),
            _ => {}
        }
    }
    let mut canvas = Canvas::empty_table();
    for edge in table.edges() {
        let ink = if new_edges.contains(&edge) { Ink::NewEdge } else { Ink::Edge };
        canvas.line(table.position(edge[0])?, table.position(edge[1])?, ink);
    }
    for ball in table.points() {
        let ink = if ball.index() == 0 { Ink::White } else { Ink::Ball };
        let centre = table.position(ball)?;
        canvas.disc(centre, RADIUS, if struck.contains(&ball) { Ink::White } else { ink });
        canvas.disc(centre, 0.75 * RADIUS, ink);
    }
    Ok(canvas)
}

/// In joules for each kilogram of a ball.
fn energy(table: &KineticTriangulation) -> Result<f64, KineticError> {
    table.points().map(|ball| Ok(0.5 * table.velocity(ball)?.length_squared())).sum()
}

fn animate() -> Result<Vec<u8>, Box<dyn Error>> {
    let mut table = set_up()?;
    let (first_energy, mut collisions) = (energy(&table)?, 0);
    let Canvas { width, height, .. } = Canvas::empty_table();
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, PALETTE.as_flattened())?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    for frame in 0..=SECONDS * u32::from(FRAMES_PER_SECOND) {
        let events = table.advance_to(f64::from(frame) / f64::from(FRAMES_PER_SECOND))?;
        collisions += events.iter().filter(|event| matches!(event, Event::Collision(_))).count();
        table.validate()?;
        let picture = gif::Frame::from_indexed_pixels(width, height, draw(&table)?.pixels, None);
        encoder.write_frame(&gif::Frame { delay: 100 / FRAMES_PER_SECOND, ..picture })?;
    }
    let drift = energy(&table)? / first_energy - 1.0;
    println!(
        "{} balls, {collisions} collisions, energy changed by a share of {drift:.1e}",
        table.len()
    );
    Ok(encoder.into_inner()?)
}

fn save(bytes: &[u8], path: &Path) -> Result<(), Box<dyn Error>> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let cannot_make = |error| format!("cannot make {}: {error}", folder.display());
    std::fs::create_dir_all(folder).map_err(cannot_make)?;
    Ok(vorofluid::files::write(path, bytes)?)
}

fn main() -> ExitCode {
    let path = match &std::env::args_os().skip(1).map(PathBuf::from).collect::<Vec<_>>()[..] {
        [] => PathBuf::from("out/billiards.gif"),
        [path] if path.extension().is_some_and(|kind| kind == "gif") => path.clone(),
        _ => {
            eprintln!("error: the only argument is the file to write, ending in .gif");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = animate().and_then(|gif| save(&gif, &path)) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    println!("wrote {}", path.display());
    ExitCode::SUCCESS
}
