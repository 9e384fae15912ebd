//! A scripted game that does between steps what the built-in scenes do not: it digs, blasts, pours,
//! drives, edits and asks.

use std::error::Error;
use vorofluid::navigation::Agent;
use vorofluid::{
    Backend, BodyDef, BodyId, BodyKind, Emitter, Falloff, Field, JointDef, JointId, Material,
    MaterialId, Matter, Shape, SurfaceMesh, Track, Vec2, World, WorldDef, WorldLevel,
};

pub const FRAME: f32 = 1.0 / 60.0;
pub const FRAMES: u32 = 180;

/// The ids that the script needs. All of the state is in the world.
pub struct Game {
    paddle: BodyId,
    raft: BodyId,
    axle: JointId,
    ink: MaterialId,
}

impl Game {
    pub fn new(backend: Backend) -> Result<(Self, World), vorofluid::Error> {
        let tank = WorldDef::game(0.025).walls([0.0, 0.0], [3.0, 2.0]).wall_contact_angle(1.1);
        let mut world = World::new(tank, backend)?;
        world.set_foam_amount(1.0)?;
        let hill = Shape::polygon([[1.7, 0.0], [3.0, 0.0], [3.0, 0.7], [2.0, 0.6]]);
        world.add_body(BodyDef::fixed(hill).carvable(true))?;
        world.add_body(BodyDef::fixed(Shape::polyline([[0.1, 1.2], [0.4, 1.0], [0.7, 1.1]])))?;
        let paddle = world.add_body(BodyDef::kinematic(Shape::circle([0.3, 0.25], 0.07)))?;
        let lift =
            Track::new().to(0.7, [0.0, 0.2], 0.5).to(1.4, [0.0, 0.0], 0.0).eased().repeated();
        world.add_body(BodyDef::kinematic(Shape::rect([1.3, 0.1], [1.5, 0.15])).track(lift))?;
        let raft = BodyDef::dynamic(Shape::rect([0.8, 0.6], [1.2, 0.68]), 400.0);
        let raft = world.add_body(raft.angle(0.3))?;
        let axle = add_machines(&mut world)?;

        let mut ink = Material::liquid("ink");
        (ink.density, ink.viscosity, ink.surface_tension, ink.mixing) = (850.0, 2.0, 5.0, 1.0);
        let ink = world.add_material(ink)?;
        let sand = world.add_material(Material::granular("sand"))?;
        let jelly = world.add_material(Material::solid("jelly"))?;
        world.fill(&Shape::rect([0.0, 0.0], [1.7, 0.5]), MaterialId::WATER)?;
        world.fill(&Shape::rect([2.6, 0.75], [2.9, 1.0]), sand)?;
        world.fill(&Shape::circle([0.4, 1.4], 0.12), Matter::new(jelly).spin(3.0))?;
        let jet = Matter::new(ink).velocity([0.7, -1.0]).lifetime(1.2);
        world.add_emitter(Emitter::new([0.8, 1.6], 0.08, jet))?;
        world.add_drain(Shape::circle([0.05, 0.05], 0.08))?;
        world.add_region(Shape::rect([0.5, 0.3], [1.0, 0.6]))?;
        Ok((Self { paddle, raft, axle, ink }, world))
    }

    /// Makes the moves of one frame, and steps.
    pub fn play(&self, world: &mut World, frame: u32) -> Result<(), vorofluid::Error> {
        let time = frame as f32 * FRAME;
        // A lockstep game takes its own sines from the `libm` crate too.
        world.move_body(self.paddle, [0.3 + 0.15 * libm::sinf(4.0 * time), 0.25], time)?;
        if frame % 10 == 5 {
            world.carve(&Shape::circle([1.8 + 0.3 * time, 0.3], 0.13))?;
        }
        let some = world.ids()[frame as usize * 37 % world.len()];
        match frame % 60 {
            10 => world.explode([0.9, 0.2], 0.4, 4.0)?,
            15 => world.apply_body_impulse(self.raft, [5.0, 20.0], [1.0, 0.6])?,
            20 => world.set_joint_motor(self.axle, 3.0 - 2.0 * time, 500.0)?,
            25 => drop(world.remove_particles_in(&Shape::circle([0.6, 0.3], 0.06))?),
            30 => drop(world.fill(&Shape::circle([1.3, 1.8], 0.08), self.ink)?),
            35 => {
                let plank = Shape::capsule([2.2, 1.8], [2.4, 1.85], 0.03);
                world.add_body(BodyDef::dynamic(plank, 700.0).restitution(0.5).spin(2.0))?;
            }
            40 => {
                let pull = Field::radial([1.0, 0.4 * time], 3.0);
                world.add_field(pull.with_falloff(Falloff::Inverse(0.2)))?;
            }
            45 => world.set_gravity([0.5 * time, -9.0])?,
            50 => world.set_velocity(some, [1.0, 2.0])?,
            _ => world.apply_impulse(some, [0.0, 0.1])?,
        }
        world.step(FRAME)
    }

    /// What a game may act on or draw, beyond what the state hash covers.
    pub fn look(&self, world: &World) -> Result<String, Box<dyn Error>> {
        let mut mesh = SurfaceMesh::new();
        world.surface_mesh(&mut mesh);
        let mut level = WorldLevel::new(world, &[BodyKind::Fixed]);
        let pool = Shape::circle([1.0, 0.3], 0.3);
        let seen = format!(
            "{:?}",
            (
                (world.particles_in(&pool)?, world.bodies_in(&pool)?, world.nearest([2.0, 1.0])?),
                (world.ray_cast([0.1, 1.9], [2.5, 0.1])?, world.blobs(), world.surface()),
                (world.events(), world.region_events(), world.body(self.raft)?.liquid_force()),
                (world.foam().collect::<Vec<_>>(), world.colours()),
                (mesh.positions(), mesh.triangles().len()),
                level.path_for(&Agent::new(0.05), [0.4, 1.4], [0.4, 0.7])?,
            )
        );
        // The sign of a zero depends on the platform.
        Ok(seen.replace("-0.0,", "0.0,").replace("-0.0)", "0.0)").replace("-0.0 ", "0.0 "))
    }
}

/// Adds a joint of each kind and a stack of crates, and returns the joint that has a motor.
fn add_machines(world: &mut World) -> Result<JointId, vorofluid::Error> {
    let mut add = |x: f32, y: f32, width: f32| {
        let corner = Vec2::new(x, y);
        world
            .add_body(BodyDef::dynamic(Shape::rect(corner, corner + Vec2::new(width, 0.08)), 600.0))
    };
    for row in 0..4u8 {
        add(2.2 + 0.01 * f32::from(row), 0.7 + 0.09 * f32::from(row), 0.15)?;
    }
    let [wheel, flap, tip] = [add(0.45, 0.5, 0.3)?, add(1.5, 1.3, 0.3)?, add(1.8, 1.3, 0.1)?];
    let [piston, weight] = [add(2.6, 1.4, 0.1)?, add(1.4, 0.9, 0.1)?];
    world.add_joint(JointDef::hinge(flap, None, [1.5, 1.34]).limits(-0.83, 0.21).stiffness(5.0))?;
    world.add_joint(JointDef::weld(tip, flap, [1.8, 1.34]).breaking_force(400.0))?;
    world.add_joint(JointDef::slider(piston, None, [2.65, 1.44], [1.0, 2.0]).limits(-0.2, 0.1))?;
    world.add_joint(JointDef::rope(weight, None, [1.45, 0.94], [1.2, 1.2]))?;
    world.add_joint(JointDef::spring(weight, None, [1.45, 0.94], [1.7, 1.0], 200.0))?;
    world.add_joint(JointDef::hinge(wheel, None, [0.6, 0.54]))
}
