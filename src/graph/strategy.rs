//! The settings of graph upkeep.

use super::classifier::Classifier;
use super::point_distance::PointDistance;
use serde::{Deserialize, Serialize};

/// How a sub-graph is triangulated again. Both ways give its Delaunay triangulation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Retriangulation {
    /// Starts from the old triangles and flips them. Only the patches that hold an inverted
    /// triangle are triangulated from scratch and merged.
    #[default]
    Warm,
    /// Triangulates every patch from scratch and merges it, as in Fielding's thesis.
    Cold,
}

/// How a [`MovingTriangulation`](super::MovingTriangulation) keeps up with its points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strategy {
    x: f64,
    pub(super) refine: bool,
    pub(super) padding: u32,
    pub(super) retriangulation: Retriangulation,
}

/// A [`Strategy`] setting is out of range.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the classifier's x must be from 0 to 1, not {0}")]
pub struct StrategyError(f64);

impl Default for Strategy {
    /// Point distance with x = 0.9, refined, with one layer of padding.
    fn default() -> Self {
        Self { x: 0.9, refine: true, padding: 1, retriangulation: Retriangulation::default() }
    }
}

impl Strategy {
    /// Classifies both ends of an edge once its length leaves `[x, 2 − x]` times its length when
    /// last triangulated. `x` is from 0 to 1, usually 0.9: higher is more exact and slower.
    pub fn point_distance(x: f64) -> Result<Self, StrategyError> {
        if (0.0..=1.0).contains(&x) {
            Ok(Self { x, ..Self::default() })
        } else {
            Err(StrategyError(x))
        }
    }

    /// Whether to test each classified point's star exactly and drop the false alarms. On by
    /// default.
    #[must_use]
    pub fn refine(self, refine: bool) -> Self {
        Self { refine, ..self }
    }

    /// The layers of neighbours redone along with each classified point. The default is 1.
    #[must_use]
    pub fn padding(self, layers: u32) -> Self {
        Self { padding: layers, ..self }
    }

    /// How the sub-graph is triangulated again.
    #[must_use]
    pub fn retriangulation(self, retriangulation: Retriangulation) -> Self {
        Self { retriangulation, ..self }
    }

    /// The classifier's name, as reports give it.
    pub fn name(&self) -> &'static str {
        if self.refine { "point-distance" } else { "point-distance-unrefined" }
    }

    pub(super) fn classifier(&self) -> Box<dyn Classifier> {
        Box::new(PointDistance::new(self.x))
    }
}
