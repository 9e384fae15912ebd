//! Which bodies touch, and the events when that changes.

use crate::world::event::Event;
use crate::world::ids::BodyId;
use crate::world::snapshot::saved;
use glam::Vec2;
use std::collections::BTreeMap;

/// Two that touch have parted at this many spacings, so that one that rocks makes no chatter.
pub(super) const PARTED: f32 = 0.05;

/// The newer body, and the older one or the walls.
pub(super) type Pair = (BodyId, Option<BodyId>);

/// A pair that is within [`PARTED`] or pushes during a batch, in SI units.
#[derive(Clone, Copy)]
pub(super) struct Touch {
    pub point: Vec2,
    pub normal: Vec2,
    pub speed: f32,
    pub impulse: f32,
}

impl Touch {
    /// Takes in another point of the same pair. Points count by their impulses.
    pub fn join(&mut self, other: Self) {
        if other.impulse > self.impulse {
            self.normal = other.normal;
        }
        if other.impulse > 0.0 {
            self.impulse += other.impulse;
            self.point = self.point.lerp(other.point, other.impulse / self.impulse);
        }
        self.speed = self.speed.max(other.speed);
    }
}

/// Each with the place of its event, if it began in this step.
#[derive(Default)]
pub(in crate::world::bodies) struct Touching(BTreeMap<Pair, Option<usize>>);

impl Touching {
    pub fn begin_step(&mut self) {
        self.0.values_mut().for_each(|event| *event = None);
    }

    /// Takes in what a batch has `found`, in which the bodies that pass `has_run` took part.
    pub(super) fn update(
        &mut self,
        found: &BTreeMap<Pair, Touch>,
        has_run: impl Fn(BodyId) -> bool,
        events: &mut Vec<Event>,
    ) {
        let is_over = |pair: Pair| {
            (has_run(pair.0) || pair.1.is_some_and(&has_run)) && !found.contains_key(&pair)
        };
        self.part(is_over, events);
        for (&(a, b), &Touch { point, normal, speed, impulse }) in found {
            match self.0.get(&(a, b)) {
                Some(&Some(at)) => {
                    if let Some(Event::Touched { impulse: sum, .. }) = events.get_mut(at) {
                        *sum += impulse;
                    }
                }
                None if impulse > 0.0 => {
                    self.0.insert((a, b), Some(events.len()));
                    events.push(Event::Touched { a, b, point, normal, speed, impulse });
                }
                _ => {}
            }
        }
    }

    pub fn part(&mut self, is_over: impl Fn(Pair) -> bool, events: &mut Vec<Event>) {
        let parted = self.0.extract_if(.., |&pair, _| is_over(pair));
        events.extend(parted.map(|((a, b), _)| Event::Parted { a, b }));
    }

    pub fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.0.keys().copied()
    }

    pub fn save(&self) -> Vec<saved::Pair> {
        self.pairs().map(|(a, b)| (a.number(), b.map(BodyId::number))).collect()
    }

    /// A pair that does not touch, or does not exist, parts in the next step.
    pub fn restore(saved: Vec<saved::Pair>) -> Self {
        Self(saved.into_iter().map(|(a, b)| ((BodyId(a), b.map(BodyId)), None)).collect())
    }
}
