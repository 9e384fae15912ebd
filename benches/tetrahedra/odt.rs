//! Mesh optimisation by Chen's optimal Delaunay triangulation (ODT), and the count of slivers.
//! `examples/papers` includes this module too.

use super::solids::{Sample, Solid};
use vorofluid::delaunay3d::{DVec3, Tetrahedralization};

/// A tetrahedron with a dihedral angle under so many degrees counts as a sliver.
pub const SLIVER_ANGLE: f64 = 10.0;

/// A tetrahedron inside the solid.
pub struct Element {
    pub corners: [usize; 4],
    volume: f64,
    circumcentre: DVec3,
}

/// Leaves out the tetrahedra that span hollows: all their corners are on the surface, and their
/// circumcentres outside it.
pub fn elements(solid: &Solid, sample: &Sample, mesh: &Tetrahedralization) -> Vec<Element> {
    let measured = mesh.tetrahedra().map(|corners| {
        let corners = corners.map(|corner| corner.index());
        let [origin, ends @ ..] = corners.map(|corner| sample.points[corner]);
        let [u, v, w] = ends.map(|end| end - origin);
        let determinant = u.cross(v).dot(w);
        let offset = u.dot(u) * v.cross(w) + v.dot(v) * w.cross(u) + w.dot(w) * u.cross(v);
        let circumcentre = origin + offset / (2.0 * determinant);
        Element { corners, volume: determinant / 6.0, circumcentre }
    });
    let is_inside = |element: &Element| {
        element.corners.iter().any(|&corner| corner >= sample.on_surface)
            || (solid.distance)(element.circumcentre) < 0.0
    };
    measured.filter(is_inside).collect()
}

/// Where every vertex goes next: to the mean of its tetrahedra's circumcentres, weighted by
/// volume. Surface vertices are then put back on the surface.
pub fn targets(solid: &Solid, sample: &Sample, elements: &[Element]) -> Vec<DVec3> {
    let mut sums = vec![(DVec3::ZERO, 0.0); sample.points.len()];
    for element in elements {
        for corner in element.corners {
            sums[corner].0 += element.volume * element.circumcentre;
            sums[corner].1 += element.volume;
        }
    }
    let target = |(vertex, (moment, volume)): (usize, (DVec3, f64))| match moment / volume {
        mean if mean.is_finite() && vertex < sample.on_surface => solid.project(mean),
        mean if (solid.distance)(mean) < 0.0 => mean,
        _ => sample.points[vertex],
    };
    sums.into_iter().enumerate().map(target).collect()
}

impl Element {
    pub fn has_angle_under(&self, degrees: f64, points: &[DVec3]) -> bool {
        let [a, b, c, d] = self.corners.map(|corner| points[corner]);
        let normals = [[b, d, c], [a, c, d], [a, d, b], [a, b, c]]
            .map(|[p, q, r]| (q - p).cross(r - p).normalize());
        let limit = degrees.to_radians().cos();
        (0..4).any(|i| (0..i).any(|j| -normals[i].dot(normals[j]) > limit))
    }
}

pub fn count_slivers(points: &[DVec3], elements: &[Element]) -> usize {
    elements.iter().filter(|element| element.has_angle_under(SLIVER_ANGLE, points)).count()
}
