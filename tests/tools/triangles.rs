//! What `triangulate` answers, and what it refuses as too much.

use crate::support::{Folder, triangulate};
use serde_json::json;
use std::process::Stdio;

const CROSS: &str =
    r#"{"points": [[0, 0], [2, 0], [2, 2], [0, 2], [2, 0]], "segments": [[0, 2], [1, 3]]}"#;

fn scatter(count: usize) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|_| [random.f64() - 0.5, random.f64() * 3.0]).collect()
}

#[test]
fn points_come_back_bit_for_bit_with_a_delaunay_mesh() {
    let points = scatter(500);
    let table: String = points.iter().map(|[x, y]| format!("{x},{y}\n")).collect();
    let mesh = triangulate("a.csv", table, "--json").mesh();
    assert_eq!(mesh.points, points);
    mesh.assert_valid(&[]);
    assert_eq!(triangulate("a.json", json!(points).to_string(), "--json").mesh(), mesh);
}

#[test]
fn segments_become_edges_and_their_crossings_follow_the_points() {
    let (points, segments) = (scatter(60), Vec::from_iter((0..30).map(|at| [at, 59 - at])));
    let file = json!({"segments": segments, "points": points}).to_string();
    let mesh = triangulate("a.json", file, "--json").mesh();
    assert!(mesh.points.len() > 100 && mesh.points.starts_with(&points));
    mesh.assert_valid(&segments);
}

#[test]
fn the_readable_output_counts_repeats_and_crossings() {
    let outcome = triangulate("a.json", CROSS, "");
    let lines: Vec<_> = outcome.text().lines().collect();
    assert_eq!(lines[0], "5 points and 2 segments with 1 crossing; 1 repeated point left out");
    assert_eq!((lines[1], lines.len()), ("4 triangles over an area of 4:", 6));
    let long = triangulate("a.json", json!(scatter(99)).to_string(), "");
    assert!(long.text().ends_with("more, which --json prints\n"));
}

#[test]
fn too_few_or_collinear_points_have_no_triangles() {
    for file in ["[]", "[[1, 2]]", "[[1, 2], [1, 2], [1, 2]]", "[[0, 0], [1, 1], [3, 3]]", "x,y\n"]
    {
        assert!(triangulate("a", file, "--json --svg a.svg").mesh().triangles.is_empty());
        assert!(triangulate("a", file, "").text().contains("no triangles"));
    }
}

#[test]
fn its_own_output_and_the_frames_of_a_run_are_input() {
    let first = triangulate("a.json", CROSS, "--json");
    assert_eq!(triangulate("b.json", first.text(), "--json").mesh().points, first.mesh().points);

    let scene = "[world]\nspacing = 0.1\n[[material]]\nname = 'a; \"b\", 1 2'\n\
                 [[fill]]\nmaterial = 'a; \"b\", 1 2'\nbox = [[5, 1], [6, 2]]\n";
    let folder = Folder::with("a.toml", scene);
    folder.run("run a.toml --seconds 0 --backend cpu --out frames").text();
    let mesh = folder.run("triangulate frames/frame_00000.csv --json").mesh();
    assert_eq!(mesh.points.len(), folder.read("frames/frame_00000.csv").lines().count() - 1);
    assert!(mesh.points.iter().all(|[x, y]| (5.0..6.0).contains(x) && (1.0..2.0).contains(y)));
    mesh.assert_valid(&[]);
}

#[test]
fn too_many_points_or_crossings_are_refused_before_meshing() {
    let limit = "more than the limit of 5000000 points";
    triangulate("a.csv", "1,2\n".repeat(5_001_000), "").assert_refused(limit);
    triangulate("a.json", "[1,2],".repeat(5_001_000), "").assert_refused(limit);
    let segments = Vec::from_iter((0..20_000).map(|at| [at, at + 1]));
    let tangle = json!({"points": scatter(20_001), "segments": segments}).to_string();
    triangulate("a.json", tangle, "").assert_refused("its segments cross about 4.");
}

#[test]
fn a_missing_or_binary_file_is_bad_input() {
    let folder = Folder::with("a.xlsx", b"PK\x03\x04\x14\0\0\0");
    folder.run("triangulate b.csv").assert_refused("cannot read b.csv");
    folder.run("triangulate .").assert_refused("cannot read .");
    folder.run("triangulate a.xlsx").assert_refused("a.xlsx is not a text file");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with("a.json", json!(scatter(20_000)).to_string());
    let mut command = folder.command("triangulate a.json --json");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}
