//! Pictures, in pixels from the top left.

use glam::DVec2;
use std::fmt;

pub struct Svg {
    size: DVec2,
    body: String,
}

impl Svg {
    pub fn new(size: DVec2) -> Self {
        Self { size, body: String::new() }
    }

    /// `kind` is `polygon` or `polyline`, and `style` is its attributes.
    pub fn shape(&mut self, kind: &str, points: impl IntoIterator<Item = DVec2>, style: &str) {
        let points =
            Vec::from_iter(points.into_iter().map(|at| format!("{:.0},{:.0}", at.x, at.y)));
        self.body += &format!("<{kind} points='{}' {style}/>\n", points.join(" "));
    }

    /// Gives `style` to all that `draw` adds.
    pub fn group(&mut self, style: &str, draw: impl FnOnce(&mut Self)) {
        self.body += &format!("<g {style}>\n");
        draw(self);
        self.body += "</g>\n";
    }

    pub fn text(&mut self, DVec2 { x, y }: DVec2, text: &str) {
        self.body += &format!("<text x='{x:.0}' y='{y:.0}'>{text}</text>\n");
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { size: DVec2 { x, y }, body } = self;
        writeln!(
            out,
            "<svg xmlns='http://www.w3.org/2000/svg' width='{x}' height='{y}' viewBox='0 0 {x} {y}' \
             font-family='sans-serif' font-size='14' stroke-linejoin='round'>\n\
             <rect width='{x}' height='{y}' fill='white'/>\n{body}</svg>"
        )
    }
}
