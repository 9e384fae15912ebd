//! `vorofluid::graph`, as released.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Display;
use vorofluid::DVec2;
use vorofluid::graph::*;

functions! {
    MovingTriangulation::new(
        points: impl IntoIterator<Item = impl Into<DVec2>>, strategy: Strategy
    ) -> Result<MovingTriangulation, vorofluid::delaunay::TriangulationError>;
    MovingTriangulation::triangulation(
        this: &MovingTriangulation
    ) -> &vorofluid::delaunay::Triangulation;
    MovingTriangulation::strategy(this: &MovingTriangulation) -> Strategy;
    MovingTriangulation::set_strategy(this: &mut MovingTriangulation, strategy: Strategy);
    MovingTriangulation::validity(this: &MovingTriangulation) -> f64;
    [P: Copy + Into<DVec2>] MovingTriangulation::update(
        this: &mut MovingTriangulation, positions: &[P]
    ) -> Result<UpdateReport, vorofluid::delaunay::TriangulationError>;
    MovingTriangulation::move_to(
        this: &mut MovingTriangulation,
        vertex: vorofluid::delaunay::VertexId,
        point: impl Into<DVec2>
    ) -> Result<(), vorofluid::delaunay::TriangulationError>;
    MovingTriangulation::insert(
        this: &mut MovingTriangulation, point: impl Into<DVec2>
    ) -> Result<vorofluid::delaunay::VertexId, vorofluid::delaunay::TriangulationError>;
    MovingTriangulation::remove(
        this: &mut MovingTriangulation, vertex: vorofluid::delaunay::VertexId
    ) -> Result<DVec2, vorofluid::delaunay::TriangulationError>;
    MovingTriangulation::changed(
        this: &MovingTriangulation
    ) -> impl Iterator<Item = vorofluid::delaunay::VertexId> + '_;
    MovingTriangulation::role(
        this: &MovingTriangulation, vertex: vorofluid::delaunay::VertexId
    ) -> Option<Role>;
    Strategy::all() -> impl ExactSizeIterator<Item = Strategy> + Clone;
    Strategy::named(name: &str) -> Result<Strategy, StrategyError>;
    Strategy::name(this: &Strategy) -> &'static str;
    Strategy::is_exact(this: &Strategy) -> bool;
    Strategy::x(this: &Strategy) -> Option<f64>;
    Strategy::with_x(this: Strategy, x: f64) -> Result<Strategy, StrategyError>;
    Strategy::padding(this: &Strategy) -> Option<u32>;
    Strategy::with_padding(this: Strategy, layers: u32) -> Result<Strategy, StrategyError>;
    Strategy::key_frames(this: &Strategy) -> Option<u32>;
    Strategy::with_key_frames(this: Strategy, interval: u32) -> Result<Strategy, StrategyError>;
    Strategy::retriangulation(this: &Strategy) -> Option<Retriangulation>;
    Strategy::with_retriangulation(
        this: Strategy, way: Retriangulation
    ) -> Result<Strategy, StrategyError>;
}

traits! {
    Retriangulation: [Serialize + DeserializeOwned];
    Strategy: [Serialize + DeserializeOwned];
    StrategyError: [std::error::Error + Display];
}

values! {
    Strategy::POINT_DISTANCE: Strategy;
    Strategy::POINT_DISTANCE_UNREFINED: Strategy;
    Strategy::RANDOM: Strategy;
    Strategy::INFLATION_AWARE: Strategy;
    Strategy::CIRCUMCIRCLE: Strategy;
    Strategy::CIRCUMCENTRE: Strategy;
    Strategy::TOLERANCE: Strategy;
    Strategy::FLIPS: Strategy;
    Strategy::HYBRID: Strategy;
    Strategy::REBUILD: Strategy;
}

fields! {
    StrategyError, StrategyError::UnknownName { 0: String };
    StrategyError, StrategyError::BadX { 0: f64 };
    StrategyError, StrategyError::NoSuchSetting { strategy: &'static str };
    StrategyError, StrategyError::NoSuchSetting { setting: &'static str };
    UpdateReport, UpdateReport { alarms: usize };
    UpdateReport, UpdateReport { classified: usize };
    UpdateReport, UpdateReport { padded: usize };
    UpdateReport, UpdateReport { inverted: usize };
    UpdateReport, UpdateReport { flips: usize };
    UpdateReport, UpdateReport { relocated: usize };
    UpdateReport, UpdateReport { triangulated: usize };
    UpdateReport, UpdateReport { changed: usize };
    UpdateReport, UpdateReport { rebuilt: bool };
}
