//! Every released snapshot and scene opens whole.

use crate::fixture::Fixture;
use crate::record::{self, assert_matches, read};
use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;
use vorofluid::{ParticleId, Vec2, World};

on_each_backend!(snapshots_open_whole, snapshots_saved_again_are_whole, scenes_open_whole);

fn snapshots_open_whole(bench: Bench) {
    for fixture in Fixture::snapshots() {
        let world = fixture.open(bench);
        // The graph may be built afresh, which can change a few close calls.
        let found = BTreeSet::from_iter(record::touching(&world));
        let recorded: BTreeSet<(ParticleId, ParticleId)> = read(&fixture.record["touching"]);
        let changed = found.symmetric_difference(&recorded).count();
        assert!(20 * changed <= recorded.len(), "{changed} pairs of neighbours have changed");
        assert_whole(world, &fixture.record);
    }
}

fn snapshots_saved_again_are_whole(bench: Bench) {
    for fixture in Fixture::snapshots() {
        let bytes = fixture.open(bench).snapshot();
        assert_whole(World::from_snapshot(&bytes, Bench::Cpu.backend()).unwrap(), &fixture.record);
    }
}

fn assert_whole(mut world: World, record: &Value) {
    assert_matches("setting", &record::setting(&world), &record["setting"]);
    assert_matches("contents", &record::contents(&world), &record["contents"]);
    assert_matches("next_ids", &record::next_ids(&mut world), &record["next_ids"]);
}

fn scenes_open_whole(bench: Bench) {
    for fixture in Fixture::scenes() {
        let (world, record) = (fixture.open(bench), &fixture.record);
        assert_matches("scene", &record::heading(&fixture.scene().unwrap()), &record["scene"]);
        // A scene that lists its particles fixes each one. A shape leaves their layout to us.
        let Some(fills) = record["fills"].as_array() else {
            assert_whole(world, record);
            continue;
        };
        assert_matches("setting", &record::setting(&world), &record["setting"]);
        assert_eq!(world.groups().count(), fills.len());
        for (group, recorded) in world.groups().zip(fills) {
            assert_same_fill(&record::fill(&world, group), recorded, world.spacing());
        }
    }
}

fn assert_same_fill(found: &Value, recorded: &Value, spacing: f32) {
    assert_matches("fill", &found["matter"], &recorded["matter"]);
    let change = |key: &str| (read::<f32>(&found[key]) - read::<f32>(&recorded[key])).abs();
    let distance = |key: &str| read::<Vec2>(&found[key]).distance(read(&recorded[key]));
    let row = read::<f32>(&recorded["count"]).sqrt();
    expect("change in a fill's count", change("count"), ..=row);
    expect("shift of its centre in spacings", distance("centre") / spacing, ..0.5);
    expect("change in its radius in spacings", change("radius") / spacing, ..0.5);
    expect("change in its velocity", distance("velocity"), ..0.05);
    expect("change in its spin", change("spin"), ..0.01);
}
