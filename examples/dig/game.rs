//! The level and its rules, with no window.

use std::f32::consts::PI;
use vorofluid::{
    Backend, BodyDef, BodyId, Error, JointDef, JointId, MaterialId, Shape, Vec2, World, WorldDef,
};

/// In metres, as is all else.
pub const SIZE: Vec2 = Vec2::new(4.0, 3.0);
const SPACING: f32 = 0.03;
const SPADE_RADIUS: f32 = 0.08;
/// The square metres of earth that the player may dig, and of water that must reach the well.
const MOST_DUG: f32 = 0.8;
const WATER_WANTED: f32 = 0.45;

const AXLE: Vec2 = Vec2::new(1.9, 1.35);
/// The wheel winds the gate up by this much for each radian that it turns, either way...
const WINDING: f32 = 0.04;
/// ...and no higher than this.
const GATE_TRAVEL: f32 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Playing,
    Won,
    /// Too much has run down the crack.
    Lost,
}

pub struct Game {
    pub world: World,
    pub state: State,
    wheel: BodyId,
    gate: JointId,
    /// The most that the wheel has turned. A ratchet keeps the gate from falling back.
    wound: f32,
    dug: f32,
}

fn well() -> Shape {
    Shape::rect([3.15, 0.0], [SIZE.x, 0.9])
}

/// Earth with a pond, a mill cave and a cellar in it.
fn add_earth(world: &mut World) -> Result<(), Error> {
    world.add_body(BodyDef::fixed(Shape::rect([0.0, 0.5], [2.95, 2.85])).carvable(true))?;
    let pond = Shape::capsule([0.55, 2.65], [1.25, 2.65], 0.42);
    let crack = Shape::capsule([0.3, 1.3], [1.0, 1.7], 0.1);
    let cellar = Shape::rect([2.6, 0.5], [3.0, 0.95]);
    for cave in [&pond, &crack, &cellar, &Shape::circle(AXLE, 0.42)] {
        world.carve(cave)?;
    }
    world.add_drain(crack)?;
    world.fill(&pond, MaterialId::WATER)?;
    world.remove_particles_in(&Shape::rect([0.0, 2.8], SIZE))?;
    Ok(())
}

fn add_wheel(world: &mut World) -> Result<BodyId, Error> {
    let hub = BodyDef::dynamic(Shape::circle(AXLE, 0.08), 400.0).angular_damping(1.0);
    let wheel = (0..4u8).fold(hub, |wheel, k| {
        let along = Vec2::from_angle(f32::from(k) * PI / 4.0);
        let (arm, side) = (0.32 * along, 0.02 * along.perp());
        let corners = [arm + side, side - arm, -arm - side, arm - side];
        wheel.part(Shape::polygon(corners.map(|corner| AXLE + corner)), 400.0)
    });
    let wheel = world.add_body(wheel)?;
    world.add_joint(JointDef::hinge(wheel, None, AXLE))?;
    Ok(wheel)
}

/// Rock that no spade cuts, with a gate as the only way through.
fn add_gate(world: &mut World) -> Result<JointId, Error> {
    let rock = BodyDef::fixed(Shape::rect([0.0, 0.0], [3.15, 0.5]))
        .part(Shape::rect([2.95, 0.95], [3.15, SIZE.y]), 0.0);
    let rock = world.add_body(rock)?;
    let gate = world.add_body(BodyDef::dynamic(Shape::rect([3.0, 0.49], [3.1, 1.0]), 2000.0))?;
    let rails = JointDef::slider(gate, Some(rock), [3.05, 0.75], Vec2::Y);
    world.add_joint(rails.limits(0.0, GATE_TRAVEL))
}

impl Game {
    pub fn new() -> Result<Self, Error> {
        let def = WorldDef::game(SPACING).walls(Vec2::ZERO, SIZE);
        let mut world = World::new(def, Backend::cpu())?;
        add_earth(&mut world)?;
        let (wheel, gate) = (add_wheel(&mut world)?, add_gate(&mut world)?);
        Ok(Self { world, state: State::Playing, wheel, gate, wound: 0.0, dug: 0.0 })
    }

    /// Digs along a line, a little at a time, until the spade is worn out.
    pub fn dig(&mut self, from: Vec2, to: Vec2) -> Result<(), Error> {
        let mut at = from;
        while self.state == State::Playing && self.dug < MOST_DUG {
            let next = at.move_towards(to, SPADE_RADIUS);
            self.dug += self.world.carve(&Shape::capsule(at, next, SPADE_RADIUS))?;
            if next == to {
                break;
            }
            at = next;
        }
        Ok(())
    }

    pub fn step(&mut self, dt: f32) -> Result<(), Error> {
        self.wound = self.wound.max(self.world.body(self.wheel)?.angle().abs());
        let lack = (WINDING * self.wound).min(GATE_TRAVEL) - self.world.joint(self.gate)?.position;
        // A motor that is set to the same speed again lets the world sleep.
        let speed = if lack > 0.01 { 0.3 } else { 0.0 };
        self.world.set_joint_motor(self.gate, speed, 1e5)?;
        self.world.step(dt)?;

        if self.state == State::Playing && self.water_in_well()? >= WATER_WANTED {
            self.state = State::Won;
        } else if self.state == State::Playing && area_of(self.world.len()) < WATER_WANTED {
            self.state = State::Lost;
        }
        Ok(())
    }

    fn water_in_well(&self) -> Result<f32, Error> {
        Ok(area_of(self.world.particles_in(&well())?.len()))
    }

    /// One line for the player.
    pub fn status(&self) -> Result<String, Error> {
        let (full, left) = (self.water_in_well()? / WATER_WANTED, 1.0 - self.dug / MOST_DUG);
        let (full, left) = (100.0 * full, 100.0 * left.max(0.0));
        Ok(match self.state {
            State::Playing => format!(
                "Dig the water over the wheel to the well. Well {full:.0}%, spade {left:.0}%. \
                 R starts again."
            ),
            State::Won => format!("You won, with {left:.0}% of the spade left. R plays again."),
            State::Lost => "The water has run down the crack. R tries again.".to_owned(),
        })
    }
}

fn area_of(particles: usize) -> f32 {
    particles as f32 * SPACING * SPACING
}
