//! Other libraries' files, read from the folder that `VOROFLUID_FIXTURES` names.

use crate::support::{Folder, triangulate};
use serde_json::json;
use std::fs::read_to_string;
use std::path::PathBuf;

fn folder(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VOROFLUID_FIXTURES").expect("VOROFLUID_FIXTURES")).join(name)
}

fn texts(name: &str, extension: &str) -> Vec<String> {
    let files = folder(name).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|file| file.extension().is_some_and(|end| end == extension));
    files.map(|file| read_to_string(file).unwrap()).collect()
}

#[test]
#[cfg_attr(not(has_fixtures), ignore = "VOROFLUID_FIXTURES is not set")]
fn delaunators_points_at_three_scales() {
    let texts = texts("points", "json");
    assert_eq!(texts.len(), 5);
    for text in texts {
        let points: Vec<[f64; 2]> = serde_json::from_str(&text).unwrap();
        for scale in [1.0, 1e-9, 1e9] {
            let points =
                Vec::from_iter(points.iter().map(|point| point.map(|value| value * scale)));
            let mesh = triangulate("a.json", json!(points).to_string(), "--json").mesh();
            assert_eq!(mesh.points, points);
            mesh.assert_valid(&[]);
        }
    }
    let ukraine = read_to_string(folder("points").join("ukraine.json")).unwrap();
    assert_eq!(triangulate("a.json", ukraine, "--json").mesh().triangles.len(), 1711);
}

#[test]
#[cfg_attr(not(has_fixtures), ignore = "VOROFLUID_FIXTURES is not set")]
fn cdts_segments_as_they_are_and_as_json() {
    let texts = texts("constrained", "txt");
    assert_eq!(texts.len(), 12);
    for text in texts {
        let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let (&[count, _], pairs) = numbers.as_chunks().0.split_first().unwrap();
        let (points, segments) = pairs.split_at(count as usize);
        let segments = Vec::from_iter(segments.iter().map(|ends| ends.map(|end| end as usize)));
        let file = json!({"points": points, "segments": segments}).to_string();
        let mesh = triangulate("a.json", file, "--json").mesh();
        assert!(mesh.points.starts_with(points));
        mesh.assert_valid(&segments);
        assert_eq!(triangulate("a.txt", text, "--json").mesh(), mesh);
    }
}

#[test]
#[cfg_attr(not(has_fixtures), ignore = "VOROFLUID_FIXTURES is not set")]
fn every_arena_length() {
    let read = |name: &str| read_to_string(folder("maps").join(name)).unwrap();
    let (folder, table) = (Folder::with("a.map", read("arena.map")), read("arena.euclidean.tsv"));
    assert_eq!(table.lines().count(), 161);
    for row in table.lines().skip(1) {
        let [ax, ay, bx, by, length] = Vec::from_iter(row.split('\t')).try_into().unwrap();
        let route =
            folder.run(&format!("path a.map --from {ax},{ay} --to {bx},{by} --json")).route();
        assert!((route.length.unwrap() - length.parse::<f64>().unwrap()).abs() < 1e-4, "{row}");
    }
}
