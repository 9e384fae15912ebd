//! Random calls on a world, with a check of all that must hold after each step.
//!
//! A wall of no thickness splits the tank from floor to ceiling, so a particle that changes sides
//! has leaked.

use fastrand::Rng;
use std::collections::HashMap;
use vorofluid::graph::Strategy;
use vorofluid::{
    Backend, BodyDef, BodyKind, Emitter, Error, Falloff, Field, Material, MaterialId, Matter,
    ParticleId, Shape, Track, Vec2, World, WorldDef,
};

pub type Fault = Box<dyn std::error::Error>;

const SPACING: f32 = 0.05;
/// The tank reaches this far from the divider, and this high.
const SIZE: f32 = 1.2;
/// The most bodies, and likewise fields, emitters, drains and regions.
const CROWD: usize = 4;

pub struct Monkey {
    pub world: World,
    backend: Backend,
    rng: Rng,
    is_on_the_right: HashMap<ParticleId, bool>,
    /// Those before the world was last resumed from a snapshot.
    earlier_substeps: u64,
}

/// Checks what holds in any world: all is finite and inside the walls.
pub fn check(world: &World) -> Result<(), Fault> {
    let (low, high) = world.walls().unwrap_or((Vec2::MIN, Vec2::MAX));
    for &id in world.ids() {
        let own = world.particle(id)?;
        let is_inside = own.position.cmpge(low).all() && own.position.cmple(high).all();
        if !(is_inside && own.velocity.is_finite() && own.pressure.is_finite()) {
            return Err(format!("at {:.3} s: {own:?}", world.time()).into());
        }
    }
    match world.bodies().find(|(_, body)| !body.position().extend(body.angle()).is_finite()) {
        Some((_, body)) => Err(format!("at {:.3} s: {body:?}", world.time()).into()),
        None => Ok(()),
    }
}

impl Monkey {
    pub fn new(seed: u64, backend: Backend) -> Result<Self, Error> {
        let def = WorldDef::new(SPACING).walls([-SIZE, 0.0], [SIZE, SIZE]).max_particles(400);
        let mut world = World::new(def, backend.clone())?;
        world.add_body(BodyDef::fixed(Shape::polyline([[0.0, -0.1], [0.0, SIZE + 0.1]])))?;
        let (mut oil, mut jelly) = (Material::liquid("oil"), Material::solid("jelly"));
        (oil.density, oil.viscosity, oil.surface_tension, oil.mixing) = (700.0, 0.01, 5.0, 2.0);
        (jelly.stiffness, jelly.breaking_strain) = (5e4, 0.3);
        for material in [oil, jelly, Material::granular("sand")] {
            world.add_material(material)?;
        }
        world.fill(&Shape::rect([-SIZE, 0.0], [SIZE, 0.2]), MaterialId::WATER)?;
        let rng = Rng::with_seed(seed);
        Ok(Self { world, backend, rng, is_on_the_right: HashMap::new(), earlier_substeps: 0 })
    }

    pub fn substeps(&self) -> u64 {
        self.earlier_substeps + self.world.stats().substeps
    }

    /// Makes a few calls and a step.
    pub fn play(&mut self) -> Result<(), Fault> {
        for _ in 0..self.rng.u8(..4) {
            let outcome = match self.rng.u8(..11) {
                0..=2 => self.add_or_remove_particles(),
                3..=5 => self.change_a_particle(),
                6 | 7 => self.change_a_body(),
                8 => self.change_a_flow(),
                9 => self.change_a_field(),
                _ => self.change_the_world(),
            };
            match outcome {
                // A place may be taken, the world full, or a body of the wrong kind.
                Ok(()) | Err(Error::InvalidArgument { .. } | Error::TooManyParticles { .. }) => {}
                Err(error) => return Err(error.into()),
            }
        }
        let sides = self.world.positions().iter().map(|at| at.x > 0.0);
        self.is_on_the_right = self.world.ids().iter().copied().zip(sides).collect();
        self.world.step(0.03 * self.rng.f32().powi(2))?;
        check(&self.world)?;
        self.check_sides()?;
        self.check_queries()
    }

    fn check_sides(&self) -> Result<(), Fault> {
        for (id, at) in self.world.ids().iter().zip(self.world.positions()) {
            // Within rounding of the divider, a position does not tell the side.
            if at.x.abs() > 1e-5 && self.is_on_the_right.get(id) == Some(&(at.x < 0.0)) {
                return Err(format!("at {:.3} s: {id:?} leaked to {at}", self.world.time()).into());
            }
        }
        Ok(())
    }

    fn check_queries(&mut self) -> Result<(), Fault> {
        let (area, world) = (self.area(), &self.world);
        let inside = world.positions().iter().filter(|&&at| area.contains(at)).count();
        if world.particles_in(&area)?.len() != inside || world.blobs().concat().len() != world.len()
        {
            return Err(format!("at {:.3} s: a query lost a particle", world.time()).into());
        }
        Ok(())
    }

    fn signed(&mut self, most: f32) -> f32 {
        most * (2.0 * self.rng.f32() - 1.0)
    }

    fn vector(&mut self, most: f32) -> Vec2 {
        Vec2::new(self.signed(most), self.signed(most))
    }

    fn point(&mut self) -> Vec2 {
        Vec2::new(self.signed(SIZE), SIZE * self.rng.f32())
    }

    /// Near the middle of either half, from where a driven body cannot crush anything on a wall.
    fn clear_point(&mut self) -> Vec2 {
        0.5 * Vec2::new(SIZE.copysign(self.signed(1.0)), SIZE) + self.vector(0.15)
    }

    fn shape_at(&mut self, centre: Vec2) -> Shape {
        let half = self.vector(0.1).abs() + 0.04;
        let dart = [[-1.0, -1.0], [0.0, -0.3], [1.0, -1.0], [0.0, 1.0]].map(Vec2::from);
        match self.rng.u8(..3) {
            0 => Shape::rect(centre - half, centre + half),
            1 => Shape::circle(centre, half.x),
            _ => Shape::polygon(dart.map(|corner| centre + half * corner)),
        }
    }

    fn area(&mut self) -> Shape {
        let centre = self.point();
        self.shape_at(centre)
    }

    fn matter(&mut self) -> Matter {
        let place = self.rng.usize(..6);
        let material = self.world.materials().nth(place).map_or(MaterialId::WATER, |(id, _)| id);
        let matter = Matter::new(material).velocity(self.vector(3.0)).spin(self.signed(5.0));
        matter.lifetime(self.rng.f32().recip())
    }

    fn add_or_remove_particles(&mut self) -> Result<(), Error> {
        let (area, point, matter) = (self.area(), self.point(), self.matter());
        let group = self.rng.choice(self.world.groups().collect::<Vec<_>>());
        match self.rng.u8(..100) {
            0 => self.world.remove_particles_in(&Shape::circle(point, 3.0 * SIZE)).map(drop),
            1..50 => self.world.fill(&area, matter).map(drop),
            50..75 => (0..3).try_for_each(|_| self.world.spawn(point, matter).map(drop)),
            75..95 => self.world.remove_particles_in(&area).map(drop),
            _ => group.map_or(Ok(()), |group| self.world.remove_group(group)),
        }
    }

    fn change_a_particle(&mut self) -> Result<(), Error> {
        let Some(&id) = self.rng.choice(self.world.ids()) else { return Ok(()) };
        let (point, vector) = (self.point(), self.vector(10.0));
        match self.rng.u8(..7) {
            0 => self.world.set_position(id, point),
            1 => self.world.set_velocity(id, vector),
            2 => self.world.apply_impulse(id, vector),
            3 => self.world.apply_force(id, 50.0 * vector),
            4 => self.world.set_lifetime(id, 0.1 * self.rng.f32()),
            5 => self.world.break_bonds(id),
            _ => self.world.remove_particle(id),
        }
    }

    fn change_a_body(&mut self) -> Result<(), Error> {
        let (point, vector, angle) = (self.clear_point(), self.vector(2.0), self.signed(3.0));
        let Some((id, body)) = self.world.bodies().nth(1 + self.rng.usize(..CROWD)) else {
            let shape = self.shape_at(point);
            let track = Track::new().to(0.3, 0.05 * vector, angle).to(0.6, Vec2::ZERO, 0.0);
            let def = match self.rng.u8(..5) {
                0 => BodyDef::fixed(shape).carvable(true),
                1 => BodyDef::kinematic(shape).track(track.repeated()),
                2 => BodyDef::kinematic(Shape::polyline(shape.outline().drain(..3))).spin(angle),
                _ => BodyDef::dynamic(shape, 100.0 + 3000.0 * self.rng.f32()).velocity(vector),
            };
            let def = def.slip(self.rng.bool()).contact_angle(angle.abs());
            return self.world.add_body(def).map(drop);
        };
        let (position, own_angle) = (body.position(), body.angle());
        match (self.rng.u8(..4), body.kind()) {
            (0, _) => self.world.remove_body(id),
            (1, _) => self.world.place_body(id, point, angle),
            (_, BodyKind::Dynamic) => {
                self.world.apply_body_impulse(id, body.mass() * vector, position)
            }
            (2, _) => self.world.set_body_velocity(id, Vec2::ZERO, angle),
            // A sweep's speed is its length over the next step, so that step must not be tiny.
            _ => {
                self.world.move_body(id, position + 0.01 * vector, own_angle + 0.03 * angle)?;
                self.world.step(0.01)
            }
        }
    }

    fn change_a_flow(&mut self) -> Result<(), Error> {
        let (area, place) = (self.area(), self.rng.usize(..CROWD));
        let jet = Emitter::new(self.point(), 0.1, self.matter());
        let emitter = self.world.emitters().nth(place).map(|(id, _)| id);
        let drain = self.world.drains().nth(place).map(|(id, _)| id);
        let region = self.world.regions().nth(place).map(|(id, _)| id);
        match (self.rng.u8(..5), emitter, drain, region) {
            (0 | 1, None, ..) => self.world.add_emitter(jet).map(drop),
            (0, Some(id), ..) => self.world.set_emitter(id, jet),
            (1, Some(id), ..) => self.world.remove_emitter(id),
            (2 | 3, _, None, _) => self.world.add_drain(area).map(drop),
            (2 | 3, _, Some(id), _) => self.world.remove_drain(id),
            (.., None) => self.world.add_region(area).map(drop),
            (.., Some(id)) => self.world.remove_region(id),
        }
    }

    fn change_a_field(&mut self) -> Result<(), Error> {
        let (area, point, vector) = (self.area(), self.point(), self.vector(15.0));
        let field = match self.rng.u8(..4) {
            0 => Field::radial(point, vector.x).with_falloff(Falloff::InverseSquare(0.3)),
            1 => Field::vortex(point, vector.x).with_falloff(Falloff::Linear(0.5)),
            2 => Field::uniform(3.0 * vector).within(area.clone()),
            _ => Field::wind(vector),
        };
        let known = self.world.fields().nth(self.rng.usize(..CROWD)).map(|(id, _)| id);
        match (self.rng.u8(..4), known) {
            (0, _) => self.world.explode(point, 0.5, 0.3 * vector.x),
            (1, _) => self.world.carve(&area).map(drop),
            (_, None) => self.world.add_field(field).map(drop),
            (2, Some(id)) => self.world.set_field(id, field),
            (_, Some(id)) => self.world.remove_field(id),
        }
    }

    fn change_the_world(&mut self) -> Result<(), Error> {
        match self.rng.u8(..4) {
            0 => {
                let gravity = self.vector(6.0) - 6.0 * Vec2::Y;
                self.world.set_gravity(gravity)
            }
            1 => {
                let mut water = self.world.material(MaterialId::WATER)?.clone();
                water.viscosity = self.signed(0.05).max(0.0);
                self.world.set_material(MaterialId::WATER, water)
            }
            2 => {
                self.world.set_strategy(self.rng.choice(Strategy::all()).unwrap_or_default());
                Ok(())
            }
            _ => {
                self.earlier_substeps = self.substeps();
                self.world = World::from_snapshot(&self.world.snapshot(), self.backend.clone())?;
                Ok(())
            }
        }
    }
}
