//! `run --deterministic` and the state hash.

use crate::runs::*;
use crate::support::Outcome;

fn hash_of(outcome: &Outcome) -> String {
    let summary: serde_json::Value = serde_json::from_str(outcome.text()).unwrap();
    summary["state_hash"].as_str().unwrap().to_owned()
}

#[cfg(target_arch = "x86_64")]
#[test]
fn instruction_sets_and_threads_agree_on_a_scene_of_everything() {
    let hash_with = |set: &str, threads: u8| {
        let run =
            format!("run playground --seconds 0.3 --deterministic --json --threads {threads}");
        hash_of(&pond().command(&run).env("VOROFLUID_SIMD", set).output().unwrap().into())
    };
    assert_eq!(hash_with("sse2", 1), hash_with("", 3));
}

#[test]
fn a_resumed_run_ends_on_the_hash_of_an_unbroken_one() {
    let (folder, run) = (pond(), format!("{RUN} --json --deterministic"));
    let whole = hash_of(&folder.run(&format!("{run} --seconds 0.3")));
    let start = hash_of(&folder.run(&format!("{run} --out out --checkpoint 1")));
    let resume = format!("{run} --seconds 0.3 --out out --resume");
    folder.run(&resume.replace("--deterministic", "")).assert_refused("--resume needs");
    assert_eq!(hash_of(&folder.run(&resume)), whole);
    assert_ne!(start, whole);
}

#[test]
fn a_gpu_is_refused() {
    pond().run("run pond.toml --deterministic --backend gpu").assert_refused("--backend gpu");
}
