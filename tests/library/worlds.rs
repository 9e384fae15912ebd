//! Small worlds that several tests start from.

use crate::support::*;
use vorofluid::{Backend, Error, Scene, World};

/// Uses every table and nearly every key.
pub const EVERYTHING: &str = include_str!("fixtures/version-1.toml");

pub fn build(text: &str) -> Result<World, Error> {
    Scene::parse(text)?.build(Backend::cpu().threads(1))
}

pub fn everything(bench: Bench) -> World {
    Scene::parse(EVERYTHING).unwrap().build(bench.backend()).unwrap()
}
