//! The window, its event loop and its GPU device. It drives the other folders, frame by frame.

mod event_loop;
mod input_queue;
mod interface;
mod mac;
mod renderer;

pub use event_loop::show;
