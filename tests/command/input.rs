//! Bad input gets status 2, its cause, and no output.

use crate::runs::*;
use crate::support::Folder;

#[test]
fn a_bad_scene_is_named_with_its_line() {
    let files: [(&[u8], &str); 4] = [
        (b"[world]\nspacing = 0.1\ngravty = [0, 0]", r#"pond.toml, line 3: unknown key "gravty""#),
        (b"", r#"pond.toml, line 1: the scene needs "world""#),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "pond.toml is not a text file"),
        (b"\x89vorofluid\r\n\x01\0\0\0", "pond.toml: the snapshot is damaged: it is cut short"),
    ];
    for (content, message) in files {
        let folder = Folder::with("pond.toml", content);
        folder.run(&format!("{RUN} --out out")).assert_refused(message);
        assert_eq!(folder.file_count(), 1);
    }
}

#[test]
fn a_bad_argument_is_named() {
    let folder = pond();
    let cases = [
        ("dam-brake", r#"the nearest is "dam-break""#),
        ("lake.toml", "cannot read lake.toml"),
        ("pond.toml --seconds -1", "--seconds"),
        ("pond.toml --seconds nan", "--seconds"),
        ("pond.toml --seconds 1e12", "substeps, and the limit is 1e9"),
        ("pond.toml --fps 0", "--fps"),
        ("pond.toml --fps 1e12 --out out", "frames, and the limit is 1e7"),
        ("pond.toml --threads 0", "--threads"),
        ("pond.toml --size 9000", "--size"),
        ("pond.toml --format mp4", "csv, png, gif, vtk"),
        ("pond.toml --checkpoint 1", "--out"),
        ("pond.toml --out pond.toml", "must be a folder"),
        ("pond.toml --out out --resume", "no checkpoint"),
    ];
    for (arguments, message) in cases {
        folder.run(&format!("run --backend cpu {arguments}")).assert_refused(message);
    }
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_scene_with_nothing_in_it_runs_with_a_warning() {
    let folder = Folder::with("pond.toml", POND.replace("[[0, 0], [1, 0.2]]", "[[5, 5], [6, 6]]"));
    let outcome = folder.run(RUN);
    assert!(outcome.text().starts_with("0 particles") && outcome.err.contains("inside the walls?"));
}

#[test]
fn a_stiffness_that_cannot_be_carried_is_reported_once() {
    let steel = "[[material]]\nname = 'steel'\nkind = 'solid'\nstiffness = 2e11\n\
                 [[fill]]\nmaterial = 'steel'\nbox = [[0.3, 0.3], [0.5, 0.5]]";
    let outcome = Folder::with("pond.toml", format!("{POND}{steel}")).run(RUN);
    let warning = r#"warning: "steel" acts with a stiffness of 2.50e8 Pa, not 2.00e11"#;
    assert_eq!(
        (outcome.status, outcome.err.matches(warning).count()),
        (Some(0), 1),
        "{}",
        outcome.err
    );
}
