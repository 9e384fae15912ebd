//! A bare WebAssembly module round the library, for `wasm.mjs` to run. Each export returns text that
//! ends in a zero.

#[path = "../../examples/state_hashes/game.rs"]
mod game;
#[path = "../../examples/state_hashes/report.rs"]
mod report;

use std::ffi::{CString, c_char};
use vorofluid::{Backend, Scene, World};

fn to_text(outcome: Result<String, impl ToString>) -> *const c_char {
    let text = outcome.unwrap_or_else(|error| format!("error: {}", error.to_string()));
    CString::new(text).unwrap_or_default().into_raw()
}

#[unsafe(no_mangle)]
extern "C" fn state_hashes(seconds: f32) -> *const c_char {
    to_text(report::report(seconds, true))
}

/// Runs a scene that is large enough to be shared among threads, and returns its adapter.
fn run(backend: Backend) -> Result<String, vorofluid::Error> {
    let mut world = Scene::builtin("floating")?.build(backend)?;
    world.step(game::FRAME)?;
    Ok(world.adapter().to_owned())
}

#[unsafe(no_mangle)]
extern "C" fn with_threads(threads: usize) -> *const c_char {
    to_text(run(Backend::auto().threads(threads)))
}

#[unsafe(no_mangle)]
extern "C" fn on_gpu() -> *const c_char {
    to_text(run(Backend::gpu()))
}

#[unsafe(no_mangle)]
extern "C" fn save() -> *const c_char {
    let world = game::Game::new(Backend::cpu());
    to_text(world.and_then(|(_, world)| world.save("game.snapshot")).map(|()| String::new()))
}

#[unsafe(no_mangle)]
extern "C" fn load() -> *const c_char {
    to_text(World::load("game.snapshot", Backend::cpu()).map(|_| String::new()))
}
