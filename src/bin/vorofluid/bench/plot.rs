//! Speed-up and validity as SVG line charts.

use super::replay::Trial;
use super::report::Report;
use std::fmt::Write;
use vorofluid::graph::Strategy;

const PANEL: [f64; 2] = [340.0, 260.0];
/// The space left of each panel, and above and below them, in pixels.
const GUTTER: f64 = 64.0;
const LEGEND: f64 = 220.0;
/// One for each of `Strategy::all`, so that a strategy looks the same in every plot.
const COLOURS: [&str; 10] = [
    "#1f63b5", "#6fb1e4", "#d98a1c", "#8a5cc2", "#2b9a66", "#9bbf3b", "#d1403f", "#e08bb5",
    "#1b1b1b", "#8c8c8c",
];

/// One strategy's speed-up and validity at each place along the horizontal axis.
struct Line {
    name: &'static str,
    points: Vec<(f64, [f64; 2])>,
}

pub fn over_time(report: &Report) -> String {
    let line = |&(trial, _): &(&Trial, f64)| {
        let bins = report.over_time(trial).into_iter();
        let points = bins.map(|at| (at.update as f64, [at.speedup, at.validity])).collect();
        Line { name: trial.strategy.name(), points }
    };
    chart(report.scene, "update", &report.rows.iter().map(line).collect::<Vec<_>>())
}

pub fn over_x(report: &Report) -> String {
    let point = |trial: &Trial| {
        Some((trial.strategy.x()?, [report.speedup(trial), trial.mean(|at| at.validity)]))
    };
    let line = |trials: &[Trial]| Line {
        name: trials[0].strategy.name(),
        points: trials.iter().filter_map(point).collect(),
    };
    let strategies = report.sweep.chunk_by(|a, b| a.strategy.name() == b.strategy.name());
    chart(report.scene, "x", &strategies.map(line).collect::<Vec<_>>())
}

/// An axis whose ticks are round numbers.
struct Axis {
    first: f64,
    step: f64,
    steps: u32,
}

impl Axis {
    /// An axis that covers `values` and `anchor`, and is at least `min_span` long.
    fn over(values: impl Iterator<Item = f64>, anchor: f64, min_span: f64) -> Self {
        let (low, high) = values.fold((anchor, anchor), |(low, high), v| (low.min(v), high.max(v)));
        let (low, high) = match anchor > 0.0 {
            true => (low.min(high - min_span), high),
            false => (low, high.max(low + min_span)),
        };
        let power = 10f64.powf(((high - low) / 6.0).log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
        let step = steps.find(|step| high - low <= 6.0 * step).unwrap_or(10.0 * power);
        let first = (low / step + 1e-9).floor() * step;
        Self { first, step, steps: ((high - first) / step - 1e-6).ceil() as u32 }
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.first) / (self.step * f64::from(self.steps))
    }

    /// Each tick's share of the axis, and its label.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10() - 1e-6).ceil().max(0.0) as usize;
        let values = (0..=self.steps).map(|tick| self.first + self.step * f64::from(tick));
        values.map(move |value| (self.share(value), format!("{value:.decimals$}")))
    }
}

fn chart(title: &str, x_label: &str, lines: &[Line]) -> String {
    let (width, height) = (2.0 * (GUTTER + PANEL[0]) + LEGEND, PANEL[1] + 2.0 * GUTTER - 12.0);
    let title = title.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, "");
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='12'>\n\
         <rect width='{width}' height='{height}' fill='white'/>\n\
         <text x='{GUTTER}' y='24' font-size='16'>{title}</text>\n"
    );
    let points = || lines.iter().flat_map(|line| &line.points);
    let x_axis = Axis::over(points().map(|point| point.0), 0.0, 1.0);
    let panels = [("speed-up over a rebuild", 0.0, 1.0), ("validity", 1.0, 0.001)];
    for (panel, (name, anchor, min_span)) in panels.into_iter().enumerate() {
        let y_axis = Axis::over(points().map(|point| point.1[panel]), anchor, min_span);
        let (left, bottom) = (GUTTER + panel as f64 * (GUTTER + PANEL[0]), GUTTER + PANEL[1]);
        let place = |x: f64, y: f64| (left + x * PANEL[0], bottom - y * PANEL[1]);
        text(&mut svg, (left, GUTTER - 12.0), "start", name);
        text(&mut svg, (place(0.5, 0.0).0, bottom + 38.0), "middle", x_label);
        for (share, label) in x_axis.ticks() {
            text(&mut svg, (place(share, 0.0).0, bottom + 18.0), "middle", &label);
        }
        for (share, label) in y_axis.ticks() {
            text(&mut svg, (left - 6.0, place(0.0, share).1 + 4.0), "end", &label);
            stroke(&mut svg, [place(0.0, share), place(1.0, share)], "#e2e2e2");
        }
        for line in lines.iter().rev() {
            let path =
                line.points.iter().map(|&(x, y)| place(x_axis.share(x), y_axis.share(y[panel])));
            stroke(&mut svg, path, colour(line.name));
        }
    }
    for (row, line) in lines.iter().enumerate() {
        let (x, y) = (width - LEGEND + 16.0, GUTTER + 20.0 * row as f64);
        stroke(&mut svg, [(x, y), (x + 16.0, y)], colour(line.name));
        text(&mut svg, (x + 22.0, y + 4.0), "start", line.name);
    }
    svg + "</svg>\n"
}

fn colour(name: &str) -> &'static str {
    let place = Strategy::all().position(|strategy| strategy.name() == name);
    COLOURS[place.unwrap_or(0) % COLOURS.len()]
}

fn text(svg: &mut String, (x, y): (f64, f64), anchor: &str, content: &str) {
    _ = writeln!(svg, "<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{content}</text>");
}

fn stroke(svg: &mut String, path: impl IntoIterator<Item = (f64, f64)>, colour: &str) {
    _ = write!(svg, "<polyline fill='none' stroke='{colour}' stroke-width='1.5' points='");
    path.into_iter().for_each(|(x, y)| _ = write!(svg, "{x:.1},{y:.1} "));
    svg.push_str("'/>\n");
}
