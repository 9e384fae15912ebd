//! The library's GPU back end in a browser, called in the ways that the sandbox never does.
//! `library.test.js` runs this, and judges what it returns.

fn main() {}

#[cfg(target_family = "wasm")]
mod calls {
    use vorofluid::{Backend, Error, MaterialId, Scene, Shape, World, WorldDef, wgpu};
    use wasm_bindgen::prelude::*;

    const DT: f64 = 1.0 / 60.0;

    fn column(backend: Backend) -> Result<World, Error> {
        let mut world = World::new(WorldDef::new(0.02).walls([0.0, 0.0], [2.0, 1.0]), backend)?;
        world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.4]), MaterialId::WATER)?;
        Ok(world)
    }

    /// A line for each call: its name, the world's time after it, and its outcome.
    #[wasm_bindgen]
    pub async fn outcomes() -> Result<Vec<String>, JsError> {
        let mut lines = Vec::new();
        let mut note = |name: &str, world: &World, outcome: Result<(), Error>| {
            let place = if world.is_on_gpu() { "gpu" } else { "cpu" };
            let outcome = outcome.map_or_else(|error| error.to_string(), |()| "ok".to_owned());
            lines.push(format!("{name}: {place}, {:.0} steps, {outcome}", world.time() / DT));
        };

        let mut world = Scene::builtin("dam-break-20k")?.build(Backend::auto())?;
        let outcome = world.step(DT);
        note("auto", &world, outcome);
        let outcome = world.set_backend(Backend::gpu());
        note("gpu", &world, outcome);

        let adapter = wgpu::Instance::default().request_adapter(&Default::default()).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let backend = Backend::device(&device, &queue);
        let mut world = column(backend.clone())?;
        let outcome = world.step(DT);
        note("step", &world, outcome);
        let (world, outcome) = world.start_step(DT).collect();
        note("collect", &world, outcome);
        let (mut world, outcome) = world.start_step(DT).await;
        note("await", &world, outcome);

        world.fill(&Shape::circle([1.0, 0.5], 0.1), MaterialId::WATER)?;
        world.gpu_buffers()?;
        let mut world = World::from_snapshot(&world.snapshot(), Backend::cpu())?;
        world.set_backend(backend)?;
        let (world, outcome) = world.start_step(DT).await;
        note("edit and resume", &world, outcome);

        let pending = world.start_step(DT);
        device.destroy();
        let (mut world, outcome) = pending.await;
        note("lose", &world, outcome);
        let outcome = world.set_backend(Backend::cpu()).and_then(|()| world.step(DT));
        note("go on", &world, outcome);
        Ok(lines)
    }
}
