//! From an island's load to its stiffness, and from that to the lengths of substeps and batches.

mod batching;
mod cycles;
mod datum;
mod load;
mod material;
mod potential;
mod squeeze;
mod stiffness;
mod substeps;
mod warning;

pub(crate) use batching::{Drift, Overlap};
pub(crate) use cycles::{Cycles, parts};
pub(crate) use load::{Load, LoadSources, SMALLEST_FILL};
pub(crate) use substeps::Substeps;
pub use warning::Warning;

use super::bodies::{Bodies, BodyKind};
use super::bounds::Bounds;
use super::engine::Engine;
use super::islands::Island;
use super::snapshot::{require, saved};
use crate::Error;
use crate::solver::model::MAX_MATERIALS;
use crate::solver::params::{Coefficients, Params};
use datum::Scratch;
use material::ScaledMaterial;
use squeeze::Squeeze;
use stiffness::Stiffness;

/// A liquid is not softened while it bears more than this share of the load that it is stiff
/// enough for.
const WELL_USED: f32 = 0.6;

/// A pinched cell's faces change too fast to be frozen for longer than a substep. It would
/// rattle, which goes unseen in a lively flow but keeps a calm one awake. So a cycle shortens from
/// this many substeps to one as the flow dies down.
const PINCHED_CYCLE: f64 = 6.0;

/// For each material, whether it is in an island.
type Presence = [bool; MAX_MATERIALS as usize];

#[derive(Default)]
pub(crate) struct TimeStep {
    /// Of the islands that are running.
    stiffness: Stiffness,
    materials: Vec<ScaledMaterial>,
    /// Of the bodies that are near no particles, whose contacts stiffen with their load. They share
    /// it, as a stack that sleeps has nowhere to keep its own.
    dry: Stiffness,
    /// The load that the dry bodies have had since they were last softened.
    dry_load: Option<f32>,
    /// The highest bulk modulus so far, which bounds the forces that a snapshot may hold.
    most_bulk_modulus: f32,
    // Kept between steps, so that a steady step allocates nothing.
    coefficients: Vec<Coefficients>,
    scratch: Scratch,
}

fn scale_materials<'a>(
    scene: &'a LoadSources,
    presence: &'a Presence,
) -> impl Iterator<Item = ScaledMaterial> + 'a {
    let materials = scene.particles.materials().list().iter().zip(presence);
    materials.map(|(material, &is_in)| ScaledMaterial::new(material, scene.domain.units(), is_in))
}

/// The materials of the particles in `tiles`.
fn presence_in(tiles: &[u32], scene: &LoadSources) -> Presence {
    let (mut presence, engine) = ([false; MAX_MATERIALS as usize], scene.engine);
    let is_mixed = scene.particles.materials().present().nth(1).is_some();
    for slot in engine.occupied_in(tiles).take(if is_mixed { usize::MAX } else { 1 }) {
        presence[engine.particles().materials[slot as usize] as usize] = true;
    }
    presence
}

impl TimeStep {
    pub fn stiffness(&self) -> &Stiffness {
        &self.stiffness
    }

    pub fn most_bulk_modulus(&self) -> f32 {
        self.most_bulk_modulus
    }

    /// Measures the load of the running `islands` in the next `span` seconds, and stiffens them to
    /// bear it.
    pub fn adapt<'a>(
        &mut self,
        scene: &LoadSources,
        islands: impl Iterator<Item = Island<'a>> + Clone,
        span: f32,
    ) -> Load {
        let (engine, compression) = (scene.engine, scene.domain.def().compression);
        self.materials.clear();
        self.materials.extend(scale_materials(scene, &presence_in(engine.running(), scene)));
        let count = islands.clone().map(|island| engine.count_in(island.tiles)).max().unwrap_or(0);
        let free = scene.bodies.coupled().filter(|body| body.kind() == BodyKind::Dynamic);
        let body_mass = free.map(|body| body.mass_in(scene.domain.units())).sum();
        self.stiffness.take_in(&self.materials, count, body_mass);

        let load = if count == 0 && islands.clone().all(|island| island.emitters.is_empty()) {
            let heads = islands.map(|island| scene.measure_dry(island));
            let [weight, motion] = heads.fold([0.0f32; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
            self.dry.follow(Load { typical: weight, ..Load::default() });
            self.dry_load = Some(self.dry_load.map_or(weight, |load| load.max(weight)));
            self.stiffness.head = self.dry.head.max(motion / 1.5);
            Load { gravity: scene.domain.gravity_in().length(), ..Load::default() }
        } else {
            let (most_mass, scratch) = (self.stiffness.most_mass, &mut self.scratch);
            let loads = islands.map(|island| scene.measure(island, span, most_mass, scratch));
            let load = loads.reduce(Load::union).unwrap_or_default();
            let heads = engine.running().iter().map(|&tile| engine.rate(tile).head);
            // Spray holds no pressure, so it can be softened at once.
            self.stiffness.head = if load.is_spray { 0.0 } else { heads.fold(0.0, f32::max) };
            self.stiffness.follow(load);
            load
        };
        self.stiffness.gravity = load.gravity;
        self.stiffness.stiffen(&self.materials, compression);
        self.most_bulk_modulus = self.most_bulk_modulus.max(self.stiffness.bulk_modulus);
        load
    }

    /// Follows a tick of `elapsed` seconds under `load`: stiffens the running `islands` if they were
    /// squeezed too far, and softens them if they could bear far more.
    pub fn review<'a>(
        &mut self,
        islands: impl Iterator<Item = Island<'a>>,
        (engine, bodies): (&mut Engine, &Bodies),
        load: Load,
        elapsed: f32,
        compression: f32,
    ) {
        let stiffness = &mut self.stiffness;
        let full_head = stiffness.bulk_modulus * compression / stiffness.most_mass;
        let crossings = elapsed / stiffness.crossing_time(compression);
        let (mut borne, mut demand) = (0.0f32, 0.0f32);
        for island in islands {
            let Some(&first) = island.tiles.first() else { continue };
            let (squeeze, mut overload) =
                (Squeeze::of(island.tiles, engine), engine.rate(first).overload);
            let is_free = |&id| bodies.get(id).is_ok_and(|body| body.kind() == BodyKind::Dynamic);
            let can_yield = island.bodies.iter().any(is_free);
            let factor = squeeze.answer(&mut overload, compression, crossings, can_yield);
            island.tiles.iter().for_each(|&tile| engine.rate_mut(tile).overload = overload);
            demand = demand.max(factor.unwrap_or(0.0) * full_head);
            borne = borne.max(squeeze.most / compression * full_head);
        }
        let floor = (3.0 * load.peak.max(load.typical)).max(borne / WELL_USED);
        stiffness.relax(floor, elapsed, compression);
        let head = stiffness.head.max(demand).min(stiffness::MOST_HEAD);
        engine.change_rates(|rate| rate.head = head);
    }

    /// Softens the dry bodies' contacts over `elapsed` seconds, if their load has been far below
    /// what they can bear.
    pub fn review_dry(&mut self, elapsed: f32, compression: f32) {
        if let Some(load) = self.dry_load.take() {
            self.dry.take_in(&[], 0, 0.0);
            self.dry.stiffen(&[], compression);
            self.dry.relax(3.0 * load, elapsed, compression);
        }
    }

    /// As of the last [`adapt`](Self::adapt), which found `load`.
    pub fn longest_substep(&self, scene: &LoadSources, load: Load) -> Substeps {
        // A GPU's rings are a batch old, which leaves no margin for the long steps of lively flow.
        let load = if scene.engine.backend().is_gpu { Load { stir: 0.0, ..load } } else { load };
        let usual = Substeps::new(
            &self.stiffness,
            &self.materials,
            scene.bodies.least_mass(scene.domain.units()),
            scene.domain.def().compression,
            load,
        );
        let most = load
            .pinched
            .map_or(f64::INFINITY, |unrest| (PINCHED_CYCLE * f64::from(unrest)).ceil().max(1.0));
        Substeps { to_a_cycle: usual.to_a_cycle.min(most), ..usual }
    }

    /// Fills in the rest of `params` from its `dt`, and returns each material's coefficients.
    pub fn configure(
        &mut self,
        params: &mut Params,
        compression: f32,
        least_body_mass: f32,
    ) -> &[Coefficients] {
        self.stiffness.configure(
            params,
            &self.materials,
            compression,
            least_body_mass,
            &mut self.coefficients,
        );
        &self.coefficients
    }

    /// About the stiffness of the stiffest island, were it to hold every material. Sets `materials`
    /// to those.
    fn foresee(&self, scene: &LoadSources, materials: &mut Vec<ScaledMaterial>) -> Stiffness {
        let (engine, all) = (scene.engine, scene.particles.materials());
        let mut presence = [false; MAX_MATERIALS as usize];
        all.iter().for_each(|(id, _)| presence[id.index()] = all.is_present(id));
        materials.clear();
        materials.extend(scale_materials(scene, &presence));
        let gravity = scene.domain.most_pull(Bounds::ALL);
        let mut stiffness = Stiffness { gravity, ..Stiffness::default() };
        stiffness.take_in(materials, scene.particles.len(), 0.0);

        let (mut head, mut scratch) =
            (if engine.tiles().is_empty() { self.dry.head } else { 0.0 }, Scratch::default());
        for (pack, own) in (0..).zip(engine.tiles()).filter(|(tile, own)| own.pack == *tile) {
            head = head.max(own.rate.head);
            if own.is_new {
                let tiles: Vec<u32> = engine.tiles_of(pack).collect();
                let island = Island { tiles: &tiles, ..Island::default() };
                let load = scene.measure(island, 0.0, stiffness.most_mass, &mut scratch);
                head = head.max(load.typical).max(load.sudden);
            }
        }
        let units = scene.domain.units();
        let jets = scene.sources.jets().map(|jet| units.vector_in(jet.velocity()).length());
        let speeds = scene.bodies.coupled().map(|body| body.surface_speed(units, scene.now));
        let speed = jets.chain(speeds).fold(0.0, f32::max);
        stiffness.head = head;
        stiffness.follow(Load { typical: 0.5 * speed * speed, ..Load::default() });
        stiffness.stiffen(materials, scene.domain.def().compression);
        stiffness
    }

    /// About the shortest substep that any island would take now.
    pub fn preview_substep(&mut self, scene: &LoadSources) -> f64 {
        let mut materials = std::mem::take(&mut self.materials);
        self.stiffness = self.foresee(scene, &mut materials);
        self.materials = materials;
        self.longest_substep(scene, Load::default()).longest
    }

    /// The speed, in m/s, and the pressure, in pascals, that the scene's load can reach.
    pub fn scales(&self, scene: &LoadSources) -> (f32, f32) {
        let Stiffness { head, most_mass, .. } = self.foresee(scene, &mut Vec::new());
        let head = head.max(1.0);
        (
            (2.0 * head).sqrt() * scene.domain.def().spacing,
            head * most_mass.max(1e-3) * scene.domain.units().mass() as f32,
        )
    }

    pub fn save(&self) -> saved::Stiffness {
        let (head, stiffness) = (self.dry.head, self.most_bulk_modulus);
        saved::Stiffness { head, stiffness, most_mass: 1.0, least_mass: 1.0, size: 0.0 }
    }

    pub fn restore(saved: saved::Stiffness) -> Result<Self, Error> {
        let saved::Stiffness { head, stiffness: most_bulk_modulus, .. } = saved;
        require(
            [head, most_bulk_modulus].iter().all(|load| (0.0..1e30).contains(load)),
            "the load",
        )?;
        let dry = Stiffness { head, ..Stiffness::default() };
        Ok(Self { dry, most_bulk_modulus, ..Self::default() })
    }
}
