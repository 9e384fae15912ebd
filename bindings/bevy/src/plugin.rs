//! The order of the systems.

use crate::components::{Drain, Emitter, Fill, Sensor};
use crate::sync::{areas, bodies, joints};
use crate::{Physics, PhysicsError, PhysicsEvent, events, interpolation};
use bevy::ecs::schedule::ScheduleConfigs;
use bevy::ecs::system::ScheduleSystem;
use bevy::prelude::*;
use vorofluid::{Backend, Error};

/// Steps the [`Physics`] resource at Bevy's fixed rate, and keeps it and the entities in step. It
/// does nothing until that resource is inserted.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct VorofluidPlugin;

/// The plug-in's systems in `FixedPostUpdate`, in their order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PhysicsSystems {
    /// Brings the world up to date with the entities.
    Prepare,
    /// Steps the world, and writes [`PhysicsEvent`]s.
    Step,
    /// Writes each body's `Transform` and [`Velocity`](crate::Velocity).
    WriteBack,
}

impl Plugin for VorofluidPlugin {
    fn build(&self, app: &mut App) {
        use PhysicsSystems::{Prepare, Step, WriteBack};
        use RunFixedMainLoopSystems::{AfterFixedMainLoop, BeforeFixedMainLoop};

        // A paused game takes no steps, but should still show what it spawns.
        let while_paused = prepare().run_if(resource_exists::<Physics>).run_if(is_paused);
        app.add_message::<PhysicsEvent>()
            .add_message::<PhysicsError>()
            .configure_sets(
                FixedPostUpdate,
                (Prepare, Step, WriteBack).chain().run_if(resource_exists::<Physics>),
            )
            .add_systems(
                FixedPostUpdate,
                (
                    prepare().in_set(Prepare),
                    step.in_set(Step),
                    bodies::write_back.in_set(WriteBack),
                ),
            )
            .add_systems(FixedFirst, interpolation::remember)
            .add_systems(
                RunFixedMainLoop,
                (
                    (interpolation::restore, while_paused).chain().in_set(BeforeFixedMainLoop),
                    interpolation::blend.in_set(AfterFixedMainLoop),
                ),
            );
        #[cfg(feature = "render")]
        crate::water::add_systems(app);
    }
}

/// Joints go before their bodies and come after them. Fills come last, to flow round the bodies.
fn prepare() -> ScheduleConfigs<ScheduleSystem> {
    (
        joints::remove_gone,
        bodies::prepare,
        joints::prepare,
        areas::prepare::<Sensor>,
        areas::prepare::<Drain>,
        areas::prepare::<Emitter>,
        areas::prepare::<Fill>,
    )
        .chain()
}

fn is_paused(time: Res<Time<Virtual>>) -> bool {
    time.delta().is_zero()
}

fn step(
    mut physics: ResMut<Physics>,
    time: Res<Time<Fixed>>,
    parents: Query<&ChildOf>,
    mut commands: Commands,
    mut messages: MessageWriter<PhysicsEvent>,
    mut errors: MessageWriter<PhysicsError>,
) {
    if let Err(error) = physics.world.step(time.delta_secs_f64()) {
        // The game goes on without a GPU that has been lost.
        if matches!(error, Error::Backend(_))
            && let Err(error) = physics.world.set_backend(Backend::cpu())
        {
            PhysicsError::new(None, error).report(&mut errors);
        }
        return PhysicsError::new(None, error).report(&mut errors);
    }
    for event in events::of_last_step(&physics, &parents) {
        if let PhysicsEvent::JointBroke { joint, .. } = event {
            physics.links.joints.remove(&joint);
            commands.entity(joint).try_remove::<crate::Joint>();
        }
        messages.write(event);
    }
    physics.links.forget_removed_bodies();
}
