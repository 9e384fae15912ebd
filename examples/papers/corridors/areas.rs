//! Areas of preference, and what they make a route cost (§11.2).

use super::city::SIDE;
use glam::DVec2;

/// A metre costs this much where a pedestrian's preference is −1, and its inverse where it is 1.
const WORST_WEIGHT: f64 = 3.0;
/// A point this close to an area is on its border.
const BORDER: f64 = 1e-9;

/// Five rectangles that tile the city, by their low and high corners.
#[derive(Clone, Copy)]
pub struct Layout {
    pub name: &'static str,
    pub areas: [[DVec2; 2]; 5],
}

/// From shares of the city's side.
const fn area([left, low]: [f64; 2], [right, high]: [f64; 2]) -> [DVec2; 2] {
    [DVec2::new(left * SIDE, low * SIDE), DVec2::new(right * SIDE, high * SIDE)]
}

/// After Figure 11.2. The centre or the border comes first.
pub const LAYOUTS: [Layout; 2] = [
    Layout {
        name: "Centre",
        areas: [
            area([0.3, 0.3], [0.7, 0.7]),
            area([0.0, 0.0], [0.7, 0.3]),
            area([0.7, 0.0], [1.0, 0.7]),
            area([0.3, 0.7], [1.0, 1.0]),
            area([0.0, 0.3], [0.3, 1.0]),
        ],
    },
    Layout {
        name: "Border",
        areas: [
            area([0.0, 0.35], [1.0, 0.65]),
            area([0.0, 0.0], [0.5, 0.35]),
            area([0.5, 0.0], [1.0, 0.35]),
            area([0.5, 0.65], [1.0, 1.0]),
            area([0.0, 0.65], [0.5, 1.0]),
        ],
    },
];

/// How one group of pedestrians sees the city.
#[derive(Clone, Copy)]
pub struct Preferences {
    pub layout: Layout,
    /// The cost of a metre in each area.
    pub weights: [f64; 5],
}

impl Preferences {
    /// Each of `likings` is from −1 to 1.
    pub fn new(layout: Layout, likings: [f64; 5]) -> Self {
        Self { layout, weights: likings.map(|liking| WORST_WEIGHT.powf(-liking)) }
    }

    /// The metres of `route` in each area. Along a border, they count for the better one.
    pub fn metres(&self, route: &[DVec2]) -> [f64; 5] {
        let (mut metres, areas) = ([0.0; 5], &self.layout.areas);
        for leg in route.windows(2) {
            let (from, step) = (leg[0], leg[1] - leg[0]);
            let crossings =
                areas.as_flattened().iter().flat_map(|&at| ((at - from) / step).to_array());
            let mut cuts = vec![0.0, 1.0];
            cuts.extend(crossings.filter(|share| (0.0..1.0).contains(share)));
            cuts.sort_by(f64::total_cmp);
            for piece in cuts.windows(2) {
                let middle = from + step * piece[0].midpoint(piece[1]);
                let holds = |&at: &usize| {
                    middle.clamp(areas[at][0], areas[at][1]).distance(middle) < BORDER
                };
                let best = (0..5)
                    .filter(holds)
                    .min_by(|&a, &b| self.weights[a].total_cmp(&self.weights[b]));
                best.into_iter().for_each(|at| metres[at] += step.length() * (piece[1] - piece[0]));
            }
        }
        metres
    }

    pub fn cost(&self, route: &[DVec2]) -> f64 {
        self.metres(route).iter().zip(self.weights).map(|(metres, weight)| metres * weight).sum()
    }
}
