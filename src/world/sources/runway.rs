//! How long a jet can be left to itself, in solver units.
//!
//! A nozzle lays its rows at the end of each tick, where free flight would have taken them. That is
//! right for any number of rows, as long as there is nothing for them to meet on the way.

use super::emitter::Emitter;
use super::mouth::Mouth;
use crate::solver::model::REACH;
use crate::solver::particles::Motion;
use crate::world::bodies::{Bodies, Body, Sight};
use crate::world::bounds::Bounds;
use crate::world::domain::Domain;
use crate::world::engine::Engine;
use crate::world::particles::Materials;
use glam::Vec2;

/// The spacings that a jet advances in a tick if its way is not clear, and at the most if it is.
const LEAST_RUN: f64 = 0.9;
const MOST_RUN: f64 = 24.0;
/// A particle whose velocity is within this share of the jet's own keeps out of its way. Nor may
/// gravity change the jet's by more within a tick.
const ALIKE: f32 = 0.25;

/// A tick adds no more than this share to the particles' lifetime.
const LIFETIME_SHARE: f32 = 0.02;

type Surroundings<'a> = (&'a Engine, &'a Bodies, &'a Domain);

/// The longest tick, up to `most` seconds, for an emitter that is on. `has_drain` says whether there
/// may be one in some bounds.
pub(super) fn longest_tick(
    jet: &Emitter,
    materials: &Materials,
    has_drain: impl Fn(Bounds) -> bool,
    world @ (engine, bodies, domain): Surroundings,
    most: f64,
) -> f64 {
    let (ends, material) = (jet.ends_in(domain.units()), &materials.list()[jet.material().index()]);
    let speed = f64::from(ends[0].velocity.length());
    let least = most.min(LEAST_RUN / speed);
    // A thread of honey hangs from its nozzle, tension draws a loose end back, and fields bend the way.
    let is_ballistic =
        material.viscosity == 0.0 && material.surface_tension == 0.0 && domain.fields().is_empty();
    if least == most
        || !is_ballistic
        || Mouth::of(jet, domain.units()).ambient(engine, bodies, domain).is_some()
    {
        return least;
    }
    let unbent = f64::from(ALIKE / domain.gravity_in().length()) * speed;
    let longest = most.min(MOST_RUN / speed).min(unbent);
    // All the rows of a tick are born at its end.
    let longest = longest.min((LIFETIME_SHARE * jet.matter.lifetime).min(jet.duration).into());
    let mut spans = std::iter::successors(Some(longest), |span| Some(0.5 * span))
        .take_while(|&span| span > least);
    spans
        .find(|&span| is_clear(ends, span as f32, material.layers(), &has_drain, world))
        .unwrap_or(least)
}

/// Whether a jet from between `ends`, which is in these `layers`, meets nothing in `span` seconds.
fn is_clear(
    [Motion { position: from, velocity }, to]: [Motion; 2],
    span: f32,
    layers: u32,
    has_drain: impl Fn(Bounds) -> bool,
    (engine, bodies, domain): Surroundings,
) -> bool {
    let (gravity, speed) = (domain.gravity_in(), velocity.length());
    let flight = |velocity: Vec2| (velocity + 0.5 * span * gravity) * span;
    let (across, way) = (to.position - from, flight(velocity) + velocity * (REACH / speed));
    let swept =
        Bounds::around(from, from + across).union(Bounds::around(from + way, to.position + way));

    let is_near = |body: &Body| {
        let motion = body.motion_in(domain.units());
        let reach = body.reach_in(domain.units()).widened(REACH + flight(motion.velocity).length());
        reach.overlaps(swept.low, swept.high)
    };
    let (sight, rays) =
        (Sight { bodies, walls: domain.walls_in(), layers }, across.length().ceil());
    let mut starts = (0..rays as u32).map(|ray| from + across * ((ray as f32 + 0.5) / rays));
    if has_drain(swept)
        || bodies.coupled().any(is_near)
        || starts.any(|start| sight.first(start, way).is_some())
    {
        return false;
    }

    // Along the jet and across it, from its first end.
    let turn = Vec2::new(velocity.x, -velocity.y) / speed;
    let (width, end) = (Vec2::Y * across.length(), turn.rotate(way));
    let runway =
        Bounds::around(Vec2::ZERO, width).union(Bounds::around(end, end + width)).widened(1.0);
    // What is faster than twice the jet may cross it unseen, as spray does.
    let (particles, near) = (engine.particles(), swept.widened(2.0 * speed * span));
    !engine.index().within(particles, near.low, near.high).any(|slot| {
        let other = particles.motions[slot as usize];
        let start = turn.rotate(other.position - from);
        let path = Bounds::around(start, start + turn.rotate(flight(other.velocity)));
        let own = velocity + gravity * (start.x / speed);
        runway.overlaps(path.low, path.high) && other.velocity.distance(own) > ALIKE * speed
    })
}
