//! One run's output never mixes with another's, and a run can go on from its checkpoint.

use crate::running::Running;
use crate::runs::*;

#[test]
fn earlier_output_is_kept_unless_told_and_then_none_of_it_stays() {
    let folder = pond();
    folder.run(&format!("{RUN} --seconds 0.2 --out out --checkpoint 1 {ALL_FORMATS}")).text();
    std::fs::write(folder.path("out/notes.txt"), "mine").unwrap();
    let before = contents(&folder, "out");
    folder.run(&format!("{RUN} --out out --format png")).assert_refused("--overwrite");
    let own_input = "run out/checkpoint.snapshot --backend cpu --out out --overwrite";
    folder.run(own_input).assert_refused("is this run's input");
    assert!(contents(&folder, "out") == before);

    folder.run(&format!("{RUN} --seconds 0 --out out --format png --overwrite")).text();
    assert_eq!(names(&folder, "out"), ["frame_00000.png", "notes.txt"]);
}

#[test]
fn a_resumed_run_leaves_what_an_unbroken_one_does() {
    let (folder, run) = (pond(), format!("{RUN} {ALL_FORMATS} --checkpoint 0.1"));
    folder.run(&format!("{run} --seconds 0.4 --out whole")).text();
    folder.run(&format!("{run} --seconds 0.17 --out parts")).text();
    folder.run(&format!("{run} --seconds 0.4 --out parts --resume")).text();
    assert_same_output(&folder, "whole", "parts");
}

#[test]
fn only_the_same_run_can_resume() {
    let folder = pond();
    folder.run(&format!("{RUN} --out out --checkpoint 1")).text();
    let (before, resume) = (contents(&folder, "out"), format!("{RUN} --out out --resume"));
    folder.run(&resume.replace("20", "25")).assert_refused("--resume needs");
    folder.run(&format!("{resume} --format gif")).assert_refused("--resume needs");
    folder.run(&format!("{resume} --seconds 0.05")).assert_refused("already 0.100 s in");
    std::fs::write(folder.path("pond.toml"), POND.replace("500", "600")).unwrap();
    folder.run(&resume).assert_refused("--resume needs");
    assert!(contents(&folder, "out") == before);
}

#[test]
fn a_checkpoint_is_a_snapshot_that_runs_as_a_scene_does() {
    let folder = pond();
    folder.run(&format!("{RUN} --seconds 0.2 --out whole")).text();
    folder.run(&format!("{RUN} --out first --checkpoint 1")).text();
    let rest = RUN.replace("pond.toml", "first/checkpoint.snapshot");
    folder.run(&format!("{rest} --seconds 0.1 --out rest")).text();
    assert_eq!(folder.read("rest/frame_00002.csv"), folder.read("whole/frame_00004.csv"));
}

#[test]
fn a_killed_run_resumes_from_its_checkpoint() {
    let (folder, run) = (pond(), format!("{RUN} {ALL_FORMATS} --checkpoint 0.15"));
    drop(Running::until(&folder, &format!("{run} --out cut"), "cut/frame_00005.csv"));
    let seconds = (last_frame(&folder, "cut") + 2) as f64 / 20.0;
    folder.run(&format!("{run} --out cut --seconds {seconds} --resume")).text();
    folder.run(&format!("{run} --out whole --seconds {seconds}")).text();
    assert_same_output(&folder, "cut", "whole");
}

#[test]
fn two_runs_cannot_share_a_folder() {
    let (folder, run) = (pond(), format!("{RUN} --out out --overwrite"));
    let _first = Running::until(&folder, &run, "out/frame_00000.csv");
    folder.run(&run).assert_refused("another run is writing to out");
}
