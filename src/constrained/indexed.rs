//! Triangulating a fixed list of points and segments, with the result given by index.

use super::arrangement::Arrangement;
use super::constraint::{ConstraintError, checked};
use glam::DVec2;

/// The result of [`triangulate`].
#[derive(Clone, Debug, PartialEq)]
pub struct IndexedMesh {
    points: Vec<DVec2>,
    triangles: Vec<[usize; 3]>,
    constrained_edges: Vec<[usize; 2]>,
}

impl IndexedMesh {
    /// The input points at their own indices, then the points where segments cross.
    pub fn points(&self) -> &[DVec2] {
        &self.points
    }

    /// Counter-clockwise triangles that cover the convex hull. Of equal points they use the first.
    pub fn triangles(&self) -> &[[usize; 3]] {
        &self.triangles
    }

    /// The edges that segments run along, once each.
    pub fn constrained_edges(&self) -> &[[usize; 2]] {
        &self.constrained_edges
    }
}

/// The constrained Delaunay triangulation of `points` and of `segments` between them.
///
/// Segments may cross, overlap, repeat or have no length. Coordinates smaller than 10⁻⁶⁰ become
/// zero.
///
/// ```
/// let square = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]];
/// let mesh = vorofluid::constrained::triangulate(square, [[0, 2], [1, 3]])?;
/// assert_eq!(mesh.points()[4].to_array(), [1.0, 1.0]);
/// assert_eq!(mesh.triangles().len(), 4);
/// # Ok::<(), vorofluid::constrained::ConstraintError>(())
/// ```
pub fn triangulate(
    points: impl IntoIterator<Item = impl Into<DVec2>>,
    segments: impl IntoIterator<Item = [usize; 2]>,
) -> Result<IndexedMesh, ConstraintError> {
    let mut points = points.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?;
    let count = points.len();
    let ends_of = |(segment, ends): (usize, [usize; 2])| match ends.iter().find(|&&i| i >= count) {
        Some(&point) => Err(ConstraintError::MissingPoint { segment, point, count }),
        None => Ok(ends.map(|end| points[end])),
    };
    let segments = segments.into_iter().enumerate().map(ends_of).collect::<Result<Vec<_>, _>>()?;

    let (mut arrangement, vertices) = Arrangement::new(&points);
    arrangement.finish_edit();
    for ends in segments {
        arrangement.add(ends, 0);
    }
    arrangement.finish_edit();

    let (mesh, topology) = (&arrangement.embedding.mesh, arrangement.embedding.mesh.topology());
    let mut indices = vec![0; mesh.vertex_limit()];
    for (index, &vertex) in vertices.iter().enumerate().rev() {
        indices[vertex as usize] = index;
    }
    for crossing in mesh.real_vertices().filter(|&vertex| !arrangement.is_input_point(vertex)) {
        indices[crossing as usize] = points.len();
        points.push(mesh.point(crossing));
    }
    let index = |vertex: u32| indices[vertex as usize];
    let corners = |triangle: u32| topology.triangles()[triangle as usize].map(index);
    let ends = |edge: u32| [topology.origin(edge), topology.target(edge)].map(index);
    Ok(IndexedMesh {
        points,
        triangles: mesh.real_triangles().map(corners).collect(),
        constrained_edges: mesh.constrained_edges().map(ends).collect(),
    })
}
