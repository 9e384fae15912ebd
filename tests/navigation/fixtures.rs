//! Other libraries' hard cases, read from the folder that `VOROFLUID_FIXTURES` names.

use crate::mesh_oracle::{assert_valid, assert_valid_indexed};
use std::fs::read_to_string;
use std::path::PathBuf;
use vorofluid::DVec2;
use vorofluid::constrained::{ConstrainedTriangulation, Constraint, triangulate};
use vorofluid::navigation::Level;

fn folder(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VOROFLUID_FIXTURES").expect("VOROFLUID_FIXTURES")).join(name)
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

#[test]
#[cfg_attr(not(has_fixtures), ignore = "VOROFLUID_FIXTURES is not set")]
fn every_segment_is_a_chain_and_every_other_edge_is_delaunay() {
    let files = folder("constrained").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.filter(|file| file.extension().is_some_and(|e| e == "txt")).collect();
    assert_eq!(files.len(), 12);
    for file in files {
        let numbers = numbers(&read_to_string(file).unwrap());
        let (&[point_count, segment_count], pairs) = numbers.as_chunks().0.split_first().unwrap();
        let (points, segments) = pairs.split_at(point_count as usize);
        let points: Vec<DVec2> = points.iter().copied().map(DVec2::from).collect();
        let segments = segments[..segment_count as usize].iter();
        let segments: Vec<_> = segments.map(|ends| ends.map(|end| end as usize)).collect();
        let indexed = triangulate(points.clone(), segments.clone()).unwrap();
        assert_valid_indexed(&indexed, &points, &segments);

        let mut mesh = ConstrainedTriangulation::new();
        let walls = segments.iter().map(|&[a, b]| Constraint::segment(points[a], points[b]));
        for constraint in walls.chain(points.iter().copied().map(Constraint::point)) {
            mesh.insert(constraint).unwrap();
        }
        assert_valid(&mesh);
        assert_eq!(mesh.triangles().count(), indexed.triangles().len());
    }
}

#[test]
#[cfg_attr(not(has_fixtures), ignore = "VOROFLUID_FIXTURES is not set")]
fn every_arena_length_is_right() {
    let read = |name: &str| read_to_string(folder("maps").join(name)).unwrap();
    let level = Level::from_moving_ai(&read("arena.map")).unwrap();
    let table = numbers(read("arena.euclidean.tsv").split_once('\n').unwrap().1);
    assert_eq!(table.len(), 160 * 5);
    for &[from_x, from_y, to_x, to_y, length] in table.as_chunks().0 {
        let path = level.path([from_x, from_y], [to_x, to_y]).unwrap().unwrap();
        assert!((path.length() - length).abs() < 1e-4, "{path:?} should be {length} long");
    }
}
