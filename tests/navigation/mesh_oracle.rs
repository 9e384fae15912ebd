//! Checks of a constrained mesh that use `robust`, and none of the code under test.

use std::collections::{BTreeMap, BTreeSet};
use vorofluid::DVec2;
use vorofluid::constrained::{ConstrainedTriangulation, ConstraintId, IndexedMesh};

pub type Bits = [u64; 2];

pub fn bits(point: DVec2) -> Bits {
    (point + 0.0).to_array().map(f64::to_bits)
}

fn coord(point: DVec2) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

pub fn orient(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(c))
}

pub fn distance_to([a, b]: [DVec2; 2], point: DVec2) -> f64 {
    if (point - a).dot(b - a) <= 0.0 || (point - b).dot(a - b) <= 0.0 {
        point.distance(a).min(point.distance(b))
    } else {
        orient(a, b, point).abs() / a.distance(b)
    }
}

/// The triangles cover the hull of `vertices` once and use them all, and every edge but the
/// `constrained` is locally Delaunay.
fn assert_triangulates(vertices: &[DVec2], triangles: &[[DVec2; 3]], constrained: &[[DVec2; 2]]) {
    if triangles.is_empty() {
        let other = vertices.iter().find(|&&vertex| vertex != vertices[0]);
        assert!(other.is_none_or(|&b| vertices.iter().all(|&c| orient(vertices[0], b, c) == 0.0)));
        return;
    }
    let mut apexes = BTreeMap::new();
    for &[a, b, c] in triangles {
        assert!(orient(a, b, c) > 0.0);
        for [from, to, apex] in [[a, b, c], [b, c, a], [c, a, b]] {
            assert!(apexes.insert([bits(from), bits(to)], [from, to, apex]).is_none());
        }
    }
    let used: BTreeSet<Bits> = apexes.keys().map(|ends| ends[0]).collect();
    assert_eq!(used, vertices.iter().copied().map(bits).collect());
    let fixed: BTreeSet<_> =
        constrained.iter().flat_map(|&[a, b]| [[a, b].map(bits), [b, a].map(bits)]).collect();
    assert!(
        fixed.iter().all(|&[a, b]| apexes.contains_key(&[a, b]) || apexes.contains_key(&[b, a]))
    );
    let mut hull_edges = 0;
    for (&[from, to], &[a, b, c]) in &apexes {
        match apexes.get(&[to, from]) {
            Some(_) if fixed.contains(&[from, to]) => {}
            Some(&[.., d]) => {
                assert!(robust::incircle(coord(a), coord(b), coord(c), coord(d)) <= 0.0)
            }
            None => {
                assert!(vertices.iter().all(|&vertex| orient(a, b, vertex) >= 0.0));
                hull_edges += 1;
            }
        }
    }
    assert_eq!(triangles.len() + hull_edges + 2, 2 * used.len());
}

/// Each segment's ends are joined by edges that stay within rounding of it, through every input
/// point exactly on it, and every edge is beside some segment.
fn assert_chains(segments: &[[DVec2; 2]], edges: &[[DVec2; 2]], inputs: &[DVec2]) {
    let is_beside = |segment: [DVec2; 2], edge: &[DVec2; 2]| {
        let size = segment[0].abs().max(segment[1].abs()).max_element();
        edge.iter().all(|&end| distance_to(segment, end) <= 16.0 * f64::EPSILON * size + 2e-60)
    };
    assert!(edges.iter().all(|edge| segments.iter().any(|&segment| is_beside(segment, edge))));
    for &[from, to] in segments {
        let chain: Vec<_> = edges.iter().filter(|edge| is_beside([from, to], edge)).collect();
        let (mut reached, mut open) = (BTreeSet::from([bits(from)]), vec![from]);
        while let Some(at) = open.pop() {
            let neighbours = chain.iter().filter(|edge| edge.contains(&at)).flat_map(|edge| **edge);
            open.extend(neighbours.filter(|&end| reached.insert(bits(end))));
        }
        let is_on = |point: &&DVec2| {
            orient(from, to, **point) == 0.0 && point.clamp(from.min(to), from.max(to)) == **point
        };
        assert!(inputs.iter().filter(is_on).all(|&point| reached.contains(&bits(point))));
    }
}

pub fn assert_valid(mesh: &ConstrainedTriangulation) {
    assert_eq!(mesh.validate(), Ok(()));
    let vertices: Vec<DVec2> = mesh.vertices().collect();
    let edges: Vec<_> = mesh.constrained_edges().map(|edge| edge.ends()).collect();
    assert_triangulates(&vertices, &mesh.triangles().collect::<Vec<_>>(), &edges);
    let mut edges_of: BTreeMap<ConstraintId, Vec<_>> = BTreeMap::new();
    for edge in mesh.constrained_edges() {
        edge.constraints().iter().for_each(|&id| edges_of.entry(id).or_default().push(edge.ends()));
    }
    let inputs: Vec<_> = mesh.constraints().flat_map(|(_, c)| c.segments().flatten()).collect();
    assert!(inputs.iter().all(|input| vertices.contains(input)));
    for (id, constraint) in mesh.constraints() {
        let segments: Vec<_> = constraint.segments().collect();
        assert_chains(&segments, &edges_of.remove(&id).unwrap_or_default(), &inputs);
    }
    assert!(edges_of.is_empty(), "an edge names a removed constraint");
}

pub fn assert_valid_indexed(mesh: &IndexedMesh, inputs: &[DVec2], segments: &[[usize; 2]]) {
    assert_eq!(&mesh.points()[..inputs.len()], inputs);
    let at = |index: usize| mesh.points()[index];
    let triangles: Vec<_> = mesh.triangles().iter().map(|corners| corners.map(at)).collect();
    let edges: Vec<_> = mesh.constrained_edges().iter().map(|ends| ends.map(at)).collect();
    assert_triangulates(mesh.points(), &triangles, &edges);
    assert_chains(&segments.iter().map(|ends| ends.map(at)).collect::<Vec<_>>(), &edges, inputs);
}

/// The triangles and constrained edges by position, for comparing meshes.
pub fn geometry_of(mesh: &ConstrainedTriangulation) -> BTreeSet<Vec<Bits>> {
    let triangles = mesh.triangles().map(Vec::from);
    let edges = mesh.constrained_edges().map(|edge| Vec::from(edge.ends()));
    let sorted =
        |points: Vec<DVec2>| Vec::from_iter(BTreeSet::from_iter(points.into_iter().map(bits)));
    triangles.chain(edges).chain(mesh.vertices().map(|vertex| vec![vertex])).map(sorted).collect()
}
