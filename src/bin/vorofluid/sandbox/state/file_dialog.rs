//! The contents of the dialog that opens and saves.

use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 2] = ["toml", "snapshot"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileDialogMode {
    Open,
    Save,
}

pub struct FileDialog {
    pub mode: FileDialogMode,
    /// Empty for the current folder.
    pub folder: PathBuf,
    /// Folders, which end in a slash, and then scenes and snapshots.
    pub entries: Vec<String>,
    /// The text of the name field.
    pub name: String,
    /// An error or a warning, shown under the name field.
    pub problem: Option<String>,
    /// An existing file that the user has been warned about. Accepting again replaces it.
    pub pending_overwrite: Option<PathBuf>,
}

impl FileDialog {
    /// Starts in the folder of `current_file`.
    pub fn new(mode: FileDialogMode, current_file: Option<&Path>) -> Self {
        let mut dialog = Self {
            mode,
            folder: PathBuf::new(),
            entries: Vec::new(),
            name: String::new(),
            problem: None,
            pending_overwrite: None,
        };
        dialog.enter(current_file.and_then(Path::parent).unwrap_or(Path::new("")).to_owned());
        dialog
    }

    /// Lists `folder`. If it cannot be read, the dialog stays where it is and shows why.
    pub fn enter(&mut self, folder: PathBuf) {
        let listing = match std::fs::read_dir(Path::new(".").join(&folder)) {
            Ok(listing) => listing,
            Err(error) => {
                return self.problem = Some(format!("cannot list {}: {error}", folder.display()));
            }
        };
        let shown = listing.flatten().filter_map(|entry| {
            let name = entry.file_name().into_string().ok().filter(|it| !it.starts_with('.'))?;
            let path = entry.path();
            if path.is_dir() {
                Some(name + "/")
            } else {
                has_world_extension(&path).then_some(name)
            }
        });
        self.entries = shown.collect();
        self.entries.sort_by_cached_key(|name| (!name.ends_with('/'), name.to_lowercase()));
        self.entries.insert(0, "../".to_owned());
        (self.folder, self.problem, self.pending_overwrite) = (folder, None, None);
    }

    pub fn set_name(&mut self, name: String) {
        (self.name, self.problem, self.pending_overwrite) = (name, None, None);
    }

    /// The path that the name field stands for, or `None` if the field is blank.
    pub fn typed_path(&self) -> Option<PathBuf> {
        let name = Some(self.name.trim()).filter(|name| !name.is_empty())?;
        let in_home = name.strip_prefix("~/").zip(std::env::home_dir());
        Some(in_home.map_or(self.folder.join(name), |(rest, home)| home.join(rest)))
    }
}

/// Whether `path` is named like a scene or a snapshot.
pub fn has_world_extension(path: &Path) -> bool {
    path.extension().is_some_and(|end| EXTENSIONS.iter().any(|ours| end.eq_ignore_ascii_case(ours)))
}
