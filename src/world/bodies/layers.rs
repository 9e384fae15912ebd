//! Collision layers: what passes through what.

use crate::Error;

const COUNT: u8 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Layers {
    /// The one that the body is in.
    pub own: u8,
    /// A bit for each one that it lets through.
    pub passes: u16,
}

pub(crate) fn check_layer(name: &'static str, layer: u8) -> Result<u8, Error> {
    if layer >= COUNT {
        return Err(Error::invalid(name, format!("must be from 0 to {}, not {layer}", COUNT - 1)));
    }
    Ok(layer)
}

impl Layers {
    pub fn new(own: u8, passes: &[u8]) -> Result<Self, Error> {
        let bits = passes.iter().map(|&layer| Ok::<_, Error>(1 << check_layer("passes", layer)?));
        let passes = bits.into_iter().try_fold(0u16, |all, bit| bit.map(|bit: u16| all | bit))?;
        Ok(Self { own: check_layer("layer", own)?, passes })
    }

    pub fn passed(self) -> impl Iterator<Item = u8> {
        (0..COUNT).filter(move |layer| self.passes >> layer & 1 == 1)
    }

    /// Whether it lets through none of `layers`, which are bits.
    pub fn stops(self, layers: u32) -> bool {
        u32::from(self.passes) & layers == 0
    }

    pub fn collides_with(self, other: Self) -> bool {
        self.stops(1 << other.own) && other.stops(1 << self.own)
    }
}
