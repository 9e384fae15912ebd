//! Bodies, whose poses and velocities go both ways.

use super::placed_body::PlacedBody;
use crate::frame::{Frame, Hierarchy};
use crate::interpolation::Interpolation;
use crate::{Body, Physics, PhysicsError, Velocity};
use bevy::prelude::*;
use vorofluid::{BodyId, BodyKind, Error, World};

pub(crate) struct BodyLink {
    asked: Body,
    /// The entity's own transform, its frame and its velocity as last seen or written. Any
    /// difference from these is the game's doing.
    local: Frame,
    frame: Frame,
    velocity: Velocity,
    /// The last that the game gave and the world took. It may turn a sprite over.
    rotation: Quat,
    /// The entity's pose according to the body, when the two last agreed.
    pose: Option<(Vec2, Vec2)>,
    is_swept: bool,
    placed: Option<PlacedBody>,
}

/// An entity as it is before a step.
struct Wish<'a> {
    body: Ref<'a, Body>,
    velocity: Ref<'a, Velocity>,
    transform: Transform,
    frame: Frame,
}

impl BodyLink {
    fn new(wish: &Wish) -> Self {
        Self {
            asked: Body::clone(&wish.body),
            local: Frame::of(&wish.transform),
            frame: wish.frame,
            velocity: *wish.velocity,
            rotation: wish.transform.rotation,
            pose: None,
            is_swept: false,
            placed: None,
        }
    }

    pub fn id(&self) -> Option<BodyId> {
        self.placed.as_ref().map(|placed| placed.id)
    }

    /// Makes a new body. If that fails, the old one stays.
    fn rebuild(&mut self, world: &mut World, wish: &Wish, scale: f32) -> Result<(), Error> {
        let placed = PlacedBody::add(world, &wish.body, &wish.frame)?;
        self.id().and_then(|old| world.remove_body(old).ok());
        self.pose = Some(placed.entity_pose(world.body(placed.id)?));
        (self.rotation, self.is_swept) = (wish.transform.rotation, false);
        self.placed.insert(placed).set_velocity(world, *wish.velocity, scale)
    }

    /// Passes on what the game has changed, and says whether the body has jumped.
    fn update(
        &mut self,
        world: &mut World,
        wish: &Wish,
        scale: f32,
        dt: f32,
    ) -> Result<bool, Error> {
        let is_changed = wish.body.is_changed() && *wish.body != self.asked;
        let is_pushed = wish.velocity.is_changed() && *wish.velocity != self.velocity;
        let local = Frame::of(&wish.transform);
        // A dynamic body is free of its parent.
        let is_free = self.placed.as_ref().is_some_and(|it| it.kind() == BodyKind::Dynamic);
        let is_moved = if is_free { local != self.local } else { wish.frame != self.frame };
        (self.local, self.frame, self.velocity) = (local, wish.frame, *wish.velocity);
        if is_changed {
            self.asked = Body::clone(&wish.body);
        } else if !is_moved && !is_pushed {
            return Ok(false);
        }
        if is_moved && is_free {
            // If the pose is refused, this has the entity put back where the body is.
            self.pose = None;
        }
        if is_moved && let Some(placed) = &mut self.placed {
            placed.follow_flip(&wish.frame);
        }
        let can_stay = |it: &&mut PlacedBody| {
            world.body(it.id).is_ok()
                && (!is_changed || it.can_become(&wish.body))
                && (!is_moved || it.fits(&wish.frame))
        };
        let Some(placed) = self.placed.as_mut().filter(can_stay) else {
            return self.rebuild(world, wish, scale).map(|()| false);
        };
        // One change that is refused does not hold back the others.
        let mut outcome = if is_changed { placed.set_settings(world, &wish.body) } else { Ok(()) };
        if is_pushed {
            outcome = outcome.and(placed.set_velocity(world, *wish.velocity, scale));
        }
        if is_moved {
            let drift = (wish.velocity.linear * dt / scale, wish.velocity.spin * dt);
            self.is_swept = placed.go_to(world, &wish.frame, drift)?;
            self.pose = Some(placed.entity_pose(world.body(placed.id)?));
            self.rotation = wish.transform.rotation;
        }
        outcome.map(|()| is_moved && !self.is_swept)
    }
}

type Wishes<'a> = (Entity, Ref<'a, Body>, Ref<'a, Velocity>, &'a mut Interpolation);

pub(crate) fn prepare(
    mut physics: ResMut<Physics>,
    time: Res<Time<Fixed>>,
    mut bodies: Query<Wishes>,
    hierarchy: Hierarchy,
    mut errors: MessageWriter<PhysicsError>,
) {
    let Physics { world, links, pixels_per_metre } = &mut *physics;
    let (scale, dt) = (*pixels_per_metre, time.timestep().as_secs_f32());
    for (_, link) in links.bodies.extract_if(.., |&entity, _| !bodies.contains(entity)) {
        link.id().and_then(|id| world.remove_body(id).ok());
        links.removed_bodies.extend(link.id());
    }
    for (entity, body, velocity, mut interpolation) in &mut bodies {
        let (transform, frame) = (hierarchy.local(entity), hierarchy.frame(entity, scale));
        let wish = Wish { body, velocity, transform, frame };
        let is_new = !links.bodies.contains_key(&entity);
        let link = links.bodies.entry(entity).or_insert_with(|| BodyLink::new(&wish));
        let old = link.id();
        let has_jumped = match is_new {
            true => link.rebuild(world, &wish, scale).map(|()| true),
            false => link.update(world, &wish, scale, dt),
        };
        match has_jumped {
            Ok(true) => interpolation.start_from(&transform),
            Ok(false) => {}
            Err(error) => PhysicsError::new(Some(entity), error).report(&mut errors),
        }
        if link.id() != old {
            links.removed_bodies.extend(old);
            links.entities.extend(link.id().map(|id| (id, entity)));
        }
    }
}

pub(crate) fn write_back(
    mut physics: ResMut<Physics>,
    mut velocities: Query<&mut Velocity>,
    mut hierarchy: Hierarchy,
    mut errors: MessageWriter<PhysicsError>,
) {
    let Physics { world, links, pixels_per_metre } = &mut *physics;
    let scale = *pixels_per_metre;
    // Parents go first, as a child's transform is relative to where they are now.
    let mut links: Vec<_> = links.bodies.iter_mut().collect();
    links.sort_by_cached_key(|(entity, _)| hierarchy.parents.iter_ancestors(**entity).count());
    for (&entity, link) in links {
        let Some(placed) = &link.placed else { continue };
        let is_swept = std::mem::take(&mut link.is_swept);
        // A sweep ends at rest, but the body's own velocity should outlast it.
        if is_swept && let Err(error) = placed.set_velocity(world, link.velocity, scale) {
            PhysicsError::new(Some(entity), error).report(&mut errors);
        }
        let Ok(body) = world.body(placed.id) else { continue };
        link.velocity = Velocity::new(Vec2::from(body.velocity().to_array()) * scale, body.spin());
        if let Ok(mut velocity) = velocities.get_mut(entity) {
            velocity.set_if_neq(link.velocity);
        }

        let pose = placed.entity_pose(body);
        let is_where_put = link.pose.replace(pose) == Some(pose)
            || is_swept && link.velocity == Velocity::default();
        let may_be_carried = body.kind() == BodyKind::Dynamic && hierarchy.parents.contains(entity);
        if is_where_put && !may_be_carried {
            continue;
        }
        let parent = hierarchy.parent_frame(entity, scale);
        let Ok(mut transform) = hierarchy.transforms.get_mut(entity) else { continue };
        let given = Transform { rotation: link.rotation, ..*transform };
        if let Some(posed) = posed(given, &parent, pose) {
            transform.set_if_neq(posed);
            link.local = Frame::of(&posed);
            link.frame = hierarchy.frame(entity, scale);
        }
    }
}

/// `given`, moved and turned to a pose in the world, unless it or its parent has no size.
fn posed(given: Transform, parent: &Frame, (origin, axis): (Vec2, Vec2)) -> Option<Transform> {
    let own = Frame::of(&given);
    let area = parent.0.matrix2.determinant() * own.0.matrix2.determinant();
    let to_parent = area.is_normal().then(|| parent.0.inverse())?;
    let turn = to_parent.transform_vector2(axis).to_angle() - own.angle();
    let translation = to_parent.transform_point2(origin).extend(given.translation.z);
    let rotation = Quat::from_rotation_z(turn) * given.rotation;
    Some(Transform { translation, rotation, ..given })
}
