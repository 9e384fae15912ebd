//! Insertions, removals and moves.

use crate::oracle::*;
use crate::point_sets::*;
use fastrand::Rng;
use vorofluid::delaunay3d::{
    DVec3, Relocation, Tetrahedralization, TetrahedralizationError as Error,
};

const RELOCATIONS: [Relocation; 3] = [Relocation::Plain, Relocation::Checked, Relocation::Filtered];

/// Makes one random edit. It must fail, and change nothing, exactly if it would leave no volume.
fn edit(mesh: &mut Tetrahedralization, draw: Draw, random: &mut Rng) {
    let (ids, before) = (Vec::from_iter(mesh.vertices()), points_of(mesh));
    let (at, mut after) = (random.usize(..ids.len()), before.clone());
    let outcome = match random.u8(..10) {
        0 | 1 => {
            let point = draw(random);
            let vertex = mesh.insert(point).unwrap();
            after.insert(ids.partition_point(|id| *id < vertex), point);
            Ok(())
        }
        2 | 3 => {
            after.remove(at);
            mesh.remove(ids[at]).map(|point| assert_eq!(point, before[at]))
        }
        kind => {
            after[at] = match kind {
                4 => before[random.usize(..ids.len())],
                5 | 6 => draw(random),
                _ => before[at] * (1.0 + in_cube(random) * 0.1f64.powi(random.i32(1..4))),
            };
            mesh.move_to(ids[at], after[at]).map(drop)
        }
    };
    assert_eq!(outcome.is_ok(), spans_volume(&after), "{outcome:?}");
    assert_eq!(points_of(mesh), if outcome.is_ok() { after } else { before });
    assert_as_if_rebuilt(mesh);
}

#[test]
fn any_edits_leave_the_mesh_that_a_rebuild_gives() {
    for (name, draw) in KINDS {
        for (seed, count) in (0..).zip([5, 5, 6, 8, 12, 30]) {
            let random = &mut Rng::with_seed(seed);
            let build = || Tetrahedralization::from_points(draw_many(draw, random, count)).ok();
            let mut mesh = std::iter::repeat_with(build).flatten().next().unwrap();
            for relocation in RELOCATIONS.into_iter().cycle().take(4) {
                println!("{name}, seed {seed}, {relocation:?}");
                mesh.set_relocation(relocation);
                let count = if relocation == Relocation::Filtered { 60 } else { 15 };
                (0..count).for_each(|_| edit(&mut mesh, draw, random));
                assert_delaunay(&mesh);
            }
        }
    }
}

#[test]
fn a_vertex_that_touches_every_other_can_be_removed() {
    let random = &mut Rng::with_seed(1);
    let shell = |random: &mut Rng| in_cube(random).normalize() * (1.0 + 1e-6 * random.f64());
    let mut mesh = Tetrahedralization::from_points(draw_many(shell, random, 3_000)).unwrap();
    let before = shapes(&mesh);
    let centre = mesh.insert(DVec3::ZERO).unwrap();
    assert!(mesh.tetrahedra().filter(|corners| corners.contains(&centre)).count() > 5_000);
    mesh.remove(centre).unwrap();
    assert!(shapes(&mesh) == before);
}

#[test]
fn one_of_four_points_can_pass_through_the_others_but_not_stop_there() {
    for relocation in RELOCATIONS {
        let mut mesh = Tetrahedralization::from_points(CORNERS).unwrap();
        mesh.set_relocation(relocation);
        let tip = mesh.vertex(3).unwrap();
        mesh.move_to(tip, [1.0, 1.0, -2.0]).unwrap();
        let flat = mesh.move_to(tip, [1.0, 1.0, 0.0]);
        assert!(matches!(flat, Err(Error::NoVolume { dimension: 2, .. })));
        assert!(matches!(mesh.remove(tip), Err(Error::NoVolume { dimension: 2, .. })));
        assert_eq!(mesh.position(tip), Ok(DVec3::new(1.0, 1.0, -2.0)));
        assert_delaunay(&mesh);
    }
}

#[test]
fn stale_ids_and_bad_points_change_nothing() {
    let mut mesh = Tetrahedralization::from_points(CORNERS).unwrap();
    let old = mesh.insert([1.0; 3]).unwrap();
    mesh.remove(old).unwrap();
    assert_eq!(mesh.vertex(old.index()), None);
    let new = mesh.insert([0.5; 3]).unwrap();
    assert_eq!(new.index(), old.index());

    let before = shapes(&mesh);
    assert_eq!(mesh.remove(old), Err(Error::StaleVertex));
    assert_eq!(mesh.move_to(old, [2.0; 3]), Err(Error::StaleVertex));
    assert!(matches!(mesh.move_to(new, DVec3::NAN), Err(Error::BadPoint(_))));
    assert!(matches!(mesh.insert(DVec3::INFINITY), Err(Error::BadPoint(_))));
    assert!(shapes(&mesh) == before);
}
