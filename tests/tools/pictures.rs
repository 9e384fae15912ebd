//! The SVG files: what they show, and that they destroy nothing.

use crate::support::{Folder, MAP, ROOM};

const TRIANGLE: &str = "0,0\n2e-30,0\n0,1e-30\n";

/// The figures of one layer, as path data.
fn layer<'a>(picture: &'a str, id: &str) -> Vec<&'a str> {
    let group = picture.split_once(&format!("<g id=\"{id}\"")).unwrap().1;
    let group = group.split_once("</g>").unwrap().0;
    group.split(['M', '"']).filter(|part| part.contains(' ') && !part.contains('=')).collect()
}

#[test]
fn a_mesh_of_any_scale_fills_the_sheet_with_y_up() {
    let folder = Folder::with("a.csv", TRIANGLE);
    assert_eq!(folder.run("triangulate a.csv --svg a.svg --json").mesh().triangles.len(), 1);
    let picture = folder.read("a.svg");
    assert_eq!(layer(&picture, "points"), ["20.00 500.00Z", "980.00 500.00Z", "20.00 20.00Z"]);
    assert_eq!(layer(&picture, "triangles").len(), 1);
}

#[test]
fn a_scene_has_y_up_and_a_map_its_first_row_on_top() {
    let folder = Folder::with("a.toml", ROOM);
    folder.run("path a.toml --from 0,1 --to 8,1 --svg a.svg").text();
    assert_eq!(layer(&folder.read("a.svg"), "path"), ["20.00 500.00L500.00 140.00L980.00 500.00"]);

    let folder = Folder::with("a.map", MAP);
    folder.run("path a.map --from 0,0 --to 1.5,0.5 --svg a.svg").text();
    assert_eq!(layer(&folder.read("a.svg"), "start"), ["20.00 20.00Z"]);
    assert!(layer(&folder.read("a.svg"), "path").is_empty());
}

#[test]
#[cfg(unix)]
fn a_files_name_stays_text() {
    let name = "<b>&\u{1}.csv";
    let folder = Folder::with(name, TRIANGLE);
    folder.run(&format!("triangulate {name} --svg a.svg")).text();
    assert!(folder.read("a.svg").contains("<title>&lt;b&gt;&amp;\u{fffd}.csv</title>"));
}

#[test]
fn a_file_is_replaced_only_on_request_and_the_input_never() {
    let folder = Folder::with("a.csv", TRIANGLE);
    std::fs::write(folder.path("a.svg"), "mine").unwrap();
    folder.run("triangulate a.csv --svg a.svg").assert_refused("add --overwrite");
    folder.run("path dam-break --from 0,0 --to 1,1 --svg a.svg").assert_refused("add --overwrite");
    folder.run("triangulate b.csv --svg a.svg --overwrite").assert_refused("cannot read");
    folder.run("triangulate a.csv --svg ./a.csv --overwrite").assert_refused("is the input");
    folder.run("triangulate a.csv --svg . --overwrite").assert_refused("is not a file");
    assert_eq!([folder.read("a.svg"), folder.read("a.csv")], ["mine", TRIANGLE]);
    folder.run("triangulate a.csv --svg a.svg --overwrite").text();
    assert!(folder.read("a.svg").ends_with("</svg>\n"));
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn a_picture_that_cannot_be_written_is_a_failure_that_leaves_nothing() {
    let folder = Folder::with("a.csv", TRIANGLE);
    let outcome = folder.run("triangulate a.csv --svg missing/a.svg");
    assert_eq!((outcome.status, folder.file_count()), (Some(1), 1));
    assert!(outcome.err.contains("cannot write missing/a.svg"));
}
