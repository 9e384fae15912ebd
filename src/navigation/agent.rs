//! Who is walking: a size, and preferences among the level's areas.

use super::ids::AreaId;
use std::ops::RangeInclusive;

pub(super) const WEIGHTS: RangeInclusive<f64> = 1e-3..=1e6;

/// A disc that walks through a level. The default is a point with no preferences.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Agent {
    pub(super) radius: f64,
    pub(super) weights: Vec<(AreaId, f64)>,
}

impl Agent {
    /// An agent that keeps `radius` metres from every obstacle and from the level's box. It fits
    /// through a gap of exactly twice that.
    pub fn new(radius: f64) -> Self {
        Self { radius, weights: Vec::new() }
    }

    /// In metres.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Makes each metre that the agent's centre travels in `area` cost `weight` instead of 1: less
    /// to prefer the area, more to avoid it, from 10⁻³ to 10⁶. Where areas overlap, the weight
    /// given last applies.
    pub fn weight(mut self, area: AreaId, weight: f64) -> Self {
        self.weights.retain(|&(other, _)| other != area);
        self.weights.push((area, weight));
        self
    }
}
