//! Version 2, in which a cell's compression and the contacts' forces are state. Field names are the
//! CBOR keys, and `docs/snapshots.md` says what each means. What has not changed keeps version 1's
//! types.

pub(crate) use super::v1::*;

use crate::files::pod;
use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::collections::BTreeMap;

#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub state: State,
    pub wall_surface: Surface,
    pub contacts: Vec<Contact>,
    pub rigging: Rigging,
    pub fields: Registry<Field>,
    pub core: Core,
    pub mesh: ByteBuf,
    pub classifier: ByteBuf,
    pub foam: Option<super::foam::Foam>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Surface {
    pub friction: f32,
    pub restitution: f32,
    pub contact_angle: f32,
}

/// The contact angle of what was saved with none.
pub(crate) const fn right_angle() -> f32 {
    std::f32::consts::FRAC_PI_2
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Field {
    pub kind: FieldKind,
    pub centre: Option<Vector>,
    pub vector: Vector,
    pub area: Option<Shape>,
    pub falloff: Falloff,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum FieldKind {
    Radial,
    Vortex,
    Uniform,
    Wind,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Falloff {
    None,
    Linear(f32),
    Inverse(f32),
    InverseSquare(f32),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Contact {
    pub parts: [(Option<u64>, u32); 2],
    pub point: Vector,
    pub force: Vector,
    pub is_pressed: bool,
}

/// What bodies, materials and regions have gained since version 1.
#[derive(Serialize, Deserialize)]
pub(crate) struct Rigging {
    pub bodies: BTreeMap<u64, BodyExtras>,
    pub joints: Registry<Joint>,
    pub touching: Vec<Pair>,
    pub material_layers: Vec<u8>,
    pub regions: BTreeMap<u64, RegionExtras>,
}

pub(crate) type Pair = (u64, Option<u64>);
/// A force in x and y, and a torque.
pub(crate) type Load = [f32; 3];

#[derive(Serialize, Deserialize)]
pub(crate) struct BodyExtras {
    pub name: Option<String>,
    pub parts: Vec<(Shape, f32)>,
    pub lock_rotation: bool,
    pub linear_damping: f32,
    pub angular_damping: f32,
    pub gravity_scale: f32,
    pub layer: u8,
    pub passes: u16,
    pub contact_angle: f32,
    pub is_carvable: bool,
    pub gap_load: Load,
    pub seepage: Load,
    pub liquid_force: Vector,
    pub wetted_share: f32,
    pub is_in_liquid: bool,
}

impl Default for BodyExtras {
    fn default() -> Self {
        Self {
            name: None,
            parts: Vec::new(),
            lock_rotation: false,
            linear_damping: 0.0,
            angular_damping: 0.0,
            gravity_scale: 1.0,
            layer: 0,
            passes: 0,
            contact_angle: right_angle(),
            is_carvable: false,
            gap_load: [0.0; 3],
            seepage: [0.0; 3],
            liquid_force: [0.0; 2],
            wetted_share: 0.0,
            is_in_liquid: false,
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct RegionExtras {
    pub bodies: Vec<u64>,
    pub carrier: Option<(u64, Shape)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Joint {
    pub kind: JointKind,
    pub a: u64,
    pub b: Option<u64>,
    pub anchors: [Vector; 2],
    pub axis: Vector,
    pub angle: f64,
    pub length: Option<f32>,
    pub limits: Option<[f32; 2]>,
    pub motor: [f32; 2],
    pub stiffness: f32,
    pub damping: f32,
    pub breaking_force: f32,
    pub breaking_torque: f32,
    pub collide: bool,
    pub warm_start: [f32; 5],
    pub load: Load,
    pub recent_load: Load,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JointKind {
    Hinge,
    Slider,
    Weld,
    Rope,
    Spring,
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
