//! Running the binary in a scratch folder, and checking its answers.

#[path = "../common/launch.rs"]
mod launch;

use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        std::fs::write(folder.path(name), content).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = launch::vorofluid();
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.command(arguments).output().unwrap().into()
    }
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Self { status: output.status.code(), out, err }
    }
}

impl Outcome {
    #[track_caller]
    pub fn text(&self) -> &str {
        assert_eq!(self.status, Some(0), "{}", self.err);
        &self.out
    }

    #[track_caller]
    pub fn mesh(&self) -> Mesh {
        serde_json::from_str(self.text()).unwrap()
    }

    #[track_caller]
    pub fn route(&self) -> Route {
        serde_json::from_str(self.text()).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, message: &str) {
        assert_eq!((self.status, &*self.out), (Some(2), ""), "expected {message:?}: {}", self.err);
        assert!(self.err.contains(message), "expected {message:?}: {}", self.err);
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Route {
    pub length: Option<f64>,
    pub points: Vec<[f64; 2]>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mesh {
    pub points: Vec<[f64; 2]>,
    pub triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// Checks exactly that the triangles are counter-clockwise, use each distinct point and cover
    /// the hull, and that every edge is locally Delaunay unless it is on one of the `segments`.
    pub fn assert_valid(&self, segments: &[[usize; 2]]) {
        let at =
            |index: usize| robust::Coord { x: self.points[index][0], y: self.points[index][1] };
        let turn = |a, b, c| robust::orient2d(at(a), at(b), at(c));
        let mut apexes = BTreeMap::new();
        for &[a, b, c] in &self.triangles {
            assert!(turn(a, b, c) > 0.0);
            for (edge, apex) in [((a, b), c), ((b, c), a), ((c, a), b)] {
                assert_eq!(apexes.insert(edge, apex), None);
            }
        }
        let place = |index: usize| self.points[index].map(|value| (value + 0.0).to_bits());
        let used = BTreeSet::from_iter(self.triangles.as_flattened().iter().copied());
        let distinct = BTreeSet::from_iter((0..self.points.len()).map(place));
        assert_eq!(used.len(), distinct.len());

        let vector = |index: usize| vorofluid::DVec2::from(self.points[index]);
        let is_on = |[from, to]: [usize; 2], point: usize| {
            let (span, offset) = (vector(to) - vector(from), vector(point) - vector(from));
            let (size, along) = (span.length_squared(), span.dot(offset));
            span.perp_dot(offset).abs() <= 1e-9 * size
                && (-1e-9..=1.0 + 1e-9).contains(&(along / size))
        };
        for (&(a, b), &c) in &apexes {
            match apexes.get(&(b, a)) {
                None => assert!(used.iter().all(|&other| turn(a, b, other) >= 0.0)),
                Some(&d) if robust::incircle(at(a), at(b), at(c), at(d)) > 0.0 => {
                    assert!(segments.iter().any(|&ends| is_on(ends, a) && is_on(ends, b)));
                }
                Some(_) => {}
            }
        }
        for &ends in segments {
            let mut stops = Vec::from_iter(used.iter().copied().filter(|&stop| is_on(ends, stop)));
            let travel = |&stop: &usize| vector(stop).distance(vector(ends[0]));
            stops.sort_by(|a, b| travel(a).total_cmp(&travel(b)));
            for &[a, b] in stops.array_windows() {
                assert!(apexes.contains_key(&(a, b)) || apexes.contains_key(&(b, a)), "{ends:?}");
            }
        }
    }
}

pub fn triangulate(name: &str, content: impl AsRef<[u8]>, options: &str) -> Outcome {
    Folder::with(name, content).run(&format!("triangulate {name} {options}"))
}

pub fn path(name: &str, content: impl AsRef<[u8]>, options: &str) -> Outcome {
    Folder::with(name, content).run(&format!("path {name} {options}"))
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The way over its wall from (0, 1) to (8, 1) is 10 m long, through a gap of 1 m.
pub const ROOM: &str = "version = 1
[world]
spacing = 0.1
walls = [[0, 0], [8, 5]]
[[obstacle]]
polyline = [[4, 0], [4, 4]]
";

/// The way round its block from (1, 0) to (2, 0) is 3 cells long.
pub const MAP: &str = "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n";
