//! Meshing a set of points from scratch.

use super::error::{Result, TetrahedralizationError};
use super::insert::Cavity;
use super::mesh::Mesh;
use super::order::{Site, sort_for_insertion};
use super::predicates::{are_collinear, orient};
use glam::DVec3;

/// Replaces `mesh` with that of `sites`, which are reordered so that vertex `i` is site `i`.
/// Returns each vertex that was left out, with the linked one that it equals.
pub fn build(mesh: &mut Mesh, sites: &mut [Site], cavity: &mut Cavity) -> Result<Vec<[u32; 2]>> {
    sort_for_insertion(sites);
    mesh.points.clear();
    mesh.points.extend(sites.iter().map(|site| site.0));
    let first = first_cell(&mesh.points)?;
    mesh.topology.reset(sites.len(), first);
    mesh.recent = 0;
    let mut repeats = Vec::new();
    for vertex in (0..sites.len() as u32).filter(|vertex| !first.contains(vertex)) {
        if let Some(equal) = cavity.insert(mesh, vertex)? {
            repeats.push([vertex, equal]);
        }
    }
    Ok(repeats)
}

/// Four points that span a volume, positively oriented.
fn first_cell(points: &[DVec3]) -> Result<[u32; 4]> {
    let leave = |dimension, is_off: &dyn Fn(DVec3) -> bool| {
        let found = (0..).zip(points.iter().copied()).find(|&(_, point)| is_off(point));
        found.ok_or(TetrahedralizationError::NoVolume { dimension })
    };
    let (i, a) = leave(0, &|_| true)?;
    let (j, b) = leave(0, &|point| point != a)?;
    let (k, c) = leave(1, &|point| !are_collinear([a, b, point]))?;
    let (l, d) = leave(2, &|point| orient([a, b, c, point]) != 0.0)?;
    Ok(if orient([a, b, c, d]) > 0.0 { [i, j, k, l] } else { [j, i, k, l] })
}
