//! What happens in every frame, after the input has been applied.

use super::{capture, selection, stepping};
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::Gesture;
use vorofluid::Error;

/// Applies the tool in use, steps the world, and lets the path agent and the recording follow.
/// It yields only for a browser's GPU.
pub async fn advance(sandbox: &mut Sandbox) {
    let Sandbox { document, tool_settings, gesture, notices, .. } = sandbox;
    notices.report(use_gesture(gesture, |it| it.update(&mut document.world, tool_settings)));

    let start = sandbox.document.world.time();
    simulate(sandbox).await;
    selection::drop_if_gone(sandbox);
    let world = &sandbox.document.world;
    sandbox.notices.warn_about(world);
    let simulated = world.time() - start;
    if let Some(agent) = &mut sandbox.path_agent {
        sandbox.notices.report(agent.advance(world, simulated));
    }
    let outcome = capture::record_frame(sandbox, simulated);
    sandbox.notices.report(outcome);
}

/// Steps the world. A failed GPU hands over to the CPU, and any other failure pauses.
async fn simulate(sandbox: &mut Sandbox) {
    if !sandbox.is_simulating() {
        sandbox.playback.last_frame = None;
        return;
    }
    let Sandbox { document, playback, timings, gesture, notices, .. } = sandbox;
    if document.backends.is_misfit(&document.world) {
        playback.reset_substep_cost();
        notices.report(document.apply_backend());
    }
    let outcome = stepping::step_frame(document, playback, timings, |world, dt| {
        use_gesture(gesture, |it| it.before_step(world, dt as f32))
    });
    match outcome.await {
        Ok(()) => {}
        Err(error @ Error::Backend(_)) if document.world.is_on_gpu() => {
            notices.error(format!("{error}; going on with the CPU"));
            notices.report(document.backends.fall_back(&mut document.world));
        }
        Err(error) => {
            playback.pause();
            notices.error(error);
        }
    }
}

/// Runs `work` on the gesture if there is one, and cancels the gesture if that fails.
fn use_gesture(
    gesture: &mut Option<Gesture>,
    work: impl FnOnce(&mut Gesture) -> Result<(), Error>,
) -> Result<(), Error> {
    gesture.as_mut().map_or(Ok(()), work).inspect_err(|_| *gesture = None)
}
