//! Opening and saving through the file dialog.

use crate::print::print_stderr;
use crate::sandbox::state::{Dialog, FileDialog, FileDialogMode, Sandbox, has_world_extension};

pub fn show_dialog(sandbox: &mut Sandbox, mode: FileDialogMode) {
    sandbox.dialog = Some(Dialog::File(FileDialog::new(mode, sandbox.document.path())));
}

pub fn enter_folder(sandbox: &mut Sandbox, name: &str) {
    if let Some(Dialog::File(dialog)) = &mut sandbox.dialog {
        let folder = dialog.folder.join(name);
        dialog.enter(folder.canonicalize().unwrap_or(folder));
    }
}

pub fn set_name(sandbox: &mut Sandbox, name: String) {
    if let Some(Dialog::File(dialog)) = &mut sandbox.dialog {
        dialog.set_name(name);
    }
}

/// Opens or saves the named file, and closes the dialog. The dialog stays open if the name is a
/// folder's, or if there is a problem to show.
pub fn accept(sandbox: &mut Sandbox) {
    let Some(Dialog::File(dialog)) = &mut sandbox.dialog else { return };
    let Some(mut path) = dialog.typed_path() else {
        dialog.problem = Some("give a name".to_owned());
        return;
    };
    if path.is_dir() {
        dialog.enter(path);
        dialog.name.clear();
        return;
    }
    if dialog.mode == FileDialogMode::Open {
        sandbox.document.open_file(&path);
        sandbox.dialog = None;
        return;
    }
    if !has_world_extension(&path) {
        path.as_mut_os_string().push(".toml");
    }
    if path.exists() && dialog.pending_overwrite.as_ref() != Some(&path) {
        dialog.problem =
            Some(format!("{} exists; press Enter again to replace it", path.display()));
        dialog.pending_overwrite = Some(path);
    } else if let Err(error) = sandbox.document.save(&path) {
        print_stderr(format!("error: {error}"));
        dialog.problem = Some(error.to_string());
    } else {
        sandbox.notices.info(format!("saved {}", path.display()));
        sandbox.dialog = None;
    }
}
