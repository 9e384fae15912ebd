//! The plug-in as a game uses it. These are one program, as each takes long to link.

mod areas;
mod bodies;
mod errors;
mod events;
#[cfg(all(feature = "render", target_os = "linux"))]
mod frame;
mod game;
mod interpolation;
mod joints;
#[cfg(all(feature = "render", target_os = "linux"))]
#[path = "../../../common/screen.rs"]
mod screen;
#[cfg(feature = "render")]
mod water;
