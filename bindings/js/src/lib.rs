//! What `lib/world.ts` calls. Settings cross as JSON, where serde checks their names and types, and
//! lists of numbers cross as typed arrays.
//!
//! Every list is returned as a copy: a view of the module's memory would empty when that grows.

mod call;
mod defs;

use serde::de::DeserializeOwned;
use vorofluid::render::Camera;
use vorofluid::{AsArrays, Backend, Scene, SurfaceMesh, Vec2, World};
use wasm_bindgen::prelude::*;

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, JsError> {
    // By way of a value, so that messages give no line and column of a text that nobody wrote.
    Ok(serde_path_to_error::deserialize(serde_json::from_str::<serde_json::Value>(json)?)?)
}

fn numbers(vectors: &[Vec2]) -> Vec<f32> {
    vectors.as_arrays().as_flattened().to_vec()
}

#[wasm_bindgen(js_name = builtinNames)]
pub fn builtin_names() -> Vec<String> {
    Scene::builtin_names().map(String::from).collect()
}

#[wasm_bindgen]
pub struct Engine {
    world: World,
    scene_view: Option<(Vec2, Vec2)>,
    mesh: SurfaceMesh,
}

impl Engine {
    fn of(world: World, scene_view: Option<(Vec2, Vec2)>) -> Self {
        Self { world, scene_view, mesh: SurfaceMesh::new() }
    }

    fn of_scene(scene: &Scene) -> Result<Self, JsError> {
        Ok(Self::of(scene.build(Backend::cpu())?, scene.view()))
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn empty(json: &str) -> Result<Engine, JsError> {
        Ok(Self::of(World::new(parse::<defs::World>(json)?.into(), Backend::cpu())?, None))
    }

    pub fn scene(toml: &str) -> Result<Engine, JsError> {
        Self::of_scene(&Scene::parse(toml)?)
    }

    pub fn builtin(name: &str) -> Result<Engine, JsError> {
        Self::of_scene(&Scene::builtin(name)?)
    }

    pub fn resume(snapshot: &[u8]) -> Result<Engine, JsError> {
        Ok(Self::of(World::from_snapshot(snapshot, Backend::cpu())?, None))
    }

    /// Takes a [`call::Call`], and returns its result.
    pub fn call(&mut self, json: &str) -> Result<String, JsError> {
        Ok(parse::<call::Call>(json)?.apply(&mut self.world)?.to_string())
    }

    pub fn step(&mut self, seconds: f64) -> Result<(), JsError> {
        Ok(self.world.step(seconds)?)
    }

    pub fn count(&self) -> usize {
        self.world.len()
    }

    pub fn time(&self) -> f64 {
        self.world.time()
    }

    pub fn spacing(&self) -> f32 {
        self.world.spacing()
    }

    pub fn view(&self) -> Vec<f32> {
        let corners = self.scene_view.unwrap_or_else(|| Camera::area_of(&self.world));
        numbers(&<[Vec2; 2]>::from(corners))
    }

    pub fn snapshot(&self) -> Vec<u8> {
        self.world.snapshot()
    }

    pub fn positions(&self) -> Vec<f32> {
        numbers(self.world.positions())
    }

    pub fn velocities(&self) -> Vec<f32> {
        numbers(self.world.velocities())
    }

    pub fn colours(&self) -> Vec<f32> {
        self.world.colours().as_flattened().to_vec()
    }

    /// Makes the mesh that the next three read.
    #[wasm_bindgen(js_name = makeMesh)]
    pub fn make_mesh(&mut self) {
        self.world.surface_mesh(&mut self.mesh);
    }

    #[wasm_bindgen(js_name = meshPositions)]
    pub fn mesh_positions(&self) -> Vec<f32> {
        numbers(self.mesh.positions())
    }

    #[wasm_bindgen(js_name = meshColours)]
    pub fn mesh_colours(&self) -> Vec<f32> {
        self.mesh.colours().as_flattened().to_vec()
    }

    #[wasm_bindgen(js_name = meshTriangles)]
    pub fn mesh_triangles(&self) -> Vec<u32> {
        self.mesh.triangles().as_flattened().to_vec()
    }
}
