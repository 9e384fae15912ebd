//! Point files as people save and type them.

use crate::support::{triangulate, utf16};

const POINTS: [[f64; 2]; 3] = [[1.5, -2.0], [30.0, 0.25], [-4.0, 1200.5]];
const CLEAN: &str = "1.5,-2\n30,0.25\n-4,1200.5\n";

#[track_caller]
fn assert_reads(file: impl AsRef<[u8]>, options: &str, points: &[[f64; 2]]) {
    let outcome = triangulate("a", &file, &format!("--json {options}"));
    let text = String::from_utf8_lossy(file.as_ref());
    assert_eq!(outcome.status, Some(0), "{text:?}: {}", outcome.err);
    assert_eq!(outcome.mesh().points, points, "{text:?}");
}

#[test]
fn every_encoding_and_line_ending_reads_the_same() {
    let table = "Höhe in µm\nx,y\n".to_owned() + CLEAN;
    for text in [&*table, "[[1.5, -2],\n[30, 0.25],\n[-4, 1200.5]]\n"] {
        let marked = format!("\u{feff}{text}");
        for file in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("{text}\u{1a}").into_bytes(),
        ] {
            assert_reads(file, "", &POINTS);
        }
    }
}

#[test]
fn every_separator_and_spelling_of_a_number_reads_the_same() {
    for file in [
        "1.5, -2\n 30 , 0.25,\n-4,1200.5",
        "1.5;-2\n30;0.25\n-4;1200.5\n",
        "sep=;\n1,5;-2\n30;0,25\n-4;1200,5\n",
        "1,5;-2\n30;0,25\n-4;1.200,5\n",
        "1,5\t-2\n30\t0,25\n-4\t1\u{a0}200,5\n",
        "1.5|-2\n30|0.25\n-4|1'200.5\n",
        "  1.5    -2\n 30.0 \t 0.25\n -4 1200.5 \n",
        "1,5 -2,0\n30,0 0,25\n-4,0 1200,5\n",
        "\"1,5\", \"-2\"\n\"30\",\"0,25\"\n\"-4\",\"1200,5\"\n",
        "+1.5,−2\n3E1,.25\n-4.,\"1,200.5\"\n",
    ] {
        assert_reads(file, "", &POINTS);
    }
}

#[test]
fn titles_headers_remarks_and_empty_rows_are_no_points() {
    for head in [
        "x,y\n",
        "\n\n,\n\"X\",\"Y\"\n,,\n",
        "Survey of 3 May 2024\n\nx (m),y (m)\n",
        "Site,7,visit,2\nx,y\nm,m\n",
        "[Survey]\n",
        "width,height\n",
        "# \"y\" is up, \"x is east\n# x,y\n",
    ] {
        assert_reads(head.to_owned() + CLEAN, "", &POINTS);
    }
    assert_reads("x,y\n1.5,-2\n\n# moved\n30,0.25\n\u{feff}x,y\n-4,1200.5\n,\n", "", &POINTS);
    assert_reads("Plot of y against x\n1.5 -2\n30 0.25\n-4 1200.5\n", "", &POINTS);
}

#[test]
fn columns_are_found_by_name_in_any_order() {
    for header in ["id,y,x", ",Y [m],X [m]", "vel_x,pos_y,pos_x", "n,Lat,Lon", "z,YCoord,XCoord"] {
        assert_reads(format!("{header}\n0,-2,1.5\n1,0.25,30\n2,1200.5,-4\n"), "", &POINTS);
    }
    for file in [
        "# y x\n-2 1.5\n0.25 30\n1200.5 -4\n",
        "y (m) x (m)\n-2 1.5\n0.25 30\n1200.5 -4\n",
        "note,x,y,z\n\"two\nlines, \"\"quoted\"\"\",1.5,-2,\n5\" pipe,30,0.25,7\n,-4,1200.5\n",
        "well,1.5,-2\ngate,30,0.25\nold oak,-4,1200.5\n",
    ] {
        assert_reads(file, "", &POINTS);
    }
    let table = "x,U,v\n0,-2,1.5\n1,0.25,30\n2,1200.5,-4\n";
    assert_reads(table, "--columns v,u", &POINTS);
    assert_reads(table, "--columns 3,2", &POINTS);
}

#[test]
fn a_mark_that_could_be_either_is_settled_by_the_rest_or_by_the_option() {
    assert_reads("1.250,2\n", "", &[[1.25, 2.0]]);
    assert_reads("1,250;2\n", "", &[[1.25, 2.0]]);
    assert_reads("1,250\t2,5\n", "", &[[1.25, 2.5]]);
    assert_reads("1.250;2.000,5\n", "", &[[1250.0, 2000.5]]);
    assert_reads("1,250\t2\n", "--decimal point", &[[1250.0, 2.0]]);
    assert_reads("1,250\t2\n", "--decimal comma", &[[1.25, 2.0]]);
    for file in ["1,250\t2\n", "1,250;2.5\n", "1.250;2,5\n", "1.250;2,500\n"] {
        triangulate("a", file, "").assert_refused("250\" could have decimals or thousands");
    }
}

#[test]
fn a_wrong_or_ambiguous_table_names_its_line_and_cause() {
    for (file, message) in [
        ("", "a: it has no points"),
        ("x\n1\n2\n", "line 2: expected two numbers"),
        ("x,y\n1,2\n\n3,four\n", "line 4: y \"four\" is not a number"),
        ("x,y\nNA,NA\n1,2\n", "line 2: x \"NA\" is not a number"),
        ("x,y\n1,2\n#N/A,2\n", "line 3: x \"#N/A\" is not a number"),
        ("1.O,2\n3,4\n", "line 1: x \"1.O\" is not a number"),
        ("1,2\n3\n", "line 2: y is missing"),
        ("x,y,z\n1,,3\n", "line 2: y is missing"),
        ("1,2\nNaN,4\n", "line 2: x \"NaN\" is not finite"),
        ("1,2\n3,1e61\n", "line 2: y \"1e61\" is not finite and within ±1e60"),
        ("1,2\n3,\u{1b}[2J\n", "line 2: y \"\\u{1b}[2J\" is not a number"),
        ("1,2,3\n4,5,6\n", "line 1: there are 3 numbers, and no header"),
        ("x,y\n1,5,2,5\n", "line 2: 4 cells, where line 1 has 2"),
        ("1,2\n3,5,4\n", "line 2: 3 cells, where line 1 has 2"),
        ("id x y z\n1 2 3 4\n5 6 7\n", "line 3: 3 cells, where line 1 has 4"),
        ("x,y,X\n1,2,3\n", "line 1: both \"x\" and \"X\" could be x"),
        ("y,z\n1,2\n", "line 1: the header names only one of x and y"),
        ("x,y,n\n1,2,\"a\n3,4,b\n", "line 2: a quote opens here and never closes"),
        ("x,y,n\n1,2,\"a\n3,4,\"b\n", "line 2: a quote opens here and does not close"),
        ("n,x,y\na,1,2\n#7,3,4\n", "line 3: this could be a comment or a point"),
        ("n,x,y\na,1,2\nTotal,1,2\n", "line 3: \"Total\" looks like no point"),
    ] {
        triangulate("a", file, "").assert_refused(message);
    }
    triangulate("a", CLEAN, "--columns a,b").assert_refused("no header names both \"a\" and \"b\"");
    triangulate("a", CLEAN, "--columns 0,1").assert_refused("two different numbers from 1");
    triangulate("a", CLEAN, "--decimal comma").assert_refused("\"1.5\" does not fit --decimal");
}

#[test]
fn json_may_hold_records_and_keys_in_any_case() {
    for file in [
        r#"{"Points": [[1.5, -2], [3e1, 0.25], [-4, 1200.5]], "SEGMENTS": [[0.0, 1.0]]}"#,
        r#"{"segments": null, "points": [[1.5, -2], [30, 0.25], [-4, 1200.5]]}"#,
        r#"[{"y": -2, "x": 1.5, "id": "a"}, {"X": 30, "Y": 0.25}, [-4, 1200.5]]"#,
    ] {
        assert_reads(file, "", &POINTS);
    }
}

#[test]
fn wrong_json_names_its_line_and_cause() {
    for (file, message) in [
        ("[[1, 2],\n[3, 4]", "line 2: this is not valid JSON"),
        ("[[1, 2]]\n[[3, 4]]", "line 2: this is not valid JSON: trailing characters"),
        ("[[1, 2],\n[3, 4, 5]]", "line 2: a point has 2 numbers, not 3"),
        ("[[1, null]]", "expected a number"),
        ("[1, 2]", "expected a point, [x, y]"),
        ("[[1, 1e61]]", "1e61 is not finite and within"),
        (r#"[{"x": 1}]"#, "needs both"),
        (r#"{"segments": []}"#, "\"points\" is missing"),
        (r#"{"points": [], "points": []}"#, "comes twice"),
        (
            "{\"points\": [],\n\"segmnts\": []}",
            "line 2: the key \"segmnts\" is unknown; the nearest is \"segments\"",
        ),
        (
            "{\"segments\": [[0, 0],\n[0, 1]],\n\"points\": [[1, 2]]}",
            "line 2: a segment names point 1, but there are 1",
        ),
        (r#"{"points": [[1, 2]], "segments": [[0, 1e30]]}"#, "but there are 1"),
        (r#"{"points": [[1, 2]], "segments": [[0, -1]]}"#, "a whole number from 0"),
    ] {
        triangulate("a.json", file, "").assert_refused(message);
    }
}

#[test]
fn a_first_line_of_counts_is_announced_and_can_be_overruled() {
    let file = "4 1\n0 0\n9 -1\n18 0\n9 1\n0 2\n";
    let outcome = triangulate("a", file, "--json");
    assert!(outcome.err.contains("starts with its numbers of points and segments"));
    assert_eq!(outcome.mesh().points.len(), 4);
    outcome.mesh().assert_valid(&[[0, 2]]);
    assert_eq!(triangulate("a", file, "--json --columns 1,2").mesh().points.len(), 6);
    assert_eq!(triangulate("a", "4 0\n4 4\n0 4\n0 0\n2 2\n", "--json").mesh().points.len(), 5);
    assert_reads("10 0\n0 10\n0 0\n", "", &[[10.0, 0.0], [0.0, 10.0], [0.0, 0.0]]);
}
