//! The tools that change a world with the pointer.
//!
//! [`Tool`] lists them, and [`Gesture`] calls the right one from a press to its release. The other
//! files hold one tool each, or what they share.

mod erase;
mod gesture;
mod grab;
mod place;
mod pour;
mod push;
mod settings;
mod speed;
mod stroke;
mod tool;
mod wall;

pub use gesture::{Gesture, Preview};
pub use settings::{BRUSH_SIZES, ToolSettings};
pub use tool::Tool;
