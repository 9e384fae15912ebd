//! Runs a program on a virtual display of its own, and reads that display's pixels.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// Software drivers on a busy machine are slow.
const PATIENCE: Duration = Duration::from_secs(240);

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Xvfb leaves its socket behind unless it is asked politely.
        let _ = Command::new("kill").arg(self.0.id().to_string()).status();
        let _ = self.0.wait();
    }
}

pub struct Screen {
    program: Running,
    _server: Running,
    display: String,
    folder: TempDir,
}

pub struct Frame {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Screen {
    pub fn run(program: &Path, [width, height]: [usize; 2]) -> Self {
        let folder = TempDir::new().unwrap();
        let server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-nocursor", "-screen", "0"])
            .arg(format!("{width}x{height}x24"))
            .arg("-fbdir")
            .arg(folder.path())
            .stdout(Stdio::piped())
            .spawn();
        let mut server = Running(server.expect("Xvfb must be installed"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        let log = File::create(folder.path().join("log")).unwrap();
        let program = Command::new(program)
            .env("DISPLAY", &display)
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env_remove("WAYLAND_DISPLAY")
            .stdout(log.try_clone().unwrap())
            .stderr(log)
            .spawn();
        let program = Running(program.expect("the program must be built"));
        Self { program, _server: server, display, folder }
    }

    /// All that the program has printed.
    pub fn log(&self) -> String {
        fs::read_to_string(self.folder.path().join("log")).unwrap()
    }

    /// Runs xdotool with these words.
    pub fn act(&self, words: &str) {
        let status =
            Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display).status();
        assert!(status.expect("xdotool must be installed").success());
    }

    /// Waits for a frame that `is_it`, and leaves it, or else the last, in the target folder.
    pub fn wait_for(&mut self, name: &str, is_it: impl Fn(&Frame) -> bool) -> Frame {
        let (start, path) = (Instant::now(), format!("{}/{name}.ppm", env!("CARGO_TARGET_TMPDIR")));
        loop {
            let frame = Frame::of_xwd(&fs::read(self.folder.path().join("Xvfb_screen0")).unwrap());
            let has_ended = self.program.0.try_wait().unwrap().is_some();
            let is_found = is_it(&frame);
            if is_found || has_ended || start.elapsed() > PATIENCE {
                let header =
                    format!("P6 {} {} 255\n", frame.width, frame.pixels.len() / frame.width);
                fs::write(&path, [header.as_bytes(), frame.pixels.as_flattened()].concat())
                    .unwrap();
                assert!(is_found, "not seen: see {path}\n{}", self.log());
                return frame;
            }
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}

impl Frame {
    fn of_xwd(file: &[u8]) -> Self {
        let word = |at: usize| u32::from_be_bytes(file[4 * at..][..4].try_into().unwrap()) as usize;
        let (width, height) = (word(4), word(5));
        // The pixels end the file, each as blue, green, red and a spare byte.
        let (pixels, _) = file[file.len() - 4 * width * height..].as_chunks::<4>();
        Self { width, pixels: pixels.iter().map(|it| [it[2], it[1], it[0]]).collect() }
    }

    /// The share of a box's pixels, counted from the top left, whose red, green and blue pass.
    pub fn share(&self, x: Range<usize>, y: Range<usize>, passes: fn([i32; 3]) -> bool) -> f32 {
        let all = x.len() * y.len();
        let rows = y.flat_map(|row| &self.pixels[row * self.width..][x.clone()]);
        rows.filter(|pixel| passes(pixel.map(i32::from))).count() as f32 / all as f32
    }
}

pub fn is_water([red, _, blue]: [i32; 3]) -> bool {
    blue > red + 60
}

pub fn is_wood([red, green, blue]: [i32; 3]) -> bool {
    red > green + 40 && green > blue + 40
}
