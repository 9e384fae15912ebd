//! The tools that change a world with the pointer.
//!
//! [`Tool`] lists them, and [`Gesture`] calls the right one from a press to its release. The other
//! files hold one tool each, or what they share.

mod change;
mod dig;
mod erase;
mod error;
mod field;
mod gesture;
mod grab;
mod item;
mod joint;
mod layer;
mod motor;
mod pin;
mod place;
mod pour;
mod push;
mod select;
mod settings;
mod speed;
mod stroke;
mod tool;
mod wall;

pub use change::Change;
pub use error::ToolError;
pub use field::{FORCES, Force, USUAL_PULL, usual_wind};
pub use gesture::{Gesture, Preview};
pub use item::Item;
pub use joint::{JOINT_KINDS, JointScale};
pub use layer::{LAYERS, describe_layers};
pub use motor::{default_motor, switch_on};
pub use pin::Pin;
pub use select::is_rigid;
pub use settings::{BRUSH_SIZES, ToolSettings};
pub use speed::reference_speed;
pub use tool::Tool;
