//! Foam, spray and bubbles.

use super::world::World;
use crate::Error;
use crate::world::foam::Fleck;
use crate::world::queries::Query;

impl World {
    /// Sets how much foam, spray and bubbles the liquids make: 0, the default, for none, 1 for the
    /// usual amount, and up to 10. They are for the eye, and the flow is the same to the bit.
    pub fn set_foam_amount(&mut self, amount: f32) -> Result<(), Error> {
        self.foam.set_amount(amount)
    }

    /// See [`set_foam_amount`](Self::set_foam_amount).
    pub fn foam_amount(&self) -> f32 {
        self.foam.amount()
    }

    /// The flecks of foam, spray and air, oldest first. Births tail off as they near half as many
    /// as the particles, times the amount.
    pub fn foam(&self) -> impl Iterator<Item = Fleck> {
        self.foam_and_hosts().map(|(fleck, _)| fleck)
    }

    /// With the index of the particle that each rides on, unless it is spray.
    pub(crate) fn foam_and_hosts(&self) -> impl Iterator<Item = (Fleck, Option<usize>)> {
        self.foam.iter(self.query())
    }

    /// Must follow a step of `dt` seconds.
    pub(super) fn advance_foam(&mut self, dt: f64) {
        let Self { foam, particles, engine, bodies, domain, .. } = self;
        let query = Query { table: particles.table(), engine, bodies, domain };
        foam.advance(&query, particles.materials().list(), dt as f32);
    }
}
