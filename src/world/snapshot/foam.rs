//! Foam as it is saved, under a key that a snapshot may lack.

use crate::files::pod;
use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(crate) struct Foam {
    pub amount: f32,
    pub created: u64,
    pub steps: u64,
    #[serde(with = "pod")]
    pub flecks: Vec<Fleck>,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Fleck {
    pub number: u64,
    pub host: u64,
    pub position: [f32; 2],
    pub velocity: [f32; 2],
    pub radius: f32,
    pub life: f32,
    pub kind: u32,
    pub padding: u32,
}
