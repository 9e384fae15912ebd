//! What the engine relies on beyond the public type: threads, still runs, suspects and resuming.

use super::RUN;
use super::strategy::Strategy;
use super::upkeep::Upkeep;
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::{SHORT_RING, short_rings};
use glam::{DVec2, dvec2};

/// Enough for a scan to be shared among threads.
const SIDE: usize = 112;

/// A jittered lattice, row by row.
fn lattice() -> Mesh {
    let mut random = fastrand::Rng::with_seed(1);
    let site =
        |at: usize| dvec2((at % SIDE) as f64 + random.f64(), (at / SIDE) as f64 + random.f64());
    Mesh::of((0..SIDE * SIDE).map(site).collect())
}

/// Shakes one run in five, different ones every third update, and says which.
fn shake(mesh: &mut Mesh, update: usize) -> Vec<bool> {
    let mut random = fastrand::Rng::with_seed(update as u64);
    let runs = mesh.points.chunks_mut(RUN).enumerate().map(|(run, points)| {
        let moves = (run / 3 + update / 3).is_multiple_of(5);
        for point in points.iter_mut().filter(|_| moves) {
            *point += 0.3 * (dvec2(random.f64(), random.f64()) - 0.5);
        }
        moves
    });
    runs.collect()
}

#[test]
fn still_runs_are_skipped_without_missing_a_fault() {
    for strategy in [Strategy::HYBRID, Strategy::CIRCUMCIRCLE, Strategy::default()] {
        let mut mesh = lattice();
        let mut upkeep = Upkeep::new(&mesh, strategy);
        for update in 0..16 {
            let moved = shake(&mut mesh, update);
            let report = upkeep.update_runs(&mut mesh, &moved);
            assert!(report.flips > 0 && !report.rebuilt);
            assert_eq!(mesh.validate(|_| true), Ok(()));
            assert!(!strategy.is_exact() || mesh.validate_delaunay().is_ok());
        }
    }
}

#[test]
fn threads_instruction_sets_and_resuming_change_no_bit() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for strategy in Strategy::all().filter(|&strategy| strategy != Strategy::REBUILD) {
        let (mut mesh, mut other_mesh) = (lattice(), lattice());
        let (mut upkeep, mut other) = (Upkeep::new(&mesh, strategy), Upkeep::new(&mesh, strategy));
        for update in 0..9 {
            if update % 4 == 3 {
                let memory = other.classifier.save();
                other = Upkeep::new(&other_mesh, strategy);
                other.classifier.restore(&memory);
            }
            (other.is_parallel, other.scanner.level) = (true, fearless_simd::Level::baseline());
            let moved = shake(&mut mesh, update);
            shake(&mut other_mesh, update);
            upkeep.update_runs(&mut mesh, &moved);
            pool.install(|| other.update_runs(&mut other_mesh, &moved));
            assert!(mesh.topology.triangles() == other_mesh.topology.triangles(), "{strategy:?}");
        }
    }
}

#[test]
fn a_suspect_is_mended_though_its_run_is_still() {
    let mut mesh = lattice();
    let mut upkeep = Upkeep::new(&mesh, Strategy::default());
    mesh.points.iter_mut().for_each(|point| *point *= DVec2::new(1.04, 0.96));
    upkeep.update(&mut mesh);
    let is_wrong =
        |mesh: &Mesh, vertex| mesh.topology.star(vertex).any(|edge| mesh.is_illegal(edge));
    let vertex = (0..mesh.points.len() as u32).find(|&vertex| is_wrong(&mesh, vertex)).unwrap();
    upkeep.suspects.push(vertex);
    upkeep.update_runs(&mut mesh, &[false; SIDE * SIDE / RUN]);
    assert!(!is_wrong(&mesh, vertex) && upkeep.suspects.is_empty());
}

#[test]
fn the_stars_of_few_vertices_and_of_many_are_tested_in_full() {
    for one_in in [2, 100] {
        let mut mesh = lattice();
        let mut upkeep = Upkeep::new(&mesh, Strategy::default());
        mesh.points.iter_mut().for_each(|point| *point *= DVec2::new(1.04, 0.96));
        let Upkeep { scanner, classifier, findings, .. } = &mut upkeep;
        scanner.scan(&mesh, classifier.plan(), &mut classifier.lengths, findings);
        let (found_by_scan, mut vertices) = (findings.illegal.len(), BitMarks::default());
        (0..mesh.points.len() as u32)
            .step_by(one_in)
            .for_each(|vertex| _ = vertices.insert(vertex));
        scanner.test_stars(&mesh, &vertices, findings);
        assert!(findings.illegal.len() > found_by_scan);

        findings.normalise(&mesh);
        for edge in vertices.members().iter().flat_map(|&vertex| mesh.topology.star(vertex)) {
            let is_found =
                findings.illegal.binary_search(&edge.min(mesh.topology.twin(edge))).is_ok();
            assert_eq!(is_found, mesh.is_illegal(edge), "edge {edge}");
        }
    }
}

#[test]
fn short_rings_are_the_stars() {
    let (mesh, mut ring) = (lattice(), Vec::new());
    let vertices: Vec<u32> = (0..mesh.points.len() as u32).collect();
    for vertices in vertices.chunks(13) {
        for (&vertex, short) in vertices.iter().zip(short_rings::<16>(&mesh.topology, vertices)) {
            mesh.ring(vertex, &mut ring);
            // The walk names each neighbour on arriving from it, so it starts from the second.
            ring.rotate_left(1);
            ring.truncate(if ring.len() > SHORT_RING { 0 } else { SHORT_RING });
            assert_eq!(short.links[..short.len as usize], ring);
        }
    }
}
