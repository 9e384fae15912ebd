//! The built-in scene at its default settings.

use super::{Engine, FRAMES_PER_SECOND, GRAVITY, SPACING, TANK, THREADS};
use std::error::Error;
use vorofluid::{Backend, Scene, Vec2, World};

pub struct Vorofluid(World);

impl Vorofluid {
    pub fn new() -> Result<Self, Box<dyn Error>> {
        let world = Scene::builtin("dam-break-20k")?.build(Backend::cpu().threads(THREADS))?;
        let given_to_peers = (SPACING, Some((Vec2::ZERO, TANK)), Vec2::NEG_Y * GRAVITY);
        if (world.spacing(), world.walls(), world.gravity()) != given_to_peers {
            return Err("dam-break-20k is not the scene that the peers are given".into());
        }
        Ok(Self(world))
    }
}

impl Engine for Vorofluid {
    fn name(&self) -> &'static str {
        "vorofluid"
    }

    fn settings(&self) -> String {
        format!("{}; compression {}; graph included", self.0.adapter(), self.0.compression())
    }

    fn step_frame(&mut self) -> Result<(), Box<dyn Error>> {
        Ok(self.0.step(1.0 / f64::from(FRAMES_PER_SECOND))?)
    }

    fn positions(&self) -> Vec<Vec2> {
        self.0.positions().to_vec()
    }
}
