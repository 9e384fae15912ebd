//! An app with no window, whose clock the tests turn.

pub use bevy::prelude::*;
pub use bevy_vorofluid::vorofluid::{Backend, BodyKind, WorldDef};
pub use bevy_vorofluid::*;

use bevy::ecs::component::Mutable;
use bevy::time::TimeUpdateStrategy;
use std::time::Duration;

/// Bevy's own fixed step, of 1/64 s.
pub const STEP: Duration = Duration::from_micros(15_625);

pub struct Game {
    pub app: App,
    pub events: Vec<PhysicsEvent>,
    pub errors: Vec<PhysicsError>,
}

pub fn at(x: f32, y: f32) -> Transform {
    Transform::from_xyz(x, y, 0.0)
}

pub fn square(side: f32) -> Rectangle {
    Rectangle::new(side, side)
}

/// A tank from (−200, 0) to (200, 400) in pixels, with particles 5 apart.
pub fn tank(gravity: f32) -> Physics {
    let def = WorldDef::new(0.05).walls([-2.0, 0.0], [2.0, 4.0]).gravity([0.0, -gravity]);
    Physics::new(vorofluid::World::new(def, Backend::cpu().threads(1)).unwrap(), 100.0).unwrap()
}

#[track_caller]
pub fn assert_near(found: Vec2, wanted: [f32; 2], within: f32) {
    assert!(found.abs_diff_eq(wanted.into(), within), "{found} is not near {wanted:?}");
}

impl Game {
    pub fn new() -> Self {
        Self::of(App::new(), tank(10.0))
    }

    pub fn weightless() -> Self {
        Self::of(App::new(), tank(0.0))
    }

    pub fn of(mut app: App, physics: Physics) -> Self {
        app.add_plugins((MinimalPlugins, TransformPlugin, VorofluidPlugin::default()));
        app.insert_resource(physics);
        // The first frame has no length.
        app.update();
        Self { app, events: Vec::new(), errors: Vec::new() }
    }

    pub fn frame(&mut self, length: Duration) {
        self.app.insert_resource(TimeUpdateStrategy::ManualDuration(length));
        self.app.update();
        let world = self.app.world_mut();
        self.events.extend(world.resource_mut::<Messages<PhysicsEvent>>().drain());
        self.errors.extend(world.resource_mut::<Messages<PhysicsError>>().drain());
    }

    /// Runs frames of one step each, none of which may report an error.
    #[track_caller]
    pub fn run(&mut self, steps: usize) {
        (0..steps).for_each(|_| self.frame(STEP));
        assert!(self.errors.is_empty(), "{:?}", self.errors);
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.app.world_mut().spawn(bundle).id()
    }

    pub fn entity(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.app.world_mut().entity_mut(entity)
    }

    pub fn get<C: Component>(&self, entity: Entity) -> &C {
        self.app.world().get(entity).unwrap()
    }

    pub fn edit<C: Component<Mutability = Mutable>>(&mut self, entity: Entity) -> Mut<'_, C> {
        self.app.world_mut().get_mut(entity).unwrap()
    }

    pub fn physics(&self) -> &Physics {
        self.app.world().resource()
    }

    pub fn physics_mut(&mut self) -> Mut<'_, Physics> {
        self.app.world_mut().resource_mut()
    }

    pub fn body(&self, entity: Entity) -> &vorofluid::Body {
        self.physics().body(self.physics().body_of(entity).unwrap()).unwrap()
    }

    /// The body's centre of mass, in pixels.
    pub fn centre(&self, entity: Entity) -> Vec2 {
        self.physics().to_pixels(self.body(entity).position())
    }

    /// Where the entity is drawn.
    pub fn shown(&self, entity: Entity) -> Vec2 {
        self.get::<GlobalTransform>(entity).translation().truncate()
    }

    pub fn particles(&self) -> impl Iterator<Item = Vec2> {
        self.physics().positions().iter().map(|&at| self.physics().to_pixels(at))
    }

    pub fn pool(&mut self) -> Entity {
        self.spawn((Fill::new(Rectangle::new(400.0, 60.0)), at(0.0, 30.0)))
    }

    pub fn crate_at(&mut self, x: f32, y: f32) -> Entity {
        self.spawn((Body::dynamic(square(40.0), 500.0), at(x, y)))
    }
}
