//! Signals, a full disk, a closed pipe and little memory.

use crate::running::Running;
use crate::runs::*;
use crate::support::{Folder, Outcome};
use std::fs::File;
use std::process::{Command, Stdio};

/// Runs the binary after the shell has set `limits`.
fn run_limited(folder: &Folder, limits: &str, arguments: &str) -> Outcome {
    let (mut shell, binary) = (Command::new("sh"), folder.command(arguments));
    shell.current_dir(folder.path("")).env("RAYON_NUM_THREADS", "1");
    shell.args(["-c", &format!("{limits}; exec \"$0\" \"$@\"")]);
    shell.arg(binary.get_program()).args(binary.get_args()).output().unwrap().into()
}

#[test]
fn ctrl_c_leaves_what_a_shorter_run_would() {
    for signal in ["INT", "TERM"] {
        let (folder, run) = (pond(), format!("{RUN} {ALL_FORMATS}"));
        let running = Running::until(&folder, &format!("{run} --out cut"), "cut/frame_00002.csv");
        let (status, errors) = running.stop(signal);
        assert!(status == Some(1) && errors.contains("interrupted at"), "{errors}");
        let seconds = last_frame(&folder, "cut") as f64 / 20.0;
        folder.run(&format!("{run} --out short --seconds {seconds}")).text();
        assert_same_output(&folder, "cut", "short");
    }
}

/// A limit on a file's size fails a write partway, as a full disk does.
#[test]
fn a_full_disk_leaves_only_whole_files() {
    let jet = "[[emitter]]\nposition = [0.4, 0.55]\nwidth = 0.2\nvelocity = [0, -2]";
    let folder = Folder::with("pond.toml", format!("{POND}{jet}"));
    folder.run(&format!("{RUN} --seconds 0.6 --out whole --format csv,vtk")).text();
    let whole = contents(&folder, "whole");
    for (format, frames) in [("csv", 1..13), ("vtk", 0..13), ("gif", 0..1)] {
        let run = format!("{RUN} --seconds 0.6 --out {format} --format {format}");
        let outcome = run_limited(&folder, "trap '' XFSZ; ulimit -f 12", &run);
        assert!(outcome.status == Some(1) && outcome.err.contains("cannot write"), "{outcome:?}");
        let mut left = contents(&folder, format);
        left.retain(|name, _| name != "bodies.csv" && name != "frames.pvd");
        assert!(frames.contains(&left.len()), "{:?}", left.keys());
        assert!(left.iter().all(|(name, bytes)| whole.get(name) == Some(bytes)));
    }
}

#[test]
fn output_that_goes_nowhere_is_a_failure_and_not_a_panic() {
    let folder = pond();
    for arguments in ["scenes", &format!("{RUN} --json --out out --overwrite")] {
        let run = |stdout: Stdio| -> Outcome {
            folder.command(arguments).stdout(stdout).output().unwrap().into()
        };
        let full = run(File::create("/dev/full").unwrap().into());
        assert!(full.status == Some(1) && full.err.contains("cannot write the output"), "{full:?}");
        // A socket that is shut down stays so even if another test's child inherits its far end.
        let (socket, _) = std::os::unix::net::UnixStream::pair().unwrap();
        socket.shutdown(std::net::Shutdown::Write).unwrap();
        let closed = run(std::os::fd::OwnedFd::from(socket).into());
        assert!(closed.status == Some(1) && !closed.err.contains("error"), "{closed:?}");
    }
    assert_eq!(last_frame(&folder, "out"), 2);
}

/// Making any of these would take gigabytes.
#[test]
fn what_is_past_a_limit_is_refused_in_little_memory() {
    let scene = |spacing: &str, fills: &[&str]| {
        let fills: String = fills.iter().map(|shape| format!("[[fill]]\n{shape}\n")).collect();
        format!("[world]\nspacing = {spacing}\nwalls = [[0, 0], [6, 6]]\n{fills}")
    };
    let (left, right) = ("box = [[0, 0], [2, 1]]", "box = [[2, 0], [5, 1]]");
    let cases = [
        (scene("1e-5", &[left]), "line 4: that would make about 20000001", "use a larger spacing"),
        (scene("1e-8", &[left]), "about 20000000", "the limit is 4000000"),
        (scene("5e-4", &[left]), "about 8000", "the limit is 4000000"),
        (scene("1e-3", &[left, right]), "line 6: that would make about", "the limit is 4000000"),
    ];
    for (text, count, advice) in cases {
        let outcome = run_limited(&Folder::with("pond.toml", text), "ulimit -d 50000", RUN);
        outcome.assert_refused(count);
        outcome.assert_refused(advice);
    }
    let folder = pond();
    File::create(folder.path("pond.toml")).unwrap().set_len(1 << 32).unwrap();
    run_limited(&folder, "ulimit -d 50000", RUN).assert_refused("larger than the limit of 64 MiB");
}

#[cfg(feature = "gpu")]
#[test]
fn with_no_driver_auto_takes_the_cpu_and_gpu_says_why_not() {
    let folder = pond();
    let run = |backend: &str| -> Outcome {
        let mut command = folder.command(&format!("run pond.toml --backend {backend}"));
        command.envs(["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].map(|name| (name, "none.json")));
        command.output().unwrap().into()
    };
    assert!(run("auto").text().contains("on the CPU"));
    let outcome = run("gpu");
    assert!(outcome.status == Some(1) && outcome.err.contains("no GPU adapter"), "{outcome:?}");
}
