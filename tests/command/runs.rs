//! A small scene, and ways to read what a run of it leaves.

use crate::support::Folder;
use std::collections::BTreeMap;

/// The paddle keeps it from ever sleeping.
pub const POND: &str = r#"
seconds = 0.1
[world]
spacing = 0.05
walls = [[0, 0], [1, 0.6]]
[[obstacle]]
polyline = [[0.2, 0.1], [0.2, 0.3]]
spin = 3
[[body]]
box = [[0.6, 0.4], [0.8, 0.5]]
density = 500
[[fill]]
box = [[0, 0], [1, 0.2]]
"#;

pub const RUN: &str = "run pond.toml --backend cpu --threads 1 --fps 20 --size 64";
pub const ALL_FORMATS: &str = "--format csv,png,gif,vtk";

pub fn pond() -> Folder {
    Folder::with("pond.toml", POND)
}

/// Every file in a folder, hidden ones included, by name.
pub fn contents(folder: &Folder, name: &str) -> BTreeMap<String, Vec<u8>> {
    let paths = folder.path(name).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.file_name().unwrap().display().to_string(), std::fs::read(path).unwrap()))
        .collect()
}

pub fn names(folder: &Folder, name: &str) -> Vec<String> {
    contents(folder, name).into_keys().collect()
}

pub fn rows(bytes: &[u8]) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(bytes);
    reader.deserialize().map(Result::unwrap).collect()
}

/// Each frame's delay, in hundredths of a second.
pub fn gif_delays(bytes: &[u8]) -> Vec<u16> {
    let frames = gif::Decoder::new(bytes).unwrap().into_iter();
    frames.map(|frame| frame.unwrap().delay).collect()
}

/// Checks that two runs left the same. A resumed GIF starts a palette afresh, so only its pace is.
#[track_caller]
pub fn assert_same_output(folder: &Folder, a: &str, b: &str) {
    assert_eq!(names(folder, a), names(folder, b));
    for ((name, a), b) in contents(folder, a).into_iter().zip(contents(folder, b).into_values()) {
        match &*name {
            "animation.gif" => assert_eq!(gif_delays(&a), gif_delays(&b)),
            _ => assert!(a == b, "{name} differs"),
        }
    }
}

pub fn last_frame(folder: &Folder, name: &str) -> usize {
    let names = names(folder, name);
    names.iter().filter(|name| name.starts_with("frame_") && name.ends_with(".csv")).count() - 1
}
