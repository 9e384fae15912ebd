//! `vorofluid bench`, run as a user would. Nothing here depends on how long anything takes.

use serde_json::Value;
use std::path::Path;
use std::process::Output;
use vorofluid::graph::Strategy;

fn bench(folder: &Path, arguments: &str) -> Output {
    let mut command = crate::launch::vorofluid();
    command.current_dir(folder).arg("bench").args(arguments.split_whitespace()).output().unwrap()
}

fn json(arguments: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let output = bench(folder.path(), &format!("{arguments} --repeats 1 --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_exact_strategies_are_exact(report: &Value) {
    for row in report["strategies"].as_array().unwrap() {
        let number = |key: &str| row[key].as_f64().unwrap();
        assert!(number("ns_per_point") > 0.0 && number("speedup") > 0.0);
        assert!(
            number("validity_min") <= number("validity_mean") && number("validity_mean") <= 1.0
        );
        assert!(row["exact"] == false || row["validity_min"] == 1.0, "{}", row["name"]);
    }
}

#[test]
fn json_lists_every_strategy_and_one_default() {
    let report = json("--scene dam-break --seconds 0.1");
    let rows = report["strategies"].as_array().unwrap();
    let names = rows.iter().map(|row| row["name"].as_str().unwrap());
    assert!(names.eq(Strategy::all().map(|strategy| strategy.name())));
    let defaults: Vec<&Value> = rows.iter().filter(|row| row["default"] == true).collect();
    assert!(defaults.len() == 1 && defaults[0]["name"] == "point-distance");
    assert_eq!(rows[rows.len() - 1]["speedup"], 1.0);
    assert_exact_strategies_are_exact(&report);
}

#[test]
fn the_papers_scenes_have_their_counts() {
    for (scene, points) in [
        ("fielding-dam-break", 1008),
        ("spinning", 800),
        ("explosion", 968),
        ("static", 1024),
        ("lloyd-uniform", 1000),
        ("lloyd-radial", 1000),
        ("lloyd-sideways", 1000),
        ("lloyd-rings", 1000),
        ("teleport --points 300", 300),
    ] {
        let report = json(&format!("--scene {scene} --updates 18"));
        assert!(report["points"] == points && report["updates"] == 18, "{scene}");
        assert_exact_strategies_are_exact(&report);
    }
}

#[test]
fn a_scene_scales_to_a_hundred_thousand_points() {
    let report = json("--scene spinning --points 100000 --updates 2 --strategy hybrid");
    assert!(report["points"].as_u64().unwrap().abs_diff(100_000) < 1_000);
    assert_exact_strategies_are_exact(&report);
}

#[test]
fn particles_may_come_and_go() {
    let report = json("--scene fountain --seconds 1 --strategy tolerance,flips");
    assert_exact_strategies_are_exact(&report);
}

#[test]
fn the_table_and_the_plots_name_their_strategies() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "--points 200 --updates 40 --strategy random --plots plots";
    let table = String::from_utf8(bench(folder.path(), arguments).stdout).unwrap();
    assert!(table.contains("point-distance 0.9 *") && table.contains("random 0.3"), "{table}");
    for name in ["over-time.svg", "over-x.svg"] {
        let plot = std::fs::read_to_string(folder.path().join("plots").join(name)).unwrap();
        assert!(plot.contains(">random<") && !plot.contains("NaN") && plot.ends_with("</svg>\n"));
    }
    assert_eq!(bench(folder.path(), arguments).status.code(), Some(2));
    assert!(bench(folder.path(), &format!("{arguments} --overwrite")).status.success());
}

#[test]
fn bad_input_is_named_and_exits_with_two() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("dry.toml"), "version = 1\n[world]\nspacing = 0.1").unwrap();
    for (arguments, cause) in [
        ("--scene nowhere", "spinning"),
        ("--scene missing.toml", "missing.toml"),
        ("--scene dry.toml", "no particles"),
        ("--strategy guess", "point-distance"),
        ("--x 1.5", "from 0 to 1"),
        ("--x NaN", "from 0 to 1"),
        ("--points 0", "--points"),
        ("--scene dam-break --points 500", "--points"),
        ("--scene static --seconds 1", "--updates"),
        ("--scene dam-break --seconds 1e30", "--seconds"),
        ("--scene static --points 1000000 --sweep", "memory"),
        ("--plots dry.toml", "folder"),
    ] {
        let output = bench(folder.path(), arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(2) && message.contains(cause),
            "{arguments}: {message}"
        );
    }
}
