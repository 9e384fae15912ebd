//! How much to simulate in each frame.
//!
//! A frame simulates the real time that has passed, but stops when its budget is spent. The rest is
//! dropped, so under load the world slows down and the frames keep coming.

use crate::sandbox::platform::{IN_BROWSER, Instant};
use crate::sandbox::state::{Document, FrameTiming, Playback, STEP_SECONDS, Timings};
use vorofluid::{Backend, Error, World, WorldDef};

/// A longer gap between frames is a stall, and is not made up for. In seconds.
const MAX_FRAME_GAP: f64 = 0.2;
/// The limits on the real seconds that a frame spends simulating. Between them the budget is 1.5
/// times the drawing time, so that a slow adapter lowers the frame rate before it slows the world.
const MIN_BUDGET: f64 = 0.025;
const MAX_BUDGET: f64 = 0.1;
/// The floors of [`Playback::substep_cost`]. A sleeping world costs far less, but may wake at any
/// step, and a step sized for it would then overrun the budget.
const MIN_CPU_COST: f64 = 3e-9;
const MIN_GPU_COST: f64 = 1e-10;
/// A browser's GPU takes milliseconds to answer, however short the step, so shorter ones than this
/// would slow the world and gain no frames.
const MIN_AWAITED_SUBSTEPS: f64 = 16.0;

/// Simulates one frame and records its timing. `before_step` is given each step's length.
pub async fn step_frame(
    document: &mut Document,
    playback: &mut Playback,
    timings: &mut Timings,
    mut before_step: impl FnMut(&mut World, f64) -> Result<(), Error>,
) -> Result<(), Error> {
    let start = Instant::now();
    // The timeline's snapshot comes out of the budget, so it does not make the frame late. It
    // always leaves room for one step.
    document.prepare_to_step(playback);
    let last_frame = playback.last_frame.replace(start);
    let real = last_frame.map_or(STEP_SECONDS, |last| (start - last).as_secs_f64());
    let wanted = match playback.is_paused {
        true => playback.pending_seconds,
        false => real.min(MAX_FRAME_GAP) * playback.speed,
    };
    let world = &mut document.world;
    let (budget, before) = ((1.5 * timings.drawing).clamp(MIN_BUDGET, MAX_BUDGET), world.stats());
    let mut budget_left = (budget - start.elapsed().as_secs_f64()).max(0.25 * budget);
    let mut to_simulate = wanted;
    while to_simulate > 0.0 && budget_left > 0.2 * budget {
        let (particles, substep_rate) = (world.len().max(500) as f64, world.substeps_for(1.0));
        let is_awaited = IN_BROWSER && world.is_on_gpu();
        let least = if is_awaited { MIN_AWAITED_SUBSTEPS } else { 1.0 };
        let substeps = (budget_left / (playback.substep_cost * particles)).floor().max(least);
        // Steps are equal, and may be a little long so that a late frame needs no extra one.
        let max_dt = (substeps / substep_rate).min(1.25 * STEP_SECONDS);
        let dt = to_simulate / (to_simulate / max_dt).ceil().max(1.0);
        let clock = Instant::now();
        before_step(world, dt)?;
        if is_awaited {
            await_step(world, dt).await?
        } else {
            world.step(dt)?
        }
        let work = particles * (dt * substep_rate).ceil().max(1.0);
        let cost = clock.elapsed().as_secs_f64() / work;
        let min_cost = if world.is_on_gpu() { MIN_GPU_COST } else { MIN_CPU_COST };
        playback.substep_cost = playback.substep_cost.midpoint(cost).max(min_cost);
        (to_simulate, budget_left) = (to_simulate - dt, budget - start.elapsed().as_secs_f64());
    }
    playback.pending_seconds = if playback.is_paused { to_simulate } else { 0.0 };

    let after = world.stats();
    timings.push(FrameTiming {
        solver: after.solver_seconds - before.solver_seconds,
        graph: after.graph_seconds - before.graph_seconds,
        drawing: timings.drawing,
        real,
        simulated: wanted - to_simulate,
    });
    Ok(())
}

/// The step takes the world, so an empty one stands in. Nothing sees that, as the next frame does
/// not start until this one is over.
async fn await_step(world: &mut World, dt: f64) -> Result<(), Error> {
    let stand_in = World::new(WorldDef::new(1.0), Backend::cpu())?;
    let (stepped, outcome) = std::mem::replace(world, stand_in).start_step(dt).await;
    *world = stepped;
    outcome
}
