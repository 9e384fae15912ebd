//! Groups of pedestrians, and their routes on the library's navigation mesh.

use super::areas::{Layout, Preferences};
use super::city::{City, SIDE};
use crate::Fallible;
use glam::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Agent, Level, Path};

/// The dissertation says only that its five groups differ greatly. Each of ours starts this list at
/// another area.
const LIKINGS: [f64; 5] = [-1.0, 0.5, -0.5, 1.0, 0.0];
/// Trips begin and end within this share of the city from its two ends.
const OUTSKIRTS: f64 = 0.25;

pub struct Group {
    pub preferences: Preferences,
    pub trips: Vec<[DVec2; 2]>,
    level: Level,
    agent: Agent,
}

impl Group {
    /// Five groups, each of so many `pedestrians`, who cross the city.
    pub fn five(city: &City, layout: Layout, pedestrians: usize) -> Fallible<Vec<Self>> {
        let mut level = city.level(f64::INFINITY)?;
        let areas =
            layout.areas.iter().map(|&[low, high]| level.add_area(Constraint::rect(low, high)));
        let areas = areas.collect::<Result<Vec<_>, _>>()?;
        let mut random = fastrand::Rng::with_seed(1);
        let mut free_place = |from: f64| loop {
            let place = SIDE * DVec2::new(random.f64(), from + OUTSKIRTS * random.f64());
            if level.is_free(place) == Ok(true) {
                return place;
            }
        };
        let group = |number: usize| {
            let likings = std::array::from_fn(|area| LIKINGS[(area + number) % LIKINGS.len()]);
            let preferences = Preferences::new(layout, likings);
            let weights = areas.iter().zip(preferences.weights);
            Self {
                preferences,
                trips: (0..pedestrians)
                    .map(|_| [0.0, 1.0 - OUTSKIRTS].map(&mut free_place))
                    .collect(),
                level: level.clone(),
                agent: weights.fold(Agent::default(), |agent, (&area, w)| agent.weight(area, w)),
            }
        };
        Ok((0..LIKINGS.len()).map(group).collect())
    }

    pub fn path_on_the_mesh(&self, [from, to]: [DVec2; 2]) -> Fallible<Path> {
        Ok(self.level.path_for(&self.agent, from, to)?.ok_or("the mesh has no route")?)
    }
}
