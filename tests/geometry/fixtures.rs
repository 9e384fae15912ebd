//! The point sets that broke delaunator, read from the folder that `VOROFLUID_FIXTURES` names.

use crate::oracle::{assert_delaunay, coord};
use std::path::PathBuf;
use vorofluid::DVec2;
use vorofluid::delaunay::Triangulation;

fn check(name: &str, scale: f64) -> Triangulation {
    let folder = PathBuf::from(std::env::var_os("VOROFLUID_FIXTURES").expect("VOROFLUID_FIXTURES"));
    let text =
        std::fs::read_to_string(folder.join("points").join(name).with_extension("json")).unwrap();
    let points: Vec<[f64; 2]> = serde_json::from_str(&text).unwrap();
    let points: Vec<DVec2> = points.into_iter().map(|point| DVec2::from(point) * scale).collect();
    let mesh = Triangulation::from_points(points.clone()).unwrap();
    assert_delaunay(&mesh);
    for corners in mesh.triangles() {
        let [a, b, c] = corners.map(|corner| coord(points[corner.index()]));
        assert!(
            points.iter().all(|&point| robust::incircle(a, b, c, coord(point)) <= 0.0),
            "{name}"
        );
    }
    mesh
}

#[test]
#[cfg_attr(not(has_fixtures), ignore = "VOROFLUID_FIXTURES is not set")]
fn every_circumcircle_is_empty() {
    for name in ["issue13", "issue43", "robustness2"] {
        check(name, 1.0);
    }
    for scale in [1e-9, 1.0, 1e9] {
        check("robustness1", scale);
    }
    assert_eq!(check("ukraine", 1.0).triangles().count(), 1711);
}
