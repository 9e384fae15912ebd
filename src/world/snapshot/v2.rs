//! Version 2, in which a cell's compression and the contacts' forces are state. Field names are the
//! CBOR keys, and `docs/snapshots.md` says what each means. What has not changed keeps version 1's
//! types.

pub(crate) use super::v1::*;

use crate::files::pod;
use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub state: State,
    pub wall_surface: Surface,
    pub contacts: Vec<Contact>,
    pub core: Core,
    pub mesh: ByteBuf,
    pub classifier: ByteBuf,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Surface {
    pub friction: f32,
    pub restitution: f32,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Contact {
    pub parts: [(Option<u64>, u32); 2],
    pub point: Vector,
    pub force: Vector,
    pub is_pressed: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Core {
    pub particles: Slots,
    pub tiles: Vec<Tile>,
    pub disorder: usize,
    pub work: u64,
    pub sleep: TileSleep,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Tile {
    pub pack: u32,
    pub is_new: bool,
    pub head: f32,
    pub bulk_modulus: f32,
    pub drift_rate: f32,
    pub is_tangled: bool,
    pub overload: f32,
    pub rises: u32,
    pub is_trapped: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Slots {
    pub used: usize,
    #[serde(with = "pod")]
    pub motions: Vec<Motion>,
    #[serde(with = "pod")]
    pub cells: Vec<Cell>,
    pub has_stress_and_bonds: bool,
    #[serde(with = "pod")]
    pub stresses: Vec<Stress>,
    #[serde(with = "pod")]
    pub bonds: Vec<Bonds>,
    #[serde(with = "pod")]
    pub materials: Vec<u32>,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Cell {
    pub compression: f32,
    pub mean_compression: f32,
    pub inverse_mass: f32,
    pub pressure: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Bonds {
    pub partners: [u32; 6],
    pub lengths: [f32; 6],
    pub vibration: Vector,
}
