//! The shapes to mesh, and their first vertices. Each fits in the cube from −1 to 1.
//! `examples/papers` includes this module too.

use super::support::in_cube;
use vorofluid::delaunay3d::DVec3;

/// Each vertex is the one of so many random candidates that is farthest from those before it.
const CANDIDATES: usize = 8;
/// Volumes and areas are estimated from so many random points.
const SAMPLES: usize = 400_000;
/// Points this near the surface stand for its area.
const SHELL: f64 = 0.01;
/// The area round a vertex of a close packing's densest plane, at one vertex per unit volume.
const AREA_PER_VERTEX: f64 = 1.09;

pub struct Solid {
    pub name: &'static str,
    pub vertices: usize,
    /// To the surface, and negative inside.
    pub distance: fn(DVec3) -> f64,
}

/// The sphere is the paper's. The others stand in for its scanned models, which are not convex.
pub const SOLIDS: [Solid; 3] = [
    Solid { name: "sphere", vertices: 13_000, distance: |point| point.length() - 1.0 },
    Solid { name: "torus", vertices: 10_000, distance: torus },
    Solid { name: "figure", vertices: 8_000, distance: figure },
];

fn torus(point: DVec3) -> f64 {
    (point.truncate().length() - 0.7).hypot(point.z) - 0.3
}

/// A trunk, a head, two arms and two legs, blended.
fn figure(point: DVec3) -> f64 {
    const BLEND: f64 = 0.03;
    const LIMBS: [([f64; 3], [f64; 3], f64); 6] = [
        ([0.0, -0.05, 0.0], [0.0, 0.3, 0.0], 0.24),
        ([0.0, 0.7, 0.0], [0.0, 0.75, 0.03], 0.17),
        ([0.2, 0.38, 0.0], [0.75, 0.15, 0.15], 0.11),
        ([-0.2, 0.38, 0.0], [-0.7, 0.6, -0.1], 0.11),
        ([0.12, -0.2, 0.0], [0.35, -0.82, 0.1], 0.13),
        ([-0.12, -0.2, 0.0], [-0.3, -0.82, -0.15], 0.13),
    ];
    let nearness = LIMBS.map(|(from, to, radius)| {
        let (offset, axis) = (point - DVec3::from(from), DVec3::from(to) - DVec3::from(from));
        let along = (offset.dot(axis) / axis.length_squared()).clamp(0.0, 1.0);
        ((radius - offset.distance(along * axis)) / BLEND).exp()
    });
    -BLEND * nearness.iter().sum::<f64>().ln()
}

/// Vertices in a solid.
pub struct Sample {
    pub points: Vec<DVec3>,
    /// So many of the first points are on the surface.
    pub on_surface: usize,
    /// The paper's unit of length: there is one vertex per unit volume.
    pub unit: f64,
}

impl Solid {
    /// A point of the surface near `point`, by Newton's method.
    pub fn project(&self, point: DVec3) -> DVec3 {
        const STEP: f64 = 1e-6;
        let distance = self.distance;
        (0..3).fold(point, |at, _| {
            let rise = |axis: DVec3| distance(at + STEP * axis) - distance(at - STEP * axis);
            let gradient = DVec3::from(DVec3::AXES.map(rise)) / (2.0 * STEP);
            at - distance(at) * gradient / gradient.length_squared()
        })
    }

    /// Random but well spaced, as Delaunay refinement leaves them in the paper.
    pub fn sample(&self) -> Sample {
        let random = &mut fastrand::Rng::with_seed(1);
        let distances = Vec::from_iter((0..SAMPLES).map(|_| (self.distance)(in_cube(random))));
        let volume_within = |depth: f64| {
            let inside = distances.iter().filter(|distance| (-depth..0.0).contains(*distance));
            8.0 * inside.count() as f64 / SAMPLES as f64
        };
        let unit = (volume_within(f64::INFINITY) / self.vertices as f64).cbrt();
        let on_surface = (volume_within(SHELL) / SHELL / (AREA_PER_VERTEX * unit * unit)) as usize;

        let mut points: Vec<DVec3> = Vec::new();
        while points.len() < self.vertices {
            let mut candidate = || loop {
                let point = in_cube(random);
                match (points.len() < on_surface, -(self.distance)(point)) {
                    (true, 0.0..SHELL) => break self.project(point),
                    (false, depth) if depth > 0.5 * unit => break point,
                    _ => {}
                }
            };
            let mut best = (0.0, DVec3::ZERO);
            for point in (0..CANDIDATES).map(|_| candidate()) {
                let mut gaps = points.iter().map(|other| other.distance_squared(point));
                let nearer = |least: f64, gap: f64| (gap > best.0).then(|| least.min(gap));
                best = gaps.try_fold(f64::MAX, nearer).map_or(best, |least| (least, point));
            }
            points.push(best.1);
        }
        Sample { points, on_surface, unit }
    }
}
