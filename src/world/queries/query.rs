//! What a search may read.

use crate::world::bodies::Bodies;
use crate::world::domain::Domain;
use crate::world::engine::Engine;
use crate::world::particles::ParticleTable;

/// Its methods are in SI units, and are documented on [`World`](crate::World).
pub(crate) struct Query<'a> {
    pub table: &'a ParticleTable,
    pub engine: &'a Engine,
    pub bodies: &'a Bodies,
    pub domain: &'a Domain,
}
