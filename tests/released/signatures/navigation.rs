//! `vorofluid::navigation`, as released.

use std::fmt::Display;
use vorofluid::DVec2;
use vorofluid::navigation::*;

functions! {
    Agent::new(radius: f64) -> Agent;
    Agent::radius(this: &Agent) -> f64;
    Agent::weight(this: Agent, area: AreaId, weight: f64) -> Agent;
    Level::new(
        corner: impl Into<DVec2>, opposite: impl Into<DVec2>
    ) -> Result<Level, LevelError>;
    Level::bounds(this: &Level) -> (DVec2, DVec2);
    Level::set_bounds(
        this: &mut Level, corner: impl Into<DVec2>, opposite: impl Into<DVec2>
    ) -> Result<(), LevelError>;
    Level::mesh(this: &Level) -> &vorofluid::constrained::ConstrainedTriangulation;
    Level::add_obstacle(
        this: &mut Level, shape: vorofluid::constrained::Constraint
    ) -> Result<ObstacleId, LevelError>;
    Level::replace_obstacle(
        this: &mut Level, id: ObstacleId, new: vorofluid::constrained::Constraint
    ) -> Result<(), LevelError>;
    Level::translate_obstacle(
        this: &mut Level, id: ObstacleId, offset: impl Into<DVec2>
    ) -> Result<(), LevelError>;
    Level::remove_obstacle(
        this: &mut Level, id: ObstacleId
    ) -> Result<vorofluid::constrained::Constraint, LevelError>;
    Level::obstacle(
        this: &Level, id: ObstacleId
    ) -> Result<&vorofluid::constrained::Constraint, LevelError>;
    Level::obstacles(
        this: &Level
    ) -> impl Iterator<Item = (ObstacleId, &vorofluid::constrained::Constraint)>;
    Level::add_area(
        this: &mut Level, polygon: vorofluid::constrained::Constraint
    ) -> Result<AreaId, LevelError>;
    Level::replace_area(
        this: &mut Level, id: AreaId, polygon: vorofluid::constrained::Constraint
    ) -> Result<(), LevelError>;
    Level::remove_area(
        this: &mut Level, id: AreaId
    ) -> Result<vorofluid::constrained::Constraint, LevelError>;
    Level::area(
        this: &Level, id: AreaId
    ) -> Result<&vorofluid::constrained::Constraint, LevelError>;
    Level::areas(
        this: &Level
    ) -> impl Iterator<Item = (AreaId, &vorofluid::constrained::Constraint)>;
    Level::is_free(this: &Level, point: impl Into<DVec2>) -> Result<bool, LevelError>;
    Level::free_triangles(this: &Level) -> impl Iterator<Item = [DVec2; 3]> + '_;
    Level::path(
        this: &Level, from: impl Into<DVec2>, to: impl Into<DVec2>
    ) -> Result<Option<Path>, LevelError>;
    Level::path_for(
        this: &Level, agent: &Agent, from: impl Into<DVec2>, to: impl Into<DVec2>
    ) -> Result<Option<Path>, LevelError>;
    Level::from_moving_ai(text: &str) -> Result<Level, MapError>;
    Path::points(this: &Path) -> &[DVec2];
    Path::length(this: &Path) -> f64;
    Path::cost(this: &Path) -> f64;
}

fields! {
    LevelError, LevelError::BadPoint { 0: DVec2 };
    LevelError, LevelError::StaleObstacle { 0: ObstacleId };
    LevelError, LevelError::StaleArea { 0: AreaId };
    LevelError, LevelError::BadRadius { 0: f64 };
    LevelError, LevelError::BadWeight { 0: f64 };
    MapError, MapError::Header { line: usize };
    MapError, MapError::Header { expected: &'static str };
    MapError, MapError::RowLength { line: usize };
    MapError, MapError::RowLength { found: usize };
    MapError, MapError::RowLength { width: usize };
    MapError, MapError::RowCount { found: usize };
    MapError, MapError::RowCount { height: usize };
    MapError, MapError::UnknownCell { line: usize };
    MapError, MapError::UnknownCell { column: usize };
    MapError, MapError::UnknownCell { cell: char };
    MapError, MapError::TooManyCells { line: usize };
    MapError, MapError::TooManyCells { width: usize };
    MapError, MapError::TooManyCells { height: usize };
}

traits! {
    LevelError: [std::error::Error + Display];
    MapError: [std::error::Error + Display];
}
