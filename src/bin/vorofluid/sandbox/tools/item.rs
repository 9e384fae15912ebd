//! The things in a world that can be selected.

use super::pin::bodies_at;
use vorofluid::{
    BodyId, DrainId, Emitter, EmitterId, Error, FieldId, JointId, JointKind, MaterialId, Shape,
    Vec2, World,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Joint(JointId),
    Emitter(EmitterId),
    Body(BodyId),
    Drain(DrainId),
    /// All the particles of this material.
    Matter(MaterialId),
    Field(FieldId),
}

/// The box that an emitter is drawn in.
fn nozzle(emitter: &Emitter, spacing: f32) -> Shape {
    let along = emitter.velocity().normalize_or(Vec2::NEG_Y);
    let across = (0.5 * emitter.width + 0.5 * spacing) * along.perp();
    let [mouth, back] = [0.5, -3.0].map(|spacings| emitter.position + spacings * spacing * along);
    Shape::polygon([mouth - across, mouth + across, back + across, back - across])
}

impl Item {
    /// Everything within `reach` of `point`, with what is hardest to hit first.
    pub fn all_at(world: &World, point: Vec2, reach: f32) -> Vec<Self> {
        let is_hit = |item: &Self| {
            item.outlines(world, 0.5 * reach).iter().any(|shape| shape.distance(point) <= reach)
        };
        let joints = world.joints().map(|(id, _)| Self::Joint(id));
        let emitters = world.emitters().map(|(id, _)| Self::Emitter(id));
        let bodies = bodies_at(world, point, reach).into_iter().map(Self::Body);
        let drains = world.drains().map(|(id, _)| Self::Drain(id));
        let nearest = world.nearest(point).ok().flatten().and_then(|id| world.particle(id).ok());
        let matter = nearest.filter(|it| it.position.distance(point) < reach + world.spacing());
        // A field may cover the whole world, so only its centre comes before what is in it.
        let fields = world.fields().map(|(id, field)| {
            let holds = field.area().is_none_or(|area| area.distance(point) <= reach);
            (Self::Field(id), field.centre().distance(point) <= 1.5 * reach, holds)
        });
        let (centres, areas): (Vec<_>, Vec<_>) =
            fields.filter(|it| it.1 || it.2).partition(|it| it.1);
        (joints.chain(emitters).filter(is_hit))
            .chain(centres.into_iter().map(|(item, ..)| item))
            .chain(bodies)
            .chain(drains.filter(is_hit))
            .chain(matter.map(|particle| Self::Matter(particle.material)))
            .chain(areas.into_iter().rev().map(|(item, ..)| item))
            .collect()
    }

    pub fn exists(self, world: &World) -> bool {
        match self {
            Self::Matter(id) => world.material(id).is_ok(),
            _ => self.position(world).is_some(),
        }
    }

    /// A point that moves with it. Matter has none.
    pub fn position(self, world: &World) -> Option<Vec2> {
        Some(match self {
            Self::Joint(id) => world.joint(id).ok()?.anchors[0],
            Self::Emitter(id) => world.emitter(id).ok()?.position,
            Self::Body(id) => world.body(id).ok()?.position(),
            Self::Drain(id) => world.drain(id).ok()?.bounds().0,
            Self::Field(id) => world.field(id).ok()?.centre(),
            Self::Matter(_) => return None,
        })
    }

    /// The shapes that mark it. A joint's ends and a field's centre are circles of the radius
    /// `dot`.
    pub fn outlines(self, world: &World, dot: f32) -> Vec<Shape> {
        let shapes = match self {
            Self::Joint(id) => world.joint(id).map(|joint| {
                let mut shapes = joint.anchors.map(|end| Shape::circle(end, dot)).to_vec();
                if joint.kind != JointKind::Hinge && joint.anchors[0] != joint.anchors[1] {
                    shapes.push(Shape::polyline(joint.anchors));
                }
                shapes
            }),
            Self::Emitter(id) => world.emitter(id).map(|it| vec![nozzle(it, world.spacing())]),
            Self::Body(id) => world.body(id).map(|body| body.shapes().collect()),
            Self::Drain(id) => world.drain(id).map(|shape| vec![shape.clone()]),
            Self::Field(id) => world.field(id).map(|field| {
                [Shape::circle(field.centre(), dot)]
                    .into_iter()
                    .chain(field.area().cloned())
                    .collect()
            }),
            Self::Matter(_) => Ok(Vec::new()),
        };
        shapes.unwrap_or_default()
    }

    pub fn remove(self, world: &mut World) -> Result<(), Error> {
        match self {
            Self::Joint(id) => world.remove_joint(id),
            Self::Emitter(id) => world.remove_emitter(id),
            Self::Body(id) => world.remove_body(id),
            Self::Drain(id) => world.remove_drain(id),
            Self::Field(id) => world.remove_field(id),
            Self::Matter(material) => {
                let all = world.ids().iter().zip(world.particle_materials());
                let own: Vec<_> = all.filter(|it| *it.1 == material).map(|it| *it.0).collect();
                own.into_iter().try_for_each(|id| world.remove_particle(id))
            }
        }
    }
}
