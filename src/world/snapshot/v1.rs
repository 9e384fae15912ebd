//! Version 1, which is released: nothing here may change. Field names are the CBOR keys, and
//! `docs/snapshots.md` says what each means.

use crate::files::pod;
use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::collections::BTreeMap;

pub(crate) type Vector = [f32; 2];
pub(crate) type Point = [f64; 2];
pub(crate) type Colour = [f32; 4];

#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub state: State,
    pub core: Core,
    pub mesh: ByteBuf,
    pub classifier: ByteBuf,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct State {
    pub def: Settings,
    pub units: Units,
    pub time: f64,
    pub pacing: Stiffness,
    pub materials: Vec<Material>,
    pub roster: ParticleTable,
    pub groups: Registry<usize>,
    pub new_groups: Vec<u64>,
    pub bodies: Registry<Body>,
    pub emitters: Registry<Nozzle>,
    pub drains: Registry<Shape>,
    pub regions: Registry<Region>,
    pub forces: BTreeMap<u64, Vector>,
    pub next_expiry: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Registry<T> {
    pub created: u64,
    pub items: BTreeMap<u64, T>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    pub spacing: f32,
    pub gravity: Vector,
    pub walls: Option<(Vector, Vector)>,
    pub slip: bool,
    pub compression: f32,
    pub max_particles: usize,
    pub strategy: Strategy,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Strategy {
    pub name: String,
    pub x: Option<f64>,
    pub padding: Option<u32>,
    pub key_frames: Option<u32>,
    pub retriangulation: Option<Retriangulation>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Retriangulation {
    Warm,
    Cold,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Units {
    pub spacing: f64,
    pub origin: Point,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Stiffness {
    pub head: f32,
    pub stiffness: f32,
    pub most_mass: f32,
    pub least_mass: f32,
    pub size: f32,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Material {
    pub name: String,
    pub kind: MaterialKind,
    pub density: f32,
    pub colour: Colour,
    pub viscosity: f32,
    pub surface_tension: f32,
    pub mixing: f32,
    pub stiffness: f32,
    pub breaking_strain: f32,
    pub friction: f32,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum MaterialKind {
    Liquid,
    Solid,
    Granular,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ParticleTable {
    pub created: u64,
    #[serde(with = "pod")]
    pub records: Vec<Record>,
    #[serde(with = "pod")]
    pub colours: Vec<Colour>,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Record {
    pub id: u64,
    pub group: u64,
    pub user_data: u64,
    pub expiry: f64,
    pub slot: u32,
    pub padding: u32,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Shape {
    Circle { centre: Point, radius: f64 },
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Body {
    pub kind: BodyKind,
    pub outline: Shape,
    pub density: f32,
    pub slip: bool,
    pub friction: f32,
    pub restitution: f32,
    pub position: Point,
    pub angle: f64,
    pub velocity: Vector,
    pub spin: f32,
    pub drive: Drive,
    pub impulse: Vector,
    pub angular_impulse: f32,
    pub recent_force: Vector,
    pub recent_torque: f32,
    pub is_astray: bool,
    pub repose: SleepState,
    pub anchor: Pose,
}

/// x, y and an angle.
pub(crate) type Pose = [f64; 3];

#[derive(Serialize, Deserialize)]
pub(crate) enum BodyKind {
    Fixed,
    Kinematic,
    Dynamic,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Drive {
    Coasting,
    Track { track: Track, start: Point, angle: f64, since: f64 },
    Target { position: Point, angle: f64 },
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Track {
    pub stops: Vec<(f64, Pose)>,
    pub eased: bool,
    pub repeated: bool,
    pub start: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SleepState {
    pub seconds: f32,
    pub is_asleep: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Nozzle {
    pub def: Emitter,
    pub travelled: f64,
    pub is_odd_row: bool,
    pub held: Vec<(u64, f32)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Emitter {
    pub position: Vector,
    pub width: f32,
    pub matter: Matter,
    pub duration: f32,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Matter {
    pub material: u8,
    pub velocity: Vector,
    pub spin: f32,
    pub colour: Option<Colour>,
    pub lifetime: f32,
    pub user_data: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Region {
    pub shape: Shape,
    pub inside: Vec<u64>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Core {
    pub particles: Slots,
    pub urgency: f32,
    pub is_tangled: bool,
    pub disorder: usize,
    pub sleep: TileSleep,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Slots {
    pub used: usize,
    #[serde(with = "pod")]
    pub motions: Vec<Motion>,
    #[serde(with = "pod")]
    pub cells: Vec<Cell>,
    pub has_matter: bool,
    #[serde(with = "pod")]
    pub stresses: Vec<Stress>,
    #[serde(with = "pod")]
    pub bonds: Vec<Bonds>,
    #[serde(with = "pod")]
    pub materials: Vec<u32>,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Motion {
    pub position: Vector,
    pub velocity: Vector,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Cell {
    pub rest_area: f32,
    pub mean_compression: f32,
    pub inverse_mass: f32,
    pub pressure: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Stress {
    pub xx: f32,
    pub yy: f32,
    pub xy: f32,
    pub padding: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Bonds {
    pub partners: [u32; 6],
    pub lengths: [f32; 6],
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TileSleep {
    #[serde(with = "pod")]
    pub anchors: Vec<Vector>,
    pub tiles: Vec<SleepState>,
}
