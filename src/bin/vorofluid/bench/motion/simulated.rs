//! Recording a world's particles at the interval at which its solver updates the graph.
//!
//! That interval varies with the flow, and a world shows its particles only between steps. So a
//! copy of the world runs ahead: it takes each frame in one step and counts its updates. The
//! recorded world then runs the frame in that many steps.

use super::frames::{Fallible, Frame, Motion};
use std::collections::{BTreeMap, BTreeSet};
use vorofluid::delaunay::{Triangulation, VertexId};
use vorofluid::{Backend, DVec2, ParticleId, World};

const FRAMES_PER_SECOND: f64 = 60.0;

struct Recorder {
    world: World,
    lookahead: World,
    seconds: f64,
    frames: u64,
    frames_begun: u64,
    /// The steps of the current frame, and those of them still to take.
    steps: u64,
    steps_left: u64,
    /// Gets the same insertions and removals as the triangulations under test, and so tells which
    /// vertex index they will give a new point.
    index_model: Triangulation,
    vertices: BTreeMap<ParticleId, VertexId>,
    /// The world's particles at the last step, and their vertices' indices.
    ids: Vec<ParticleId>,
    indices: Vec<usize>,
    positions: Vec<DVec2>,
}

pub fn record(world: World, seconds: f64) -> Fallible<Motion> {
    let start: Vec<DVec2> = world.positions().iter().map(|point| point.as_dvec2()).collect();
    let index_model = Triangulation::from_points(start.iter().copied())?;
    let mut recorder = Recorder {
        lookahead: World::from_snapshot(&world.snapshot(), Backend::cpu())?,
        seconds,
        frames: (seconds * FRAMES_PER_SECOND - 1e-6).ceil().max(1.0) as u64,
        frames_begun: 0,
        steps: 0,
        steps_left: 0,
        vertices: world.ids().iter().copied().zip(index_model.vertices()).collect(),
        index_model,
        ids: world.ids().to_vec(),
        indices: (0..start.len()).collect(),
        positions: start.clone(),
        world,
    };
    Ok(Motion { start, frames: Box::new(std::iter::from_fn(move || recorder.step().transpose())) })
}

impl Recorder {
    fn step(&mut self) -> Fallible<Option<Frame>> {
        let span = self.seconds / self.frames as f64;
        if self.steps_left == 0 {
            if self.frames_begun == self.frames {
                return Ok(None);
            }
            let before = self.lookahead.stats().graph_updates;
            self.lookahead.step(span)?;
            self.steps = (self.lookahead.stats().graph_updates - before).max(1);
            self.steps_left = self.steps;
            self.frames_begun += 1;
        }
        self.world.step(span / self.steps as f64)?;
        self.steps_left -= 1;
        let frames_done = self.frames_begun as f64 - self.steps_left as f64 / self.steps as f64;
        let mut frame = Frame { progress: frames_done / self.frames as f64, ..Frame::default() };
        if self.world.ids() != self.ids {
            self.record_removed_and_added(&mut frame)?;
        }
        for (&index, position) in self.indices.iter().zip(self.world.positions()) {
            self.positions[index] = position.as_dvec2();
        }
        frame.positions.clone_from(&self.positions);
        Ok(Some(frame))
    }

    /// Adds to `frame` the particles that were removed or added during the last step.
    fn record_removed_and_added(&mut self, frame: &mut Frame) -> Fallible<()> {
        let present: BTreeSet<&ParticleId> = self.world.ids().iter().collect();
        for id in self.ids.iter().filter(|id| !present.contains(id)) {
            if let Some(vertex) = self.vertices.remove(id) {
                self.index_model.remove(vertex)?;
                frame.removed.push(vertex.index());
            }
        }
        self.indices.clear();
        for (&id, position) in self.world.ids().iter().zip(self.world.positions()) {
            if !self.vertices.contains_key(&id) {
                frame.added.push(position.as_dvec2());
                self.vertices.insert(id, self.index_model.insert(position.as_dvec2())?);
            }
            self.indices.push(self.vertices[&id].index());
        }
        self.positions.resize(self.positions.len().max(self.indices.len()), DVec2::ZERO);
        self.ids = self.world.ids().to_vec();
        Ok(())
    }
}
