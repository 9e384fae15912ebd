//! What holds bodies against the particles within a batch.
//!
//! Rapier foresees the particles' force from the last batch. If the solver moved the bodies freely
//! under the rest, a light bucket would be shaken on its floor by the heavy water in it, and a wheel
//! on its axle. So the joints and the pressed contacts go to the solver too, as constraints that keep
//! their speeds to rapier's plan.

use crate::solver::boundary::Body;
use crate::solver::constraints::Constraint;
use crate::solver::model::{ENDS_GROUP, FOLLOWER, GROUND, NAMES_FIRST};
use crate::world::ids::BodyId;
use glam::Vec3;

/// The most constraints in a group, which one thread of a GPU solves. Those left over act a batch
/// late, through rapier alone.
const MAX_GROUP: usize = 256;

/// A direction in which a joint or a contact holds two bodies, in solver units.
#[derive(Clone, Copy)]
pub(in crate::world::bodies) struct Hold {
    /// `None` for the world.
    pub bodies: [Option<BodyId>; 2],
    /// How each one's velocity and spin add to the speed in that direction.
    pub jacobians: [Vec3; 2],
    /// The least and most force that it can add to what rapier found.
    pub range: [f32; 2],
    /// Its stiffness and its damping, unless it is rigid.
    pub spring: Option<[f32; 2]>,
    pub is_joint: bool,
}

/// A free body's place among the solver's, and its planned change of velocity and spin.
#[derive(Clone, Copy)]
pub(in crate::world::bodies) struct Plan {
    pub id: BodyId,
    pub index: u32,
    pub change: Vec3,
    /// Whether particles pushed it in the last batch.
    pub is_wet: bool,
}

/// The free bodies that constraints tie together.
#[derive(Default)]
pub(in crate::world::bodies) struct Groups(Vec<Member>);

#[derive(Clone, Copy)]
struct Member {
    parent: usize,
    /// These two are of the whole group, in its leader.
    constraints: usize,
    is_needed: bool,
}

impl Groups {
    /// The body that stands for the group of the solver's body `index`.
    pub fn leader(&self, mut index: usize) -> usize {
        while let Some(member) = self.0.get(index).filter(|member| member.parent != index) {
            index = member.parent;
        }
        index
    }

    /// Counts a constraint between two bodies, of which the first is free, if there is room for it.
    fn join(&mut self, [first, second]: [u32; 2], is_needed: bool) -> bool {
        let leader = self.leader(first as usize);
        let other = if second == GROUND { leader } else { self.leader(second as usize) };
        let [own, theirs] = [self.0[leader], self.0[other]];
        let constraints =
            1 + own.constraints + if other == leader { 0 } else { theirs.constraints };
        if constraints <= MAX_GROUP {
            let is_needed = is_needed || own.is_needed || theirs.is_needed;
            let joined = Member { parent: leader.min(other), constraints, is_needed };
            (self.0[leader], self.0[other]) = (joined, joined);
        }
        constraints <= MAX_GROUP
    }

    /// Turns `holds` into the constraints for a batch of `substeps` of `dt` seconds, a group at a
    /// time, and marks the `bodies` that they tie. `plans` are in order of id.
    pub fn tie(
        &mut self,
        holds: &[Hold],
        plans: &[Plan],
        bodies: &mut [Body],
        (substeps, dt): (f32, f32),
        constraints: &mut Vec<Constraint>,
    ) {
        self.0.clear();
        self.0.extend((0..bodies.len()).map(|parent| Member {
            parent,
            constraints: 0,
            is_needed: false,
        }));
        for hold in holds {
            let plan_of = |id: Option<BodyId>| {
                Some(&plans[plans.binary_search_by_key(&id?, |it| it.id).ok()?])
            };
            let ends =
                (0..2).filter_map(|end| Some((plan_of(hold.bodies[end])?, hold.jacobians[end])));
            let [least, most] = hold.range.map(|force| force * dt);
            let mut new = Constraint { least, most, ..Constraint::default() };
            let (mut mobility, mut is_needed) = (0.0, hold.is_joint);
            for (end, (plan, jacobian)) in ends.enumerate() {
                let body = &bodies[plan.index as usize];
                (new.bodies[end], new.jacobians[end]) = (plan.index, jacobian);
                new.speed += jacobian.dot(body.velocity.extend(body.spin));
                new.gain += jacobian.dot(plan.change) / substeps;
                mobility += jacobian.dot(jacobian * body.mobility());
                is_needed |= plan.is_wet;
            }
            if let Some([stiffness, damping]) = hold.spring {
                new.softness = (dt * (dt * stiffness + damping)).recip();
                new.memory = dt * stiffness / (dt * stiffness + damping);
            }
            new.mass = (mobility + new.softness).recip();
            if new.mass.is_normal() && self.join(new.bodies, is_needed) {
                constraints.push(new);
            }
        }
        let leader = |constraint: &Constraint| self.leader(constraint.bodies[0] as usize);
        constraints.retain(|constraint| self.0[leader(constraint)].is_needed);
        constraints.sort_by_key(leader);

        let mut start = 0;
        for group in constraints.chunk_by_mut(|a, b| leader(a) == leader(b)) {
            for constraint in group.iter_mut() {
                for (end, index) in constraint.bodies.into_iter().enumerate() {
                    if index != GROUND && !bodies[index as usize].is_tied() {
                        bodies[index as usize].group = FOLLOWER;
                        constraint.flags |= NAMES_FIRST << end;
                    }
                }
            }
            bodies[leader(&group[0])].group = 1 + start;
            group[group.len() - 1].flags |= ENDS_GROUP;
            start += group.len() as u32;
        }
    }
}
