//! The physics against theory and experiment, on each back end at default settings. Run with
//! `--nocapture` to see the figures.

#[macro_use]
#[path = "../common/backends.rs"]
mod backends;

mod abuse;
mod bodies;
mod contacts;
#[cfg(feature = "gpu")]
mod devices;
mod fields;
mod game;
mod gaps;
mod islands;
mod joints;
mod layers;
mod machines;
mod materials;
mod obstacles;
#[cfg(feature = "gpu")]
mod pipeline;
mod repeatability;
mod shear;
mod small;
mod solids;
mod sources;
mod suction;
mod support;
mod volume;
mod water;
mod wetting;
