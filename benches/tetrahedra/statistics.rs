//! The paper's statistics of a mesh (its Figures 6 and 10), in two or three dimensions.
//!
//! A *bi-cell* is two simplices that share a facet. Its *standard annulus* has an inner sphere
//! through that facet and an outer one through the two other corners. Those on the hull have none.

use crate::support::mean;
use std::collections::HashMap;
use vorofluid::delaunay3d::DVec3;

pub struct Statistics {
    /// Of every bi-cell's standard annulus, rising.
    widths: Vec<f64>,
    /// Half the narrowest width at each vertex.
    tolerances: Vec<f64>,
    bi_cells_per_vertex: f64,
}

pub const HEADINGS: &str =
    "iteration    move   width (  10%    50%    90%     sd) tolerance bi-cells";

impl Statistics {
    /// Triangles have z = 0. Lengths come out in `unit`s.
    pub fn new<const CORNERS: usize>(
        points: &[DVec3],
        simplices: impl Iterator<Item = [usize; CORNERS]>,
        unit: f64,
    ) -> Self {
        let (mut widths, mut tolerances) = (Vec::new(), vec![f64::INFINITY; points.len()]);
        let mut apexes = HashMap::new();
        for mut corners in simplices {
            corners.sort_unstable();
            for apex in corners {
                let facet = Vec::from_iter(corners.into_iter().filter(|&corner| corner != apex));
                let Some(other) = apexes.insert(facet.clone(), apex) else { continue };
                let width = annulus_width(points, &facet, [apex, other]) / unit;
                widths.push(width);
                for vertex in corners.into_iter().chain([other]) {
                    tolerances[vertex] = tolerances[vertex].min(0.5 * width);
                }
            }
        }
        widths.sort_by(f64::total_cmp);
        let bi_cells_per_vertex = ((CORNERS + 1) * widths.len()) as f64 / points.len() as f64;
        Self { widths, tolerances, bi_cells_per_vertex }
    }

    fn mean_tolerance(&self) -> f64 {
        mean(self.tolerances.iter().copied().filter(|tolerance| tolerance.is_finite()))
    }

    /// The cells under [`HEADINGS`].
    pub fn row(&self, iteration: usize, mean_move: f64) -> String {
        let width = mean(self.widths.iter().copied());
        let deviation = mean(self.widths.iter().map(|each| (each - width).powi(2))).sqrt();
        let [low, middle, high] =
            [1, 5, 9].map(|tenth| self.widths[self.widths.len() * tenth / 10]);
        format!(
            "{iteration:>9} {mean_move:>7.5} {width:>7.3} ({low:.3} {middle:>6.3} {high:>6.3} \
             {deviation:>6.3}) {:>9.4} {:>8.1}",
            self.mean_tolerance(),
            self.bi_cells_per_vertex
        )
    }
}

/// The centre is where the bisectors of the facet's sides meet that of the two apexes.
fn annulus_width(points: &[DVec3], facet: &[usize], apexes: [usize; 2]) -> f64 {
    let from_first = |vertex: usize| points[vertex] - points[facet[0]];
    let bisector = |p: DVec3, q: DVec3| (q - p, 0.5 * (q - p).dot(p + q));
    let side = |at: usize| facet.get(at).map(|&end| bisector(DVec3::ZERO, from_first(end)));
    let [d, e] = apexes.map(from_first);
    let [(u, p), (v, q), (w, r)] =
        [side(1), side(2), Some(bisector(d, e))].map(|plane| plane.unwrap_or((DVec3::Z, 0.0)));
    let centre = (p * v.cross(w) + q * w.cross(u) + r * u.cross(v)) / u.cross(v).dot(w);
    (centre.distance(d) - centre.length()).max(0.0)
}
