//! `vorofluid::kinetic`, as released.

use std::fmt::Display;
use vorofluid::DVec2;
use vorofluid::kinetic::*;

functions! {
    Collision::time(this: &Collision) -> f64;
    Collision::point(this: &Collision) -> PointId;
    Collision::other(this: &Collision) -> Option<PointId>;
    Collision::normal(this: &Collision) -> DVec2;
    Event::time(this: &Event) -> f64;
    KineticTriangulation::advance_to(
        this: &mut KineticTriangulation, time: f64
    ) -> Result<&[Event], KineticError>;
    KineticTriangulation::advance_to_collision(
        this: &mut KineticTriangulation, time: f64
    ) -> Result<Option<Collision>, KineticError>;
    KineticTriangulation::events(this: &KineticTriangulation) -> &[Event];
    KineticTriangulation::bounce(
        this: &mut KineticTriangulation, collision: Collision
    ) -> Result<(), KineticError>;
    KineticTriangulation::new(settings: Settings) -> Result<KineticTriangulation, KineticError>;
    KineticTriangulation::from_points(
        settings: Settings,
        points: impl IntoIterator<Item = (impl Into<DVec2>, impl Into<DVec2>)>
    ) -> Result<KineticTriangulation, KineticError>;
    KineticTriangulation::insert(
        this: &mut KineticTriangulation, position: impl Into<DVec2>, velocity: impl Into<DVec2>
    ) -> Result<PointId, KineticError>;
    KineticTriangulation::remove(
        this: &mut KineticTriangulation, point: PointId
    ) -> Result<DVec2, KineticError>;
    KineticTriangulation::set_velocity(
        this: &mut KineticTriangulation, point: PointId, velocity: impl Into<DVec2>
    ) -> Result<(), KineticError>;
    KineticTriangulation::form_cluster(
        this: &mut KineticTriangulation,
        members: impl IntoIterator<Item = PointId>,
        velocity: impl Into<DVec2>
    ) -> Result<(), KineticError>;
    KineticTriangulation::time(this: &KineticTriangulation) -> f64;
    KineticTriangulation::len(this: &KineticTriangulation) -> usize;
    KineticTriangulation::is_empty(this: &KineticTriangulation) -> bool;
    KineticTriangulation::points(
        this: &KineticTriangulation
    ) -> impl Iterator<Item = PointId> + '_;
    KineticTriangulation::position(
        this: &KineticTriangulation, point: PointId
    ) -> Result<DVec2, KineticError>;
    KineticTriangulation::velocity(
        this: &KineticTriangulation, point: PointId
    ) -> Result<DVec2, KineticError>;
    KineticTriangulation::representative(
        this: &KineticTriangulation, point: PointId
    ) -> Result<PointId, KineticError>;
    KineticTriangulation::triangles(
        this: &KineticTriangulation
    ) -> impl Iterator<Item = [PointId; 3]> + '_;
    KineticTriangulation::edges(
        this: &KineticTriangulation
    ) -> impl Iterator<Item = [PointId; 2]> + '_;
    KineticTriangulation::neighbours(
        this: &KineticTriangulation, point: PointId
    ) -> Result<impl Iterator<Item = PointId> + '_, KineticError>;
    KineticTriangulation::overlaps(
        this: &KineticTriangulation, point: PointId
    ) -> Result<impl Iterator<Item = PointId> + '_, KineticError>;
    KineticTriangulation::stats(this: &KineticTriangulation) -> Stats;
    KineticTriangulation::validate(
        this: &KineticTriangulation
    ) -> Result<(), vorofluid::delaunay::Defect>;
    PointId::index(this: PointId) -> usize;
    Settings::criterion(this: Settings, criterion: Criterion) -> Settings;
    Settings::radius(this: Settings, radius: f64) -> Settings;
    Settings::walls(
        this: Settings, corner: impl Into<DVec2>, opposite: impl Into<DVec2>
    ) -> Settings;
    Settings::horizon(this: Settings, seconds: f64) -> Settings;
}

fields! {
    Event, Event::Flip { time: f64 };
    Event, Event::Flip { removed: [PointId; 2] };
    Event, Event::Flip { added: [PointId; 2] };
    Event, Event::EdgeAdded { time: f64 };
    Event, Event::EdgeAdded { edge: [PointId; 2] };
    Event, Event::EdgeRemoved { time: f64 };
    Event, Event::EdgeRemoved { edge: [PointId; 2] };
    Event, Event::Collision { 0: Collision };
    KineticError, KineticError::BadPosition { 0: DVec2 };
    KineticError, KineticError::BadVelocity { 0: DVec2 };
    KineticError, KineticError::OutsideWalls { 0: DVec2 };
    KineticError, KineticError::BadTime { given: f64 };
    KineticError, KineticError::BadTime { now: f64 };
    KineticError, KineticError::BadRadius { 0: f64 };
    KineticError, KineticError::BadHorizon { 0: f64 };
    KineticError, KineticError::BadWalls { 0: [DVec2; 2] };
    KineticError, KineticError::StalePoint { 0: PointId };
    KineticError, KineticError::Jammed { 0: PointId };
    Stats, Stats { certificates: u64 };
    Stats, Stats { solved_exactly: u64 };
    Stats, Stats { pruned: u64 };
    Stats, Stats { beyond_horizon: u64 };
    Stats, Stats { computed: u64 };
    Stats, Stats { run: u64 };
    Stats, Stats { discarded: u64 };
    Stats, Stats { queued: u64 };
    Stats, Stats { repairs: u64 };
}

traits! {
    KineticError: [std::error::Error + Display];
}
