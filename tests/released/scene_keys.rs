//! The released scenes use every key that was documented, so none can go missing unseen.

use crate::fixture::{Fixture, releases};
use serde_json::Value;
use std::collections::BTreeSet;
use vorofluid::Scene;

/// Each key in a scene after its tables' names, as in `obstacle.track.eased`.
pub fn keys_of(scene: &Scene) -> BTreeSet<String> {
    fn collect(prefix: &str, value: &Value, keys: &mut BTreeSet<String>) {
        for item in value.as_array().into_iter().flatten() {
            collect(prefix, item, keys);
        }
        for (key, inner) in value.as_object().into_iter().flatten() {
            keys.insert(format!("{prefix}{key}"));
            collect(&format!("{prefix}{key}."), inner, keys);
        }
    }
    let mut keys = BTreeSet::new();
    collect("", &toml::from_str(scene.text()).unwrap(), &mut keys);
    keys
}

fn listed_keys() -> Vec<String> {
    let lists = releases().into_iter().map(|release| release.join("scene-keys.txt"));
    let lists: Vec<String> = lists.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    lists.iter().flat_map(|list| list.split_whitespace()).map(str::to_owned).collect()
}

#[test]
fn every_documented_key_is_in_a_released_scene() {
    let scenes = Fixture::scenes().into_iter().map(|fixture| fixture.scene().unwrap());
    let used: BTreeSet<String> = scenes.flat_map(|scene| keys_of(&scene)).collect();
    let unused: Vec<String> = listed_keys().into_iter().filter(|key| !used.contains(key)).collect();
    assert!(unused.is_empty(), "no released scene has {unused:?}");
}

/// Checks that the lists have each key in the first column of the manual's tables.
pub fn assert_the_manual_has_no_others() {
    let listed = listed_keys();
    let rows = include_str!("../../docs/scenes.md").lines().filter(|line| line.starts_with("| `"));
    for key in rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)) {
        let is_listed = listed.iter().any(|path| path.split('.').any(|part| part == key));
        assert!(is_listed, "`{key}` is in docs/scenes.md, and in no scene-keys.txt");
    }
}
