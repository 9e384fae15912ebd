//! `vorofluid tetrahedralize`. The mesh itself is checked in `tests/tetrahedra`.

use crate::support::{Folder, Outcome, utf16};
use serde::Deserialize;
use vorofluid::delaunay3d::{DVec3, Tetrahedralization};

const POINTS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [1.5, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 1.0, 4.0]];
const TABLE: &str = "0,0,0\n1.5,0,0\n0,2,0\n0,1,4\n";

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Answer {
    points: Vec<[f64; 3]>,
    tetrahedra: Vec<[usize; 4]>,
}

fn run(content: impl AsRef<[u8]>, options: &str) -> Outcome {
    Folder::with("in.txt", content).run(&format!("tetrahedralize in.txt {options}"))
}

#[track_caller]
fn answer(content: impl AsRef<[u8]>, options: &str) -> Answer {
    serde_json::from_str(run(content, &format!("--json {options}")).text()).unwrap()
}

#[test]
fn a_lattice_with_repeats_is_filled_with_positive_tetrahedra() {
    let points = Vec::from_iter((0..32).map(|at| [at % 3, at / 3 % 3, at / 9 % 3].map(f64::from)));
    let text = serde_json::to_string(&points).unwrap();
    let mesh = answer(&text, "");
    assert_eq!((&mesh.points, mesh.tetrahedra.len()), (&points, 48));
    for corners in &mesh.tetrahedra {
        let [a, b, c, d] = corners.map(|corner| DVec3::from(points[..27][corner]));
        assert_eq!((b - a).cross(c - a).dot(d - a), 1.0);
    }
    assert_eq!(answer(run(&text, "--json").text(), ""), mesh);
    let summary = "32 points; 5 repeated points left out\n48 tetrahedra in a volume of 8:\n";
    assert!(run(&text, "").text().starts_with(summary));
}

#[test]
fn tables_are_read_as_people_save_them() {
    let files = [
        (TABLE, ""),
        ("Survey 7\r\n\r\nZ (m);X (m);Y (m)\r\n0;0;0\r\n0;1,5;0\r\n0;0;2\r\n4;0;1\r\n", ""),
        ("id east north elevation\n1 0 0 0\n2 1.5 0 0\n3 0 2 0\n4 0 1 4\n", ""),
        ("# atoms\nC\t0\t0\t0\nH\t1.5\t0\t0\nH\t0\t2\t0\nO\t0\t1\t4\n", ""),
        ("x,y,depth\nm,m,m\n0,0,0\n1.5,0,0\n0,2,0\n0,1,4\n", ""),
        ("9,0,0,0\n9,0,0,1.5\n9,0,2,0\n9,4,1,0\n", "--columns 4,3,2"),
        ("u,w,v\n0,0,0\n1.5,0,0\n0,0,2\n0,4,1\n", "--columns u,v,w"),
        (r#"{"points": [[0,0,0], [1.5,0,0], [0,2,0], {"Z": 4, "x": 0, "y": 1}]}"#, ""),
    ];
    for (text, options) in files {
        assert_eq!(answer(text, options).points, POINTS, "{text}");
    }
    assert_eq!(answer(utf16(TABLE, u16::to_le_bytes), "").points, POINTS);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let files = [
        ("", "", "it has no points"),
        ("0,0\n1,0\n0,1\n", "", "line 1: expected three numbers, x, y and z"),
        ("0,0\n1,0,0\n0,1,0\n0,0,1\n1,1,1\n", "", "line 1: z"),
        ("0,0,0\n1,0,nan\n", "", "line 2: z"),
        ("1,0,0,0\n2,1,0,0\n", "", "add one, or --columns X,Y,Z"),
        ("id,x,y\n1,0,0\n2,1,0\n", "", "names only some of x, y and z"),
        (TABLE, "--columns 1,2", "three different"),
        (TABLE, "--columns 1,2,1", "three different"),
        ("[[0,0,0], [1,0]]", "", "a point has 3 numbers, not 2"),
        ("[[0,0,1e99]]", "", "is not finite and within"),
        (r#"{"points": [], "segments": []}"#, "", "\"segments\" is unknown"),
        ("1,1,1\n1,1,1\n", "", "no volume: there are no two different ones"),
        ("0,0,0\n1,1,1\n2,2,2\n3,3,3\n", "", "no volume: they are all on one line"),
        ("0,0,5\n1,0,5\n0,1,5\n1,1,5\n", "", "no volume: they are all in one plane"),
        (&"0,0,0\n".repeat(2_001_000), "", "limit of 2000000 points"),
    ];
    for (text, options, message) in files {
        run(text, options).assert_refused(message);
    }
}

/// The numbers between `start` and `end`.
fn numbers(text: &str, start: &str, end: &str) -> Vec<f64> {
    let part = text.split_once(start).unwrap().1.split_once(end).unwrap().0;
    part.split_whitespace().filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn both_vtk_formats_hold_the_mesh() {
    let folder = Folder::with("in.csv", TABLE);
    let corners = answer(TABLE, "").tetrahedra[0].map(|corner| corner as f64);
    folder.run("tetrahedralize in.csv --vtk out.vtu").text();
    let xml = folder.read("out.vtu");
    assert!(xml.contains(r#"NumberOfPoints="4" NumberOfCells="1""#));
    assert_eq!(numbers(&xml, "position", "</"), POINTS.as_flattened());
    assert_eq!(numbers(&xml, "connectivity", "</"), corners);
    assert_eq!(["offsets", "types"].map(|name| numbers(&xml, name, "</")), [[4.0], [10.0]]);

    folder.run("tetrahedralize in.csv --vtk out.vtk").text();
    let legacy = folder.read("out.vtk");
    assert_eq!(numbers(&legacy, "POINTS 4 double", "CELLS"), POINTS.as_flattened());
    assert_eq!(numbers(&legacy, "CELLS 1 5\n4", "CELL_TYPES 1\n10\n"), corners);
}

#[test]
fn a_vtk_file_leaves_out_removed_vertices() {
    let mut mesh = Tetrahedralization::from_points([[9.0; 3]].into_iter().chain(POINTS)).unwrap();
    mesh.remove(mesh.vertex(0).unwrap()).unwrap();
    let folder = Folder::with("out.vtu", "");
    vorofluid::export::write_vtk_tetrahedra(folder.path("out.vtu"), &mesh).unwrap();
    let xml = folder.read("out.vtu");
    assert_eq!(numbers(&xml, "position", "</"), POINTS.as_flattened());
    let corners = mesh.tetrahedra().flatten().map(|corner| corner.index() as f64 - 1.0);
    assert_eq!(numbers(&xml, "connectivity", "</"), Vec::from_iter(corners));
}

#[test]
fn no_file_is_replaced_unasked_or_left_by_a_failure() {
    let folder = Folder::with("in.csv", TABLE);
    folder.run("tetrahedralize in.csv --vtk in.csv --overwrite").assert_refused("is the input");
    folder.run("tetrahedralize in.csv --vtk out.vtu").text();
    folder.run("tetrahedralize in.csv --vtk out.vtu").assert_refused("add --overwrite");
    folder.run("tetrahedralize in.csv --vtk out.vtu --overwrite").text();

    let flat = Folder::with("in.csv", "0,0,0\n1,0,0\n0,1,0\n");
    flat.run("tetrahedralize in.csv --vtk out.vtu").assert_refused("no volume");
    assert_eq!(flat.file_count(), 1);
}
