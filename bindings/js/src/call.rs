//! The methods that take settings or return objects. An error's path starts with the method's name.

use crate::defs::{Body, Emitter, Material, Matter, Point, Shape};
use serde::Deserialize;
use serde_json::{Value, json};
use vorofluid::{BodyId, BodyKind, DrainId, EmitterId, Error, World};
use wasm_bindgen::JsError;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Call {
    Gravity {},
    SetGravity { gravity: Point },
    AddMaterial(Material),
    Fill { shape: Shape, matter: Matter },
    CountParticles { shape: Shape },
    RemoveParticles { shape: Shape },
    Stir { shape: Shape, velocity: Point },
    Explode { centre: Point, radius: f32, speed: f32 },
    Carve { shape: Shape },
    AddBody(Body),
    RemoveBody { id: BodyId },
    Body { id: BodyId },
    Bodies {},
    BodiesIn { shape: Shape },
    FindBody { name: String },
    MoveBody { id: BodyId, position: Point, angle: f32 },
    PlaceBody { id: BodyId, position: Point, angle: f32 },
    SetBodyVelocity { id: BodyId, velocity: Point, spin: f32 },
    ApplyBodyImpulse { id: BodyId, impulse: Point, point: Option<Point> },
    AddEmitter(Emitter),
    SetEmitter { id: EmitterId, emitter: Emitter },
    RemoveEmitter { id: EmitterId },
    AddDrain { shape: Shape },
    RemoveDrain { id: DrainId },
}

impl Call {
    pub fn apply(self, world: &mut World) -> Result<Value, JsError> {
        Ok(match self {
            Self::Gravity {} => json!(world.gravity()),
            Self::SetGravity { gravity } => json!(world.set_gravity(gravity)?),
            Self::AddMaterial(material) => json!(world.add_material(material.into())?),
            Self::Fill { shape, matter } => {
                let before = world.len();
                world.fill(&shape.into(), matter.in_world(world)?)?;
                json!(world.len() - before)
            }
            Self::CountParticles { shape } => json!(world.particles_in(&shape.into())?.len()),
            Self::RemoveParticles { shape } => json!(world.remove_particles_in(&shape.into())?),
            Self::Stir { shape, velocity } => json!(stir(world, &shape.into(), velocity)?),
            Self::Explode { centre, radius, speed } => json!(world.explode(centre, radius, speed)?),
            Self::Carve { shape } => json!(world.carve(&shape.into())?),
            Self::AddBody(body) => json!(world.add_body(body.into_def()?)?),
            Self::RemoveBody { id } => json!(world.remove_body(id)?),
            Self::Body { id } => describe((id, world.body(id)?)),
            Self::Bodies {} => world.bodies().map(describe).collect(),
            Self::BodiesIn { shape } => json!(world.bodies_in(&shape.into())?),
            Self::FindBody { name } => json!(world.find_body(&name)),
            Self::MoveBody { id, position, angle } => json!(world.move_body(id, position, angle)?),
            Self::PlaceBody { id, position, angle } => {
                json!(world.place_body(id, position, angle)?)
            }
            Self::SetBodyVelocity { id, velocity, spin } => {
                json!(world.set_body_velocity(id, velocity, spin)?)
            }
            Self::ApplyBodyImpulse { id, impulse, point } => {
                let point = point.unwrap_or(world.body(id)?.position().into());
                json!(world.apply_body_impulse(id, impulse, point)?)
            }
            Self::AddEmitter(emitter) => json!(world.add_emitter(emitter.in_world(world)?)?),
            Self::SetEmitter { id, emitter } => {
                json!(world.set_emitter(id, emitter.in_world(world)?)?)
            }
            Self::RemoveEmitter { id } => json!(world.remove_emitter(id)?),
            Self::AddDrain { shape } => json!(world.add_drain(shape.into())?),
            Self::RemoveDrain { id } => json!(world.remove_drain(id)?),
        })
    }
}

/// Sets velocities and not positions, so what is dragged still collides.
fn stir(world: &mut World, shape: &vorofluid::Shape, velocity: Point) -> Result<(), Error> {
    for id in world.particles_in(shape)? {
        world.set_velocity(id, velocity)?;
    }
    for id in world.bodies_in(shape)? {
        let body = world.body(id)?;
        if body.kind() == BodyKind::Dynamic {
            world.set_body_velocity(id, velocity, body.spin())?;
        }
    }
    Ok(())
}

fn describe((id, body): (BodyId, &vorofluid::Body)) -> Value {
    let outline = |shape: vorofluid::Shape| {
        let (corners, closed) = (shape.outline(), shape.is_filled());
        json!({ "corners": corners, "closed": closed })
    };
    json!({
        "id": id,
        "name": body.name(),
        "kind": format!("{:?}", body.kind()).to_lowercase(),
        "position": body.position(),
        "angle": body.angle(),
        "velocity": body.velocity(),
        "spin": body.spin(),
        "mass": body.mass(),
        "wettedShare": body.wetted_share(),
        "outlines": body.shapes().map(outline).collect::<Value>(),
    })
}
