//! The window, its event loop and its GPU device. It drives the other folders, frame by frame.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod event_loop;
mod fingers;
mod graphics;
mod input_queue;
mod interface;
mod mac;
mod renderer;

#[cfg(target_family = "wasm")]
pub use browser::run_in_page;
#[cfg(not(target_family = "wasm"))]
pub use event_loop::show;
