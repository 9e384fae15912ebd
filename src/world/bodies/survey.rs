//! Looking at the liquid round each body that is awake, between the solver's batches.

use super::body::Body;
use super::gaps::WIDEST;
use super::set::Bodies;
use super::wetting::{Liquid, Samples};
use crate::solver::boundary::Node;
use crate::world::domain::Domain;
use crate::world::event::Event;
use crate::world::ids::BodyId;
use glam::{Vec2, Vec3};

/// A body is in a liquid from this wetted share, and out of it again below half of that. Raindrops
/// and ripples then make no events.
const IN_LIQUID: f32 = 0.1;

#[derive(Default)]
pub(super) struct Survey {
    samples: Samples,
    /// Of the other bodies near one, in the solver's frame.
    pieces: Vec<Node>,
}

impl Bodies {
    /// Samples `body`, which is the solver's number `index`, and says whether it has any gaps.
    /// `liquids` are the layers of all the liquids in the world.
    fn find_gaps(
        &self,
        survey: &mut Survey,
        (index, body): (u32, &Body),
        liquids: u32,
        domain: &Domain,
    ) -> bool {
        let near = body.bounds_in(&self.units).widened(WIDEST);
        let others = self.boundary().leaves(|node| near.overlaps(node.low, node.high));
        // The tree's bounds have margins that a resumed world's would not.
        let placed =
            others.filter(|piece| piece.body != index && piece.stops(liquids)).map(|piece| {
                let (a, b) = piece.ends_from(&self.coupling.bodies, Vec2::ZERO);
                Node { a, b, ..piece.bounded(&self.coupling.bodies, 0.0) }
            });
        survey.pieces.clear();
        survey.pieces.extend(placed.filter(|piece| near.overlaps(piece.low, piece.high)));
        survey.samples.lay(body, &self.units);
        survey.samples.find_gaps(&survey.pieces, domain.walls_in())
    }

    /// Calls `note` with each awake body, and its samples if it may be wet. With
    /// `needs_gaps`, one that has none counts as dry.
    fn survey(
        &mut self,
        (liquid, liquids): (Liquid, u32),
        domain: &Domain,
        needs_gaps: bool,
        mut note: impl FnMut(BodyId, &mut Body, Option<&Samples>),
    ) {
        let mut survey = std::mem::take(&mut self.survey);
        let awake =
            (1..).zip(self.coupled_with_ids()).filter(|(_, (_, body))| !body.sleep.is_asleep);
        let awake: Vec<_> = awake.map(|(index, (id, _))| (index, id)).collect();
        for (index, id) in awake {
            let body = &self.moving[&id];
            let may_be_wet = body.recent_force != Vec2::ZERO || (!needs_gaps && body.may_be_wet());
            let is_wet = liquids != 0
                && may_be_wet
                && (self.find_gaps(&mut survey, (index, body), liquids, domain) || !needs_gaps);
            if is_wet {
                survey.samples.wet(liquid, |layers| body.layers.stops(layers));
                survey.samples.fill_gaps(&|point| domain.gravity_at(point));
            }
            self.moving
                .entry(id)
                .and_modify(|body| note(id, body, is_wet.then_some(&survey.samples)));
        }
        self.survey = survey;
    }

    /// Finds what the liquid in each body's gaps will do to it in the next `span` seconds.
    pub fn press_gaps(&mut self, liquid: (Liquid, u32), domain: &Domain, span: f64) {
        let gravity = &|point| domain.gravity_at(point);
        self.survey(liquid, domain, true, |_, body, samples| {
            let centre = domain.units().point_in(body.position).as_vec2();
            body.seepage = if samples.is_some() { body.seepage } else { Vec3::ZERO };
            body.gap_load = samples.map_or(Vec3::ZERO, |samples| {
                let felt = body.recent_force.extend(body.recent_torque);
                samples.gap_load(centre, felt, gravity, &mut body.seepage, span as f32)
            });
        });
    }

    /// Ends a step of `dt` seconds with each body's readings, and the events that they make.
    pub fn read_wetting(&mut self, liquid: (Liquid, u32), domain: &Domain, dt: f64) {
        for body in self.moving.values_mut() {
            body.liquid_force = (body.impulse.as_dvec2() / dt).as_vec2();
        }
        let mut events = std::mem::take(&mut self.events);
        self.survey(liquid, domain, false, |id, body, samples| {
            body.wetted_share = samples.map_or(0.0, Samples::wetted_share);
            let least = if body.is_in_liquid { 0.5 * IN_LIQUID } else { IN_LIQUID };
            let entered = samples.filter(|_| body.wetted_share >= least);
            if std::mem::replace(&mut body.is_in_liquid, entered.is_some()) != entered.is_some() {
                events.push(entered.map_or(Event::LeftLiquid { body: id }, |samples| {
                    let (material, impulse) = (samples.main_material(), body.impulse);
                    Event::EnteredLiquid { body: id, material, impulse }
                }));
            }
        });
        self.events = events;
    }
}
