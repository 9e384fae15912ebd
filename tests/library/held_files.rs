//! Replacing a file that another program has open, which Windows refuses until it lets go.

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::time::Duration;
use tempfile::TempDir;
use vorofluid::files;

/// A file, opened as a viewer opens one: others may read it, but not replace it.
fn held_file() -> (TempDir, PathBuf, File) {
    const SHARE_READ: u32 = 1;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("save");
    std::fs::write(&path, "old").unwrap();
    let held = File::options().read(true).share_mode(SHARE_READ).open(&path).unwrap();
    (folder, path, held)
}

#[test]
fn a_write_waits_for_the_file_to_be_let_go() {
    let (_folder, path, held) = held_file();
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| files::write(&path, "new"));
        std::thread::sleep(Duration::from_millis(200));
        assert!(!writer.is_finished());
        drop(held);
        writer.join().unwrap().unwrap();
    });
    assert_eq!(files::read_text(&path).unwrap(), "new");
}

#[test]
fn a_file_that_stays_held_is_left_as_it_was_with_no_draft_beside_it() {
    let (folder, path, _held) = held_file();
    let error = files::write(&path, "new").unwrap_err().to_string();
    assert!(error.contains("another program has it open"), "{error}");
    assert_eq!(files::read_text(&path).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
