//! What a game puts on its entities. These are plain data, and `sync` acts on them.

mod areas;
mod body;
mod joint;

pub use areas::{Drain, Emitter, Fill, Sensor};
pub use body::{Body, Velocity};
pub use joint::Joint;

macro_rules! add_with {
    ($($component:ty),*) => {$(
        impl $component {
            /// Sets fields within an expression, such as the argument of `spawn`.
            #[must_use]
            pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
                change(&mut self);
                self
            }
        }
    )*};
}

add_with!(Body, Emitter, Fill, Joint);
