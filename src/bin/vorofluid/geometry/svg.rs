//! Line drawings as SVG files.

use super::target;
use crate::failure::Failure;
use crate::print::print_stderr;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use vorofluid::{DVec2, files};

/// The longer side of the drawing, and the space around it, in pixels.
const SIZE: f64 = 960.0;
const MARGIN: f64 = 20.0;
/// XML parsers refuse very long attributes, so an element holds no more figures than this.
const FIGURES_PER_ELEMENT: usize = 5_000;
const MAX_VERTICES: usize = 1_000_000;

#[derive(clap::Args)]
#[group(id = "picture")]
pub struct Options {
    /// Also draw the result in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Replace the SVG file if there is one
    #[arg(long, requires = "svg")]
    overwrite: bool,
}

impl Options {
    pub fn check_target(&self, input: &Path) -> Result<(), Failure> {
        target::check(self.svg.as_deref(), "--svg", self.overwrite, input)
    }

    pub fn check_size(&self, vertices: usize) -> Result<(), Failure> {
        if self.svg.is_some() && vertices > MAX_VERTICES {
            return Err(Failure::bad_input(format!(
                "--svg draws at most {MAX_VERTICES} points, and there are {vertices}"
            )));
        }
        Ok(())
    }

    /// Draws and writes the picture, if one was asked for.
    pub fn save(&self, draw: impl FnOnce() -> Drawing) -> Result<(), Failure> {
        if let Some(path) = &self.svg {
            files::write(path, draw().text + "</svg>\n")?;
            print_stderr(format!("wrote {}", path.display()));
        }
        Ok(())
    }
}

/// How a layer is painted. Widths are in pixels.
#[derive(Clone, Copy)]
pub struct Paint {
    fill: &'static str,
    stroke: &'static str,
    width: f64,
}

impl Paint {
    pub fn stroke(stroke: &'static str, width: f64) -> Self {
        Self { fill: "none", stroke, width }
    }

    /// Closes each figure and fills it.
    pub fn filled(self, fill: &'static str) -> Self {
        Self { fill, ..self }
    }
}

/// Coordinates are written in pixels, since viewers work in `f32` and the data may have any scale.
pub struct Drawing {
    text: String,
    /// The point at the top left.
    origin: DVec2,
    scale: DVec2,
}

impl Drawing {
    /// A white page that shows the box between a lowest and a highest corner.
    pub fn new(title: &str, (low, high): (DVec2, DVec2), is_y_up: bool) -> Self {
        let longest = (high - low).max_element();
        let scale = if longest > 0.0 { SIZE / longest } else { 1.0 };
        let [width, height] = ((high - low) * scale + 2.0 * MARGIN).round().to_array();
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
            escape(title)
        );
        let (top, down) = if is_y_up { (high.y, -scale) } else { (low.y, scale) };
        Self { text, origin: low.with_y(top), scale: DVec2::new(scale, down) }
    }

    pub fn pixels(&self, length: f64) -> f64 {
        length * self.scale.x
    }

    /// A line's width that leaves room between `count` evenly spread points.
    pub fn hairline(count: usize) -> f64 {
        (0.06 * SIZE / (count as f64).sqrt()).min(1.0)
    }

    /// Adds a group of figures, each a line through its points. A lone point is a dot.
    pub fn layer(
        &mut self,
        id: &str,
        Paint { fill, stroke, width }: Paint,
        figures: impl IntoIterator<Item = impl AsRef<[DVec2]>>,
    ) {
        let text = &mut self.text;
        _ = writeln!(
            text,
            "<g id=\"{id}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{width:.2}\">"
        );
        let mut figures = figures.into_iter().peekable();
        while figures.peek().is_some() {
            text.push_str("<path d=\"");
            for figure in figures.by_ref().take(FIGURES_PER_ELEMENT) {
                for (rank, &point) in figure.as_ref().iter().enumerate() {
                    let DVec2 { x, y } = (point - self.origin) * self.scale + MARGIN;
                    _ = write!(text, "{}{x:.2} {y:.2}", if rank == 0 { 'M' } else { 'L' });
                }
                if fill != "none" || figure.as_ref().len() == 1 {
                    text.push('Z');
                }
            }
            text.push_str("\"/>\n");
        }
        text.push_str("</g>\n");
    }
}

fn escape(text: &str) -> String {
    // XML has no way at all to write these.
    let is_illegal =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_illegal, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
