//! The interface: a panel on the right, a bar below, and the canvas, where the world shows.
//!
//! Everything here takes `&Sandbox` and changes nothing in it. What the user asks for comes back
//! as `Action`s.

mod bottom_bar;
mod dialog;
mod file_dialog;
mod form;
mod gallery;
mod icons;
mod input;
mod inspector;
mod keys;
mod layout;
mod materials;
mod messages;
mod numbers;
mod overlay;
mod side_panel;
mod stats;
mod theme;
mod tools_tab;
mod widgets;
mod world_tab;

pub use dialog::show as show_dialog;
pub use input::{InputCapture, read as read_input};
pub use layout::show_panels;
pub use messages::show as show_messages;
pub use overlay::show as show_overlay;
pub use theme::context;
