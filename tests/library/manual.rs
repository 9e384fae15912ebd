//! The scenes printed in the manual. Its Rust samples are doctests.

use crate::worlds::*;

/// Goes before a sample that shows only some tables.
const SETTINGS: &str = "[world]\nspacing = 0.05\nwalls = [[0, 0], [4, 2]]\n";

#[test]
fn every_scene_in_the_manual_builds_and_steps() {
    let pages = [include_str!("../../docs/scenes.md"), include_str!("../../docs/migrating.md")];
    for page in pages.map(|page| page.replace('\r', "")) {
        let samples = page.split("```toml\n").skip(1).filter_map(|rest| rest.split_once("```"));
        let samples: Vec<&str> = samples.map(|(sample, _)| sample).collect();
        assert!(!samples.is_empty());
        for sample in samples {
            let settings = if sample.contains("[world]") { "" } else { SETTINGS };
            let world = build(&format!("{settings}{sample}"));
            world.and_then(|mut world| world.step(1e-3)).unwrap_or_else(|error| {
                panic!("{error} in\n{sample}");
            });
        }
    }
}
