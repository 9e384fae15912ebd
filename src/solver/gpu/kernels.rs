//! The compute pipelines, each compiled when first needed and with only what the world holds.

use super::layout;
use crate::solver::{Batch, model};
use std::collections::HashMap;
use std::sync::{Mutex, OnceLock, PoisonError};

/// Uniform buffers come first among the bindings, and the one that is only read comes last.
const UNIFORMS: u32 = 2;
const BINDINGS: u32 = 10;

macro_rules! sources {
    ($($file:literal),*) => {
        concat!($(include_str!(concat!("../../../shaders/", $file, ".wgsl"))),*)
    };
}

/// What a world holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Contents {
    obstacles: bool,
    pub bodies: bool,
    pub stress: bool,
    tension: bool,
    interfaces: bool,
    wet_grains: bool,
    fields: bool,
    pub bonds: bool,
    /// Whether the cell pass has the code for a batch's last cycle.
    reports: bool,
    /// Whether the force pass is a cycle's first.
    is_first: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kernel {
    Cells(Contents),
    Pressures(Contents),
    Bodies,
    Forces(Contents),
    StepBonds(Contents),
    FinishBonds(Contents),
    FinishBodies,
    Sight,
    Classify,
    Edit,
    Relink,
}

#[derive(Debug, Default)]
pub(super) struct Kernels {
    layout: OnceLock<wgpu::BindGroupLayout>,
    /// One for all, so that no driver binds the buffers again for each pipeline.
    pipeline_layout: OnceLock<wgpu::PipelineLayout>,
    pipelines: Mutex<HashMap<Kernel, wgpu::ComputePipeline>>,
}

impl Contents {
    pub fn of(batch: &Batch) -> Self {
        Self {
            obstacles: !batch.boundary.nodes.is_empty(),
            bodies: batch.bodies.len() > 1,
            stress: batch.params.has_stress != 0,
            tension: batch.params.has_tension != 0 || batch.params.interface_tension > 0.0,
            bonds: batch.params.bond_steps != 0,
            interfaces: batch.params.has_interfaces != 0,
            wet_grains: batch.params.has_wet_grains != 0,
            fields: !batch.fields.is_empty(),
            reports: true,
            is_first: false,
        }
    }

    // Each later pass leaves out what it does not know of, so that more worlds share its pipeline.

    pub fn for_pressures(self) -> Self {
        Self { bodies: self.bodies, stress: self.stress, ..Self::default() }
    }

    pub fn for_forces(self, is_first: bool) -> Self {
        Self { stress: self.stress, bonds: self.bonds, is_first, ..self.for_bonds() }
    }

    pub fn for_bonds(self) -> Self {
        Self { obstacles: self.obstacles, bodies: self.bodies, ..Self::default() }
    }

    /// Leaving the reports out spares plain liquid a quarter of its cell pass. Other worlds gain
    /// too little to wait for a second pipeline.
    pub fn before_last_cycle(self) -> Self {
        Self { reports: !self.is_plain(), ..self }
    }

    /// Whether the passes have no use for the materials or the bodies.
    pub fn is_plain(self) -> bool {
        Self { reports: false, ..self } == Self::default()
    }

    fn wgsl_constants(self) -> String {
        let flags = [
            ("HAS_OBSTACLES", self.obstacles),
            ("HAS_BODIES", self.bodies),
            ("HAS_STRESS", self.stress),
            ("HAS_TENSION", self.tension),
            ("HAS_INTERFACES", self.interfaces),
            ("HAS_WET_GRAINS", self.wet_grains),
            ("HAS_FIELDS", self.fields),
            ("HAS_BONDS", self.bonds),
            ("HAS_REPORTS", self.reports),
            ("IS_FIRST_SUBSTEP", self.is_first),
        ];
        flags.map(|(name, value)| format!("const {name} = {value};\n")).concat()
    }
}

impl Kernel {
    /// The entry point, and the source that it is in.
    fn source(self) -> (&'static str, String) {
        let bonds = sources!("rings", "reactions", "frozen_contacts", "collisions", "bonds");
        let (entry, contents, body) = match self {
            Self::Cells(contents) => (
                "cell_pass",
                contents,
                sources!(
                    "rings",
                    "reactions",
                    "contacts",
                    "frozen_contacts",
                    "wedges",
                    "cuts",
                    "noise",
                    "cells",
                    "tension",
                    "adhesion",
                    "fields",
                    "wetting",
                    "stress",
                    "pressures",
                    "cell_pass"
                ),
            ),
            Self::Pressures(contents) => (
                "pressure_pass",
                contents,
                sources!(
                    "faces",
                    "reactions",
                    "frozen_contacts",
                    "stress",
                    "pressures",
                    "pressure_pass"
                ),
            ),
            Self::Forces(contents) => (
                "force_pass",
                contents,
                sources!(
                    "faces",
                    "reactions",
                    "frozen_contacts",
                    "collisions",
                    "stress",
                    "noise",
                    "smoothing",
                    "force_pass"
                ),
            ),
            Self::StepBonds(contents) => ("step_bonds", contents, bonds),
            Self::FinishBonds(contents) => ("finish_bonds", contents, bonds),
            Self::Bodies => {
                ("advance_bodies", Contents::default(), sources!("reactions", "bodies"))
            }
            Self::FinishBodies => {
                ("finish_bodies", Contents::default(), sources!("reactions", "bodies"))
            }
            Self::Sight => ("sight", Contents::default(), sources!("rings", "classifier")),
            Self::Classify => ("classify", Contents::default(), sources!("rings", "classifier")),
            Self::Edit => ("edit", Contents::default(), sources!("rings", "uploads")),
            Self::Relink => ("relink", Contents::default(), sources!("rings", "uploads")),
        };
        let constants =
            [model::wgsl_constants(), layout::wgsl_constants(), contents.wgsl_constants()];
        (entry, constants.concat() + sources!("common", "links") + body)
    }
}

impl Kernels {
    pub fn layout(&self, device: &wgpu::Device) -> &wgpu::BindGroupLayout {
        self.layout.get_or_init(|| {
            let entry = |binding| wgpu::BindGroupLayoutEntry {
                binding,
                visibility: wgpu::ShaderStages::COMPUTE,
                ty: wgpu::BindingType::Buffer {
                    ty: match binding {
                        ..UNIFORMS => wgpu::BufferBindingType::Uniform,
                        _ => {
                            wgpu::BufferBindingType::Storage { read_only: binding + 1 == BINDINGS }
                        }
                    },
                    has_dynamic_offset: false,
                    min_binding_size: None,
                },
                count: None,
            };
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some("vorofluid solver"),
                entries: &(0..BINDINGS).map(entry).collect::<Vec<_>>(),
            })
        })
    }

    pub fn get(&self, device: &wgpu::Device, kernel: Kernel) -> wgpu::ComputePipeline {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        pipelines.entry(kernel).or_insert_with(|| self.compile(device, kernel)).clone()
    }

    fn compile(&self, device: &wgpu::Device, kernel: Kernel) -> wgpu::ComputePipeline {
        let (entry, source) = kernel.source();
        let label = Some(entry);
        let descriptor =
            wgpu::ShaderModuleDescriptor { label, source: wgpu::ShaderSource::Wgsl(source.into()) };
        // wgpu's counter in every loop stops drivers from unrolling those over the cuts.
        let checks = wgpu::ShaderRuntimeChecks {
            force_loop_bounding: false,
            ..wgpu::ShaderRuntimeChecks::checked()
        };
        // SAFETY: every loop ends. Each counts up to a fixed number, bar the searches of the
        // boundary's tree and of the fields, whose links all lead forward.
        let module = unsafe { device.create_shader_module_trusted(descriptor, checks) };
        let layout = self.pipeline_layout.get_or_init(|| {
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some("vorofluid solver"),
                bind_group_layouts: &[Some(self.layout(device))],
                immediate_size: 0,
            })
        });
        device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(layout),
            module: &module,
            entry_point: label,
            compilation_options: Default::default(),
            cache: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each kernel for plain liquid and for a world with everything, by a name for its file.
    fn sources() -> Vec<(String, String)> {
        let plain = Contents { reports: true, ..Contents::default() };
        let full = Contents {
            obstacles: true,
            bodies: true,
            stress: true,
            tension: true,
            interfaces: true,
            wet_grains: true,
            fields: true,
            bonds: true,
            ..plain
        };
        let mut kernels = vec![Kernel::Bodies, Kernel::FinishBodies, Kernel::Edit, Kernel::Relink];
        kernels.extend([Kernel::Sight, Kernel::Classify, Kernel::Cells(plain.before_last_cycle())]);
        for contents in [plain, full] {
            kernels.extend([
                Kernel::Cells(contents),
                Kernel::Pressures(contents.for_pressures()),
                Kernel::Forces(contents.for_forces(true)),
                Kernel::Forces(contents.for_forces(false)),
                Kernel::StepBonds(contents.for_bonds()),
                Kernel::FinishBonds(contents.for_bonds()),
            ]);
        }
        let numbered = kernels.into_iter().map(Kernel::source).enumerate();
        numbered
            .map(|(number, (entry, source))| (format!("{entry}.{number}.wgsl"), source))
            .collect()
    }

    /// SwiftShader runs the body of such a loop again for invocations that have left it, with
    /// their loads masked out, and those results replace the true ones.
    #[test]
    fn no_loop_is_tested_at_its_end() {
        for (name, source) in sources() {
            let mut code = source.lines().filter_map(|line| line.split("//").next());
            let is_bare = |line: &str| line.split([' ', '{']).any(|word| word == "loop");
            assert_eq!(code.find(|line| is_bare(line)), None, "use `for` or `while` in {name}");
        }
    }

    #[test]
    #[ignore = "a step of scripts/check-shaders"]
    fn export_shaders() {
        let folder = std::path::PathBuf::from(std::env::var_os("VOROFLUID_SHADERS").unwrap());
        for (name, source) in sources() {
            std::fs::write(folder.join(name), source).unwrap();
        }
    }
}
