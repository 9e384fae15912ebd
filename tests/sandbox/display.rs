//! An X display for one test, with a temporary folder that its programs run in.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub const WIDTH: usize = 1280;
pub const HEIGHT: usize = 800;
/// Only a failure waits this long.
pub const TIMEOUT: Duration = Duration::from_secs(120);

/// A process that ends with the test, however that ends.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct VirtualDisplay {
    /// The value of `DISPLAY`.
    pub name: String,
    server: Child,
    folder: tempfile::TempDir,
}

/// What is on the display.
#[derive(PartialEq)]
pub struct Screenshot(Vec<[u8; 3]>);

#[track_caller]
pub fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(start.elapsed() < TIMEOUT, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(40));
    }
}

impl VirtualDisplay {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-r"])
            .args(["-extension", "GLX", "-screen", "0", &format!("{WIDTH}x{HEIGHT}x24"), "-fbdir"])
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("these tests need Xvfb");
        let mut number = String::new();
        _ = BufReader::new(server.stdout.take().unwrap()).read_line(&mut number);
        let display = Self { name: format!(":{}", number.trim()), server, folder };
        assert!(!number.is_empty(), "Xvfb did not start");
        display
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        vorofluid::files::write(self.path(name), text).unwrap();
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path()).env("DISPLAY", &self.name);
        command.env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }

    pub fn vorofluid(&self, arguments: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_vorofluid"));
        command.args(arguments.split(' ')).env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// Runs xdotool, and returns its output if it succeeds.
    pub fn try_xdotool(&self, arguments: &str) -> Option<String> {
        let output = self.command("xdotool").args(arguments.split_whitespace()).output();
        let output = output.expect("these tests need xdotool");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    #[track_caller]
    pub fn xdotool(&self, arguments: &str) -> String {
        self.try_xdotool(arguments).unwrap_or_else(|| panic!("xdotool {arguments} failed"))
    }

    pub fn screen(&self) -> Screenshot {
        // An XWD file ends with its pixels, as blue, green, red and a spare byte.
        let file = std::fs::read(self.path("Xvfb_screen0")).unwrap();
        let pixels = file[file.len() - 4 * WIDTH * HEIGHT..].chunks(4);
        Screenshot(pixels.map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect())
    }
}

impl Drop for VirtualDisplay {
    fn drop(&mut self) {
        // Xvfb removes its socket on SIGTERM, but not on the SIGKILL that `Child::kill` sends.
        let stop = format!("kill {}", self.server.id());
        if !Command::new("sh").args(["-c", &stop]).status().is_ok_and(|status| status.success()) {
            _ = self.server.kill();
        }
        _ = self.server.wait();
    }
}

impl Screenshot {
    pub fn at(&self, [x, y]: [usize; 2]) -> [u8; 3] {
        self.0[y * WIDTH + x]
    }
}
