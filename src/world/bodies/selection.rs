//! Stepping some of the bodies by themselves, as islands need.
//!
//! While an island runs, the other moving bodies are *parked*: nothing else here can see them, so
//! a batch costs no more for them.

use super::body::Body;
use super::set::Bodies;
use crate::world::domain::Domain;
use crate::world::ids::BodyId;

impl Bodies {
    /// The bodies that the solver moves, oldest first.
    pub fn coupled_with_ids(&self) -> impl Iterator<Item = (BodyId, &Body)> {
        self.moving.iter().filter(|(_, body)| body.is_coupled()).map(|(&id, body)| (id, body))
    }

    /// Parks every moving body but those of `ids`, until the next call or [`unpark`](Self::unpark).
    pub fn select(&mut self, ids: impl Iterator<Item = BodyId> + Clone) {
        if self.moving.keys().copied().eq(ids.clone()) {
            return;
        }
        if self.parked.is_empty() {
            std::mem::swap(&mut self.parked, &mut self.moving);
        }
        self.parked.extend(std::mem::take(&mut self.moving));
        self.moving.extend(ids.filter_map(|id| self.parked.remove_entry(&id)));
        self.coupling.rebuild(&self.moving, &self.units);
    }

    pub fn unpark(&mut self) {
        if !self.parked.is_empty() {
            std::mem::swap(&mut self.parked, &mut self.moving);
            self.moving.extend(std::mem::take(&mut self.parked));
            self.coupling.rebuild(&self.moving, &self.units);
        }
    }

    /// Lets `span` seconds pass for the bodies that are in no island's batches: those that have
    /// left the world fall on, and those that sleep bear the same load as before.
    pub fn idle(&mut self, domain: &Domain, span: f64) {
        let units = domain.units();
        for body in self.moving.values_mut() {
            if body.is_out_of_world {
                let gain = domain.def().gravity * body.dynamics.gravity_scale * span as f32;
                body.position += (body.velocity + 0.5 * gain).as_dvec2() * span;
                body.angle += f64::from(body.spin) * span;
                body.velocity += gain;
            } else if body.sleep.is_asleep {
                body.count_load(body.expected_load(), span, units);
            }
        }
    }
}
