//! The settings of graph upkeep.

use serde::{Deserialize, Serialize};

/// How a classifier's sub-graph is triangulated again. Both ways give its Delaunay triangulation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Retriangulation {
    /// Starts from the old triangles, flips them and relocates tangled points. Only the patches
    /// that this cannot mend are triangulated from scratch and merged.
    #[default]
    Warm,
    /// Triangulates every patch from scratch and merges it, as in Fielding's thesis.
    Cold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    PointDistance,
    Unrefined,
    Random,
    InflationAware,
    Circumcircle,
    Circumcentre,
    Tolerance,
    Flips,
    Hybrid,
    Rebuild,
}

/// How a [`MovingTriangulation`](super::MovingTriangulation) or a [`World`](crate::World) keeps
/// up with its points.
///
/// Six strategies are Fielding's *classifiers*, which pick the points whose edges are checked and
/// repaired, along with some padding. The other four have no settings. A setting's getter gives
/// `None`, and its setter an error, for a strategy that lacks it.
///
/// ```
/// use vorofluid::graph::Strategy;
///
/// let strategy = Strategy::named("inflation-aware")?.with_x(0.8)?.with_key_frames(100)?;
/// assert_eq!(strategy.x(), Some(0.8));
/// assert_eq!(Strategy::HYBRID.x(), None);
/// # Ok::<(), vorofluid::graph::StrategyError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Saved", into = "Saved")]
pub struct Strategy {
    pub(super) method: Method,
    pub(super) x: f64,
    pub(super) padding: u32,
    pub(super) key_frames: u32,
    pub(super) retriangulation: Retriangulation,
}

/// Why a [`Strategy`] could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum StrategyError {
    /// No strategy has this name.
    #[error("\"{0}\" is not a strategy; there are {names}", names = all_names())]
    UnknownName(String),
    /// This x is not from 0 to 1.
    #[error("x must be from 0 to 1, not {0}")]
    BadX(f64),
    /// The strategy does not have this setting.
    #[error("the strategy \"{strategy}\" has no {setting}")]
    #[non_exhaustive]
    NoSuchSetting {
        /// The strategy's name.
        strategy: &'static str,
        /// The setting, by the name that scene files give it.
        setting: &'static str,
    },
}

fn all_names() -> String {
    Strategy::all().map(|strategy| strategy.name()).collect::<Vec<_>>().join(", ")
}

impl Default for Strategy {
    /// [`POINT_DISTANCE`](Self::POINT_DISTANCE).
    fn default() -> Self {
        Self::POINT_DISTANCE
    }
}

impl Strategy {
    /// Suspects an edge once its length leaves `[x, 2 − x]` times its length when last looked at,
    /// and classifies only the points that an exact test then finds wrong. x is 0.9.
    pub const POINT_DISTANCE: Self = Self::of(Method::PointDistance, 0.9);
    /// Classifies both ends of every such edge, with no test. x is 0.9.
    pub const POINT_DISTANCE_UNREFINED: Self = Self::of(Method::Unrefined, 0.9);
    /// Classifies each point with probability x, which is 0.02.
    pub const RANDOM: Self = Self::of(Method::Random, 0.02);
    /// Like unrefined point distance, but measures each edge against the size of its triangle, so
    /// that swelling and shrinking raise no alarms. x is 0.9.
    pub const INFLATION_AWARE: Self = Self::of(Method::InflationAware, 0.9);
    /// Classifies the ends of every edge that fails the empty-circle test. Exact.
    pub const CIRCUMCIRCLE: Self = Self::of(Method::Circumcircle, 0.0);
    /// Classifies the ends of every edge whose two Voronoi corners have crossed. Exact but for
    /// rounding.
    pub const CIRCUMCENTRE: Self = Self::of(Method::Circumcentre, 0.0);
    /// De Castro's filter: looks only at the points that have left a disc in which they could do
    /// no harm. Exact, and made for motion that dies down.
    pub const TOLERANCE: Self = Self::of(Method::Tolerance, 0.0);
    /// Scans every certificate, flips the edges that fail and relocates tangled points, however
    /// much has moved. Exact.
    pub const FLIPS: Self = Self::of(Method::Flips, 0.0);
    /// [`FLIPS`](Self::FLIPS), but rebuilds when that is less work, as the classifiers and the
    /// tolerance filter also do. Exact.
    pub const HYBRID: Self = Self::of(Method::Hybrid, 0.0);
    /// Triangulates all the points afresh at every update. Exact.
    pub const REBUILD: Self = Self::of(Method::Rebuild, 0.0);

    const fn of(method: Method, x: f64) -> Self {
        Self { method, x, padding: 1, key_frames: 0, retriangulation: Retriangulation::Warm }
    }

    /// Every strategy with its usual settings, the default first.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        [
            Self::POINT_DISTANCE,
            Self::POINT_DISTANCE_UNREFINED,
            Self::RANDOM,
            Self::INFLATION_AWARE,
            Self::CIRCUMCIRCLE,
            Self::CIRCUMCENTRE,
            Self::TOLERANCE,
            Self::FLIPS,
            Self::HYBRID,
            Self::REBUILD,
        ]
        .into_iter()
    }

    /// The strategy of this [`name`](Self::name), in any letter case, with its usual settings.
    pub fn named(name: &str) -> Result<Self, StrategyError> {
        let plain = name.replace('_', "-");
        Self::all()
            .find(|strategy| strategy.name().eq_ignore_ascii_case(&plain))
            .ok_or_else(|| StrategyError::UnknownName(name.to_owned()))
    }

    /// Its name in scene files, reports and on the command line.
    pub fn name(&self) -> &'static str {
        match self.method {
            Method::PointDistance => "point-distance",
            Method::Unrefined => "point-distance-unrefined",
            Method::Random => "random",
            Method::InflationAware => "inflation-aware",
            Method::Circumcircle => "circumcircle",
            Method::Circumcentre => "circumcentre",
            Method::Tolerance => "tolerance",
            Method::Flips => "flips",
            Method::Hybrid => "hybrid",
            Method::Rebuild => "rebuild",
        }
    }

    /// Whether the mesh is exactly Delaunay after every update. It is always a triangulation.
    pub fn is_exact(&self) -> bool {
        self.method == Method::Circumcircle || !self.is_classifier()
    }

    pub(super) fn is_classifier(&self) -> bool {
        use Method::{Flips, Hybrid, Rebuild, Tolerance};
        !matches!(self.method, Tolerance | Flips | Hybrid | Rebuild)
    }

    /// The classifier's sensitivity, from 0 to 1: higher is more exact and slower.
    pub fn x(&self) -> Option<f64> {
        use Method::{InflationAware, PointDistance, Random, Unrefined};
        matches!(self.method, PointDistance | Unrefined | Random | InflationAware).then_some(self.x)
    }

    /// Sets [`x`](Self::x).
    pub fn with_x(self, x: f64) -> Result<Self, StrategyError> {
        self.require(self.x(), "x")?;
        if (0.0..=1.0).contains(&x) { Ok(Self { x, ..self }) } else { Err(StrategyError::BadX(x)) }
    }

    /// The layers of neighbours checked along with each classified point, usually 1.
    pub fn padding(&self) -> Option<u32> {
        self.is_classifier().then_some(self.padding)
    }

    /// Sets [`padding`](Self::padding).
    pub fn with_padding(self, layers: u32) -> Result<Self, StrategyError> {
        self.require(self.padding(), "padding").map(|()| Self { padding: layers, ..self })
    }

    /// A classifier rebuilds the whole mesh at one update in this many. Usually 0, for never.
    pub fn key_frames(&self) -> Option<u32> {
        self.is_classifier().then_some(self.key_frames)
    }

    /// Sets [`key_frames`](Self::key_frames).
    pub fn with_key_frames(self, interval: u32) -> Result<Self, StrategyError> {
        self.require(self.key_frames(), "key_frames")?;
        Ok(Self { key_frames: interval, ..self })
    }

    /// How a classifier's sub-graph is triangulated again, usually warm.
    pub fn retriangulation(&self) -> Option<Retriangulation> {
        self.is_classifier().then_some(self.retriangulation)
    }

    /// Sets [`retriangulation`](Self::retriangulation).
    pub fn with_retriangulation(self, way: Retriangulation) -> Result<Self, StrategyError> {
        self.require(self.retriangulation(), "retriangulation")?;
        Ok(Self { retriangulation: way, ..self })
    }

    fn require<T>(&self, value: Option<T>, setting: &'static str) -> Result<(), StrategyError> {
        value.map(drop).ok_or(StrategyError::NoSuchSetting { strategy: self.name(), setting })
    }
}

/// The serialised form, which goes back through the setters' checks.
#[derive(Serialize, Deserialize)]
struct Saved {
    name: String,
    x: Option<f64>,
    padding: Option<u32>,
    key_frames: Option<u32>,
    retriangulation: Option<Retriangulation>,
}

impl From<Strategy> for Saved {
    fn from(strategy: Strategy) -> Self {
        Self {
            name: strategy.name().to_owned(),
            x: strategy.x(),
            padding: strategy.padding(),
            key_frames: strategy.key_frames(),
            retriangulation: strategy.retriangulation(),
        }
    }
}

impl TryFrom<Saved> for Strategy {
    type Error = StrategyError;

    fn try_from(saved: Saved) -> Result<Self, StrategyError> {
        let strategy = Self::named(&saved.name)?;
        let strategy = saved.x.into_iter().try_fold(strategy, Self::with_x)?;
        let strategy = saved.padding.into_iter().try_fold(strategy, Self::with_padding)?;
        let strategy = saved.key_frames.into_iter().try_fold(strategy, Self::with_key_frames)?;
        saved.retriangulation.into_iter().try_fold(strategy, Self::with_retriangulation)
    }
}
