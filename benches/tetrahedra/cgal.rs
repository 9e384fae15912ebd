//! CGAL as a rival and a referee, through the program in `cgal.cpp`.

use crate::support::Fallible;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use vorofluid::delaunay3d::{DVec3, Tetrahedralization};

const NEEDS: &str = "this needs `c++` and CGAL (Debian's libcgal-dev); or add --no-cgal";

pub struct Cgal {
    program: Child,
    answers: BufReader<ChildStdout>,
}

impl Cgal {
    /// Compiles the program if it is missing or out of date, and starts it.
    pub fn start() -> Fallible<Self> {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/tetrahedra/cgal.cpp");
        let binary = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cgal");
        let changed = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
        if changed(&binary) <= changed(&source) {
            let mut compiler = Command::new("c++");
            compiler.args(["-std=c++17", "-O3", "-DNDEBUG", "-frounding-math"]).arg(&source);
            let status = compiler.args(["-lmpfr", "-lgmp", "-o"]).arg(&binary).status();
            if !status.is_ok_and(|status| status.success()) {
                return Err(NEEDS.into());
            }
        }
        let mut program =
            Command::new(binary).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(program.stdout.take().ok_or("no pipe from CGAL")?);
        Ok(Self { program, answers })
    }

    /// The CPU seconds that CGAL takes to mesh `points`. It must find the tetrahedra of `ours`,
    /// even among cospherical points, as it breaks ties by the same rule.
    pub fn build(&mut self, points: &[DVec3], ours: &Tetrahedralization) -> Fallible<f64> {
        let input = self.program.stdin.as_mut().ok_or("no pipe to CGAL")?;
        input.write_all(&(points.len() as u64).to_ne_bytes())?;
        input.write_all(bytemuck::cast_slice(points))?;
        let mut line = String::new();
        self.answers.read_line(&mut line)?;
        let (seconds, theirs) = line.trim().split_once(' ').ok_or("CGAL gave no answer")?;
        if theirs.parse::<u64>()? != fingerprint(points, ours) {
            return Err("CGAL found other tetrahedra".into());
        }
        Ok(seconds.parse()?)
    }
}

impl Drop for Cgal {
    fn drop(&mut self) {
        // Waiting closes the program's input, which ends it.
        _ = self.program.wait();
    }
}

/// A hash of the tetrahedra's positions that does not depend on their order, or their corners'.
pub fn fingerprint(points: &[DVec3], mesh: &Tetrahedralization) -> u64 {
    let mix = |bits: u64| {
        let bits = (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits ^ bits >> 29
    };
    let hash = |point: &DVec3| {
        point.to_array().iter().fold(0, |hash, value| mix(hash ^ (value + 0.0).to_bits()))
    };
    let hashes: Vec<u64> = points.iter().map(hash).collect();
    let cells = mesh.tetrahedra().map(|corners| corners.map(|corner| hashes[corner.index()]));
    cells.map(|cell| mix(cell.into_iter().fold(0, u64::wrapping_add))).fold(0, u64::wrapping_add)
}
