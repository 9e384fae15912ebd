//! The results as a table and as JSON.

use super::replay::{Sample, Trial};
use serde_json::{Value, json};
use std::fmt::Write;
use vorofluid::graph::{Retriangulation, Strategy};

/// A series over time has at most this many points.
const BINS: usize = 48;

pub struct Report<'a> {
    pub scene: &'a str,
    /// The strategies asked for, and the most points that each updates in 40 ms.
    pub rows: Vec<(&'a Trial, f64)>,
    pub is_capacity_measured: bool,
    /// The strategies that have an x, each at several values.
    pub sweep: &'a [Trial],
    pub rebuild: &'a Trial,
}

/// The means over some consecutive updates.
pub struct Bin {
    /// The number of the last of them, from 1.
    pub update: usize,
    pub speedup: f64,
    pub validity: f64,
}

impl Report<'_> {
    pub fn speedup(&self, trial: &Trial) -> f64 {
        self.rebuild.seconds() / trial.seconds()
    }

    pub fn over_time(&self, trial: &Trial) -> Vec<Bin> {
        let width = trial.samples.len().div_ceil(BINS);
        let seconds = |bin: &[Sample]| bin.iter().map(|sample| sample.seconds).sum::<f64>();
        let bins = trial.samples.chunks(width).zip(self.rebuild.samples.chunks(width));
        let means = |(index, (bin, rebuilds)): (usize, (&[Sample], _))| Bin {
            update: index * width + bin.len(),
            speedup: seconds(rebuilds) / seconds(bin),
            validity: bin.iter().map(|sample| sample.validity).sum::<f64>() / bin.len() as f64,
        };
        bins.enumerate().map(means).collect()
    }

    fn points(&self) -> usize {
        self.rebuild.samples.iter().map(|sample| sample.points).max().unwrap_or(0)
    }

    pub fn table(&self) -> String {
        let (scene, points, updates) = (self.scene, self.points(), self.rebuild.samples.len());
        let mut text = format!(
            "{scene}: {points} points, {updates} updates\n\n{:<36}{:>9}{:>10}{:>10}{:>8}{:>10}{:>17}\n",
            "strategy", "ns/point", "speed-up", "validity", "least", "rebuilds", "points in 40 ms"
        );
        let mark = if self.is_capacity_measured { "" } else { "~" };
        let rows =
            self.rows.iter().map(|&(trial, most)| (trial, format!("{mark}{:.0}", round(most))));
        for (trial, capacity) in rows.chain(self.sweep.iter().map(|trial| (trial, String::new()))) {
            let row = format!(
                "{:<36}{:>9.1}{:>9.1}×{:>10.4}{:>8.4}{:>10}{capacity:>17}",
                label(trial.strategy),
                trial.ns_per_point(),
                self.speedup(trial),
                trial.mean(|sample| sample.validity),
                trial.least_validity(),
                rebuilds(trial),
            );
            _ = writeln!(text, "{}", row.trim_end());
        }
        text.push_str("\n* is the default. Speed-up is over a full rebuild.");
        if !self.is_capacity_measured {
            text.push_str(" ~ is an estimate, which --capacity measures.");
        }
        text
    }

    pub fn json(&self) -> Value {
        let row = |&(trial, capacity): &(&Trial, f64)| {
            let mut row = self.summary(trial);
            let bins = self.over_time(trial).into_iter().map(|bin| {
                json!({"update": bin.update, "speedup": bin.speedup, "validity": bin.validity})
            });
            row["default"] = json!(trial.strategy.name() == Strategy::default().name());
            row["points_in_40_ms"] = json!(round(capacity) as u64);
            row["over_time"] = bins.collect();
            row
        };
        json!({
            "scene": self.scene,
            "points": self.points(),
            "updates": self.rebuild.samples.len(),
            "capacity_measured": self.is_capacity_measured,
            "strategies": self.rows.iter().map(row).collect::<Value>(),
            "over_x": self.sweep.iter().map(|trial| self.summary(trial)).collect::<Value>(),
        })
    }

    fn summary(&self, trial: &Trial) -> Value {
        json!({
            "name": trial.strategy.name(),
            "exact": trial.strategy.is_exact(),
            "x": trial.strategy.x(),
            "ns_per_point": trial.ns_per_point(),
            "speedup": self.speedup(trial),
            "validity_mean": trial.mean(|sample| sample.validity),
            "validity_min": trial.least_validity(),
            "rebuilds": rebuilds(trial),
            "flips_per_update": trial.mean(|sample| sample.report.flips as f64),
            "alarms_per_update": trial.mean(|sample| sample.report.alarms as f64),
        })
    }
}

fn rebuilds(trial: &Trial) -> usize {
    trial.samples.iter().filter(|sample| sample.report.rebuilt).count()
}

/// To two significant digits, which is all that a timing supports.
fn round(count: f64) -> f64 {
    let unit = 10f64.powf((count.max(10.0).log10() - 1.0).floor());
    (count / unit).round() * unit
}

fn label(strategy: Strategy) -> String {
    let mut label = strategy.name().to_owned();
    if let Some(x) = strategy.x() {
        _ = write!(label, " {x}");
    }
    if strategy.retriangulation() == Some(Retriangulation::Cold) {
        label.push_str(" cold");
    }
    if strategy == Strategy::default() {
        label.push_str(" *");
    }
    label
}
