//! All of a world's flecks.

use super::fleck::{Fleck, FleckKind, State};
use crate::error::{Error, in_range};
use crate::world::particles::Material;
use crate::world::queries::Query;

pub(super) const MOST_AMOUNT: f32 = 10.0;
/// A fleck fades through its last this many beats.
const FADE: f32 = 16.0;
/// Weak gravity does not make air easier to trap, so the scales never use less than this, in m/s².
const LEAST_GRAVITY: f32 = 9.81;

#[derive(Debug, Default)]
pub(crate) struct Foam {
    pub(super) amount: f32,
    /// The flecks born so far.
    pub(super) created: u64,
    /// The steps taken with foam, which seed its random numbers.
    pub(super) steps: u64,
    /// Oldest first.
    pub(super) flecks: Vec<State>,
}

/// Foam's speeds and times follow from the spacing h, so it looks alike at any scale.
#[derive(Clone, Copy)]
pub(super) struct Scales {
    /// √(h/g), in seconds. A spacing a beat is the speed of the shortest waves.
    pub beat: f32,
    pub dt: f32,
}

impl Foam {
    pub fn amount(&self) -> f32 {
        self.amount
    }

    pub fn set_amount(&mut self, amount: f32) -> Result<(), Error> {
        self.amount = in_range("foam", amount, 0.0, MOST_AMOUNT)?;
        if amount == 0.0 {
            self.flecks = Vec::new();
        }
        Ok(())
    }

    /// Follows a step of `dt` seconds.
    pub fn advance(&mut self, query: &Query, materials: &[Material], dt: f32) {
        if self.amount == 0.0 {
            return;
        }
        let def = query.domain.def();
        let beat = (def.spacing / def.gravity.length().max(LEAST_GRAVITY)).sqrt();
        let scales = Scales { beat, dt };
        self.move_flecks(query, materials, scales);
        self.add_flecks(query, materials, scales);
        self.steps += 1;
    }

    /// Each fleck, and unless it is spray its host's place in the table.
    pub fn iter<'a>(&'a self, query: Query<'a>) -> impl Iterator<Item = (Fleck, Option<usize>)> {
        let (spacing, walls) = (query.domain.def().spacing, query.domain.def().walls);
        self.flecks.iter().filter_map(move |state| {
            let State { number, kind, mut position, mut velocity, .. } = *state;
            let mut host = None;
            if kind != FleckKind::Spray {
                let (index, lists) = (state.find_host(query.table)?, query.table.derived());
                position = lists.positions[index] + spacing * position;
                velocity = lists.velocities[index] + spacing * velocity;
                host = Some(index);
            }
            let position = walls.map_or(position, |(low, high)| position.clamp(low, high));
            let (radius, opacity) = (state.radius * spacing, (state.life / FADE).min(1.0));
            Some((Fleck { number, kind, position, velocity, radius, opacity }, host))
        })
    }
}
