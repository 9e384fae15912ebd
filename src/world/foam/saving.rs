//! Foam to and from a snapshot.

use super::fleck::{FleckKind, State};
use super::set::{Foam, MOST_AMOUNT};
use crate::Error;
use crate::world::ids::{MAX_CREATED, ParticleId};
use crate::world::snapshot::{FARTHEST, foam as saved, is_within, require};

/// By their saved numbers.
const KINDS: [FleckKind; 3] = [FleckKind::Spray, FleckKind::Foam, FleckKind::Bubble];

impl Foam {
    /// `None` if it has never been on.
    pub fn save(&self) -> Option<saved::Foam> {
        let save = |fleck: &State| saved::Fleck {
            number: fleck.number,
            host: fleck.host.number(),
            position: fleck.position.into(),
            velocity: fleck.velocity.into(),
            radius: fleck.radius,
            life: fleck.life,
            kind: KINDS.iter().take_while(|&&kind| kind != fleck.kind).count() as u32,
            padding: 0,
        };
        let Self { amount, created, steps, .. } = *self;
        let flecks = self.flecks.iter().map(save).collect();
        (amount > 0.0 || steps > 0).then_some(saved::Foam { amount, created, steps, flecks })
    }

    pub fn restore(saved: Option<saved::Foam>) -> Result<Self, Error> {
        let Some(saved::Foam { amount, created, steps, flecks }) = saved else {
            return Ok(Self::default());
        };
        let is_sound = (0.0..=MOST_AMOUNT).contains(&amount)
            && created.max(steps) < MAX_CREATED
            && (amount > 0.0 || flecks.is_empty());
        require(is_sound, "the foam")?;
        let restore = |fleck: saved::Fleck| {
            let saved::Fleck { number, radius, life, kind, .. } = fleck;
            let (position, velocity) = (fleck.position.into(), fleck.velocity.into());
            let is_sound = (kind as usize) < KINDS.len()
                && number < created
                && is_within(position, if kind == 0 { FARTHEST } else { 1.0 })
                && is_within(velocity, FARTHEST)
                && (0.0..0.5).contains(&radius)
                && (0.0..1e3).contains(&life);
            require(is_sound, "a fleck of foam")?;
            let (kind, host) = (KINDS[kind as usize], ParticleId(fleck.host));
            Ok(State { number, kind, host, index: 0, position, velocity, radius, life })
        };
        let flecks = flecks.into_iter().map(restore).collect::<Result<_, Error>>()?;
        Ok(Self { amount, created, steps, flecks })
    }
}
