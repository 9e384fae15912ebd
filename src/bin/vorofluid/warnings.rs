//! Showing a world's warnings once, though it has them in every frame.

use vorofluid::World;

/// Holds the number of warnings that the world had when last asked.
#[derive(Default)]
pub struct NewWarnings(usize);

impl NewWarnings {
    /// The world's warnings as lines to show, if it has more than before. Their figures may drift
    /// with the load, so only their number is compared.
    pub fn take_new(&mut self, world: &World) -> Vec<String> {
        let warnings = world.warnings();
        let has_more = warnings.len() > std::mem::replace(&mut self.0, warnings.len());
        warnings.iter().filter(|_| has_more).map(|warning| format!("warning: {warning}")).collect()
    }
}
