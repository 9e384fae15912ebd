//! A run in the background, to interrupt or to get in the way of.

use crate::support::Folder;
use std::process::{Child, Stdio};

/// A run that is killed if its test fails.
pub struct Running(Child);

impl Running {
    /// Starts a run that would take hours, and waits for it to write `file`.
    pub fn until(folder: &Folder, arguments: &str, file: &str) -> Self {
        let mut command = folder.command(&format!("{arguments} --seconds 100000"));
        let mut run = Self(command.stderr(Stdio::piped()).spawn().unwrap());
        while !folder.path(file).exists() {
            assert_eq!(run.0.try_wait().unwrap(), None);
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        run
    }

    /// Returns its exit status and its errors.
    #[cfg(target_os = "linux")]
    pub fn stop(mut self, signal: &str) -> (Option<i32>, String) {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let errors = std::io::read_to_string(self.0.stderr.take().unwrap()).unwrap();
        (self.0.wait().unwrap().code(), errors)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
