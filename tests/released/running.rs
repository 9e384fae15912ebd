//! Every released snapshot and scene runs on. The checks hold for any sound solver.

use crate::fixture::Fixture;
use crate::record::{self, RUN_ON, assert_matches, read};
use crate::support::*;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use vorofluid::{BodyKind, Crossing, Particle, ParticleId, RegionId, Vec2, World};

on_each_backend!(snapshots_run_on, scenes_run_on);

fn snapshots_run_on(bench: Bench) {
    Fixture::snapshots().iter().for_each(|fixture| runs_on(fixture, bench));
}

fn scenes_run_on(bench: Bench) {
    Fixture::scenes().iter().for_each(|fixture| runs_on(fixture, bench));
}

fn runs_on(fixture: &Fixture, bench: Bench) {
    let mut world = fixture.open(bench);
    let (start, ids) = (world.time(), world.ids().to_vec());
    let (particles, bonds) = (record::particles(&world).collect(), record::bonds(&world));
    let durations: Vec<f32> = world.emitters().map(|(_, emitter)| emitter.duration).collect();
    let mut in_regions = region_contents(&world);

    record(&mut world, RUN_ON, (60.0 * RUN_ON) as usize, |world| {
        assert_contained(world);
        follow_region_events(world, &mut in_regions);
    });

    expect("seconds run", (world.time() - start) as f32, RUN_ON - 1e-5..RUN_ON + 1e-5);
    assert_only_the_due_are_gone(&world, &particles);
    assert_bonds_hold_or_stay_broken(&world, &bonds);
    for ((_, emitter), before) in world.emitters().zip(durations) {
        let left = (before - RUN_ON).max(0.0);
        assert!(emitter.duration == left || (emitter.duration - left).abs() < 1e-4, "{emitter:?}");
    }
    assert_like_the_release(&world, &record::outcome(&world, &ids), &fixture.record["outcome"]);

    let copy = World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap();
    assert_matches("reopened setting", &record::setting(&copy), &record::setting(&world));
    assert_matches("reopened contents", &record::contents(&copy), &record::contents(&world));
}

/// No particle is outside the walls, deep inside a body or in a drain.
fn assert_contained(world: &World) {
    if world.walls().is_some() {
        assert_inside_walls(world);
    }
    assert!(world.pressures().iter().all(|pressure| pressure.is_finite()));
    let bodies = world.bodies().map(|(_, body)| body.shape());
    for shape in bodies.chain(world.drains().map(|(_, shape)| shape.clone())) {
        let is_deep = |at: Vec2| {
            let around = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
            around.iter().all(|&way| shape.contains(at + 0.25 * world.spacing() * way))
        };
        assert_eq!(world.positions().iter().find(|&&at| is_deep(at)), None, "in {shape:?}");
    }
}

fn region_contents(world: &World) -> BTreeSet<(RegionId, ParticleId)> {
    let inside =
        world.regions().map(|(region, shape)| (region, world.particles_in(shape).unwrap()));
    inside.flat_map(|(region, ids)| ids.into_iter().map(move |id| (region, id))).collect()
}

/// A region remembers what it held, so its events are exactly the changes.
fn follow_region_events(world: &World, inside: &mut BTreeSet<(RegionId, ParticleId)>) {
    for event in world.region_events() {
        let is_change = match event.crossing {
            Crossing::Entered => inside.insert((event.region, event.particle)),
            Crossing::Left => inside.remove(&(event.region, event.particle)),
        };
        assert!(is_change, "{event:?} had happened already");
    }
    assert_eq!(*inside, region_contents(world));
}

/// Lifetimes end on time, only they and drains take particles, and the rest stay what they were.
fn assert_only_the_due_are_gone(world: &World, before: &BTreeMap<ParticleId, Particle>) {
    for (&id, old) in before {
        let left = old.lifetime - RUN_ON;
        match world.particle(id) {
            Ok(new) => {
                assert!(left > -1e-4, "{old:?} has outlived its lifetime");
                assert!(new.lifetime == left || (new.lifetime - left).abs() < 1e-4, "{new:?}");
                let identity = |of: &Particle| (of.material, of.group, of.user_data, of.mass);
                assert_eq!(identity(&new), identity(old));
            }
            Err(_) => {
                let reach = RUN_ON * (old.velocity.length() + RUN_ON * G) + world.spacing();
                let is_drained =
                    world.drains().any(|(_, drain)| drain.distance(old.position) < reach);
                assert!(left < 1e-4 || is_drained, "{old:?} has vanished");
            }
        }
    }
}

fn assert_bonds_hold_or_stay_broken(
    world: &World,
    before: &BTreeMap<(ParticleId, ParticleId), f32>,
) {
    let after = record::bonds(world);
    assert_eq!(after.keys().find(|pair| !before.contains_key(pair)), None, "a bond has formed");
    for (&(a, b), &length) in before {
        let (Ok(first), Ok(second)) = (world.particle(a), world.particle(b)) else { continue };
        if world.material(first.material).unwrap().breaking_strain == f32::INFINITY {
            assert_eq!(after.get(&(a, b)), Some(&length), "the bond of {a:?} and {b:?}");
            let stretch = first.position.distance(second.position) / length;
            assert!((0.6..1.4).contains(&stretch), "{a:?} and {b:?} are {stretch} lengths apart");
        }
    }
}

/// Driven bodies are where the release took them, and all else is near.
fn assert_like_the_release(world: &World, found: &Value, recorded: &Value) {
    let spacing = world.spacing();
    for ((id, body), (position, angle)) in
        world.bodies().zip(read::<Vec<(Vec2, f32)>>(&recorded["poses"]))
    {
        let (gap, turn) = (body.position().distance(position) / spacing, body.angle() - angle);
        let (most_gap, most_turn) =
            if body.kind() == BodyKind::Dynamic { (2.0, 0.5) } else { (0.01, 0.001) };
        assert!(gap < most_gap && turn.abs() < most_turn, "{id:?}: {gap} spacings, {turn} rad off");
    }
    if let Some(middle) = read::<Option<Vec2>>(&recorded["centre"]) {
        let gap = centre(world.positions()).distance(middle) / spacing;
        expect("spacings from the release's centre of the particles", gap, ..1.0);
    }
    // Each emitter of a fixture has user data of its own.
    let [found, recorded] = [found, recorded]
        .map(|outcome| read::<BTreeMap<String, f32>>(&outcome["poured_by_user_data"]));
    assert!(found.keys().eq(recorded.keys()), "{found:?} were poured, not {recorded:?}");
    for (count, usual) in found.into_values().zip(recorded.into_values()) {
        expect("particles poured", count, 0.9 * usual - 3.0..=1.1 * usual + 3.0);
    }
}
