//! Writes a release's fixtures. At the commit that is released:
//!
//! 1. Make the folder `fixtures/COMMIT/scenes`, and put in it hand-written scenes with the keys
//!    that are new. List those keys in `fixtures/COMMIT/scene-keys.txt`.
//! 2. Give any new kind of state a place in `worlds.rs`, any new getter one in `record.rs`, and
//!    any new command or serde type one in `commands.rs` or `serialised.rs`.
//! 3. Run `VOROFLUID_RELEASE=COMMIT cargo test --test released -- --ignored`.
//! 4. Add the new public items to `signatures`.

use crate::fixture::{entries, new_path};
use crate::record::{self, RUN_ON};
use crate::support::*;
use crate::worlds::WORLDS;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use vorofluid::{Scene, World};

#[test]
#[ignore = "writes a release's fixtures"]
fn write_snapshots_and_scenes() {
    crate::scene_keys::assert_the_manual_has_no_others();
    let snapshots = new_path("snapshots");
    let scenes = snapshots.with_file_name("scenes");
    std::fs::create_dir_all(&snapshots).unwrap();
    std::fs::create_dir_all(&scenes).unwrap();
    for &(name, make, is_captured) in WORLDS {
        let (world, path) = (make().unwrap(), snapshots.join(format!("{name}.snapshot")));
        world.save(&path).unwrap();
        if is_captured {
            Scene::capture(&world).save(scenes.join(format!("captured-{name}.toml"))).unwrap();
        }
        // The record is of the original world, so that it shows what saving loses too.
        let mut record = whole_record(make().unwrap());
        record["touching"] = json!(record::touching(&world));
        finish(&path, record, world);
    }
    let is_scene = |path: &PathBuf| path.extension().is_some_and(|end| end == "toml");
    entries(&scenes).into_iter().filter(is_scene).for_each(|path| record_scene(&path));
}

fn whole_record(mut world: World) -> Value {
    json!({
        "setting": record::setting(&world),
        "contents": record::contents(&world),
        "next_ids": record::next_ids(&mut world),
    })
}

fn record_scene(path: &Path) {
    let scene = Scene::load(path).unwrap();
    let build = || scene.build(Bench::Cpu.backend()).unwrap();
    let world = build();
    let keys = crate::scene_keys::keys_of(&scene);
    let mut record = if keys.contains("fill.particles") {
        whole_record(build())
    } else {
        let fills: Value = world.groups().map(|group| record::fill(&world, group)).collect();
        json!({ "setting": record::setting(&world), "fills": fills })
    };
    record["scene"] = record::heading(&scene);
    finish(path, record, world);
}

/// Adds how the world runs on to its record, and writes that beside the file at `path`.
fn finish(path: &Path, mut record: Value, mut world: World) {
    let ids = world.ids().to_vec();
    run(&mut world, RUN_ON);
    record["outcome"] = record::outcome(&world, &ids);
    std::fs::write(path.with_extension("json"), layout(&record, 0) + "\n").unwrap();
}

/// JSON with a line for each key of the two outer levels.
fn layout(value: &Value, depth: usize) -> String {
    let Some(object) = value.as_object().filter(|_| depth < 2) else { return value.to_string() };
    let indent = "  ".repeat(depth);
    let line = |(key, value)| format!("{indent}  \"{key}\": {}", layout(value, depth + 1));
    format!("{{\n{}\n{indent}}}", object.iter().map(line).collect::<Vec<_>>().join(",\n"))
}
