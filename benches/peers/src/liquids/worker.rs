//! A version of vorofluid, in a process of its own.

use super::{Engine, Fallible};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use vorofluid::Vec2;

pub struct Worker {
    process: Child,
    answers: BufReader<ChildStdout>,
    pub adapter: String,
}

impl Worker {
    /// `program` is a build of `src/bin/worker.rs`.
    pub fn start(program: &Path, scene: &Path, threads: usize) -> Fallible<Self> {
        let mut command = Command::new(program);
        command.arg(scene).arg(threads.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command
            .spawn()
            .map_err(|error| format!("cannot run {}: {error}", program.display()))?;
        let answers = BufReader::new(process.stdout.take().ok_or("the worker has no output")?);
        let mut worker = Self { process, answers, adapter: String::new() };
        worker.adapter = worker.answer()?;
        Ok(worker)
    }

    fn answer(&mut self) -> Fallible<String> {
        let mut line = String::new();
        if self.answers.read_line(&mut line)? == 0 {
            return Err("a worker stopped".into());
        }
        Ok(line.trim().to_owned())
    }

    fn ask(&mut self, request: &str) -> Fallible<String> {
        writeln!(self.process.stdin.as_mut().ok_or("the worker has no input")?, "{request}")?;
        self.answer()
    }
}

impl Engine for Worker {
    fn step_frame(&mut self) -> Fallible<f64> {
        Ok(self.ask("step")?.parse()?)
    }

    fn positions(&mut self) -> Fallible<Vec<Vec2>> {
        let line = self.ask("positions")?;
        let numbers: Vec<f32> =
            line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        Ok(numbers.as_chunks().0.iter().map(|&pair| Vec2::from_array(pair)).collect())
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}
