//! The dialog that opens and saves. It is drawn in the window, so it needs no desktop service.

use super::theme::{ALARM, faint};
use crate::sandbox::state::Sandbox;
use egui::{Key, ScrollArea, TextEdit, Ui};
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 2] = ["toml", "snapshot"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
}

pub struct FileDialog {
    purpose: Purpose,
    /// Empty for the current folder.
    folder: PathBuf,
    /// Folders, which end in a slash, and then scenes and snapshots.
    entries: Vec<String>,
    name: String,
    problem: Option<String>,
    /// The file that the user has been warned of replacing.
    doomed: Option<PathBuf>,
}

impl FileDialog {
    /// Starts in the folder of the `present` file.
    pub fn new(purpose: Purpose, present: Option<&Path>) -> Self {
        let mut dialog = Self {
            purpose,
            folder: PathBuf::new(),
            entries: Vec::new(),
            name: String::new(),
            problem: None,
            doomed: None,
        };
        dialog.enter(present.and_then(Path::parent).unwrap_or(Path::new("")).to_owned());
        dialog
    }

    fn enter(&mut self, folder: PathBuf) {
        let listing = match std::fs::read_dir(Path::new(".").join(&folder)) {
            Ok(listing) => listing,
            Err(error) => {
                return self.problem = Some(format!("cannot list {}: {error}", folder.display()));
            }
        };
        let shown = listing.flatten().filter_map(|entry| {
            let name = entry.file_name().into_string().ok().filter(|it| !it.starts_with('.'))?;
            let path = entry.path();
            if path.is_dir() { Some(name + "/") } else { has_our_extension(&path).then_some(name) }
        });
        self.entries = shown.collect();
        self.entries.sort_by_cached_key(|name| (!name.ends_with('/'), name.to_lowercase()));
        self.entries.insert(0, "../".to_owned());
        (self.folder, self.problem, self.doomed) = (folder, None, None);
    }

    /// Says whether it is done.
    pub fn show(&mut self, ui: &mut Ui, sandbox: &mut Sandbox) -> bool {
        ui.set_width(420.0);
        let verb = if self.purpose == Purpose::Open { "Open" } else { "Save" };
        ui.heading(verb);
        let folder = std::path::absolute(Path::new(".").join(&self.folder)).unwrap_or_default();
        ui.add(egui::Label::new(faint(folder.display().to_string())).truncate());
        let mut is_accepted = self.listing(ui);

        let (field, has_enter) =
            (egui::Id::unique("name"), ui.input(|it| it.key_pressed(Key::Enter)));
        if ui.memory(|memory| memory.focused().is_none()) {
            ui.memory_mut(|memory| memory.request_focus(field));
        }
        let name = TextEdit::singleline(&mut self.name).id(field).return_key(None);
        let name = ui.add(name.hint_text("a name or a path").desired_width(f32::INFINITY));
        is_accepted |= has_enter && name.has_focus();
        if name.changed() {
            (self.problem, self.doomed) = (None, None);
        }
        match &self.problem {
            Some(problem) => _ = ui.colored_label(ALARM, problem),
            None if self.purpose == Purpose::Save => {
                ui.label(faint("NAME.toml is a scene to edit. NAME.snapshot resumes exactly."));
            }
            None => {}
        }
        let verb = if self.doomed.is_some() { "Replace" } else { verb };
        let buttons = ui.horizontal(|ui| [verb, "Cancel"].map(|text| ui.button(text).clicked()));
        buttons.inner[1] || (is_accepted || buttons.inner[0]) && self.accept(sandbox)
    }

    /// Says whether a file was double-clicked.
    fn listing(&mut self, ui: &mut Ui) -> bool {
        let (height, mut picked) = (ui.spacing().interact_size.y, None);
        let tall = (ui.ctx().content_rect().height() - 220.0).clamp(40.0, 220.0);
        let list = ScrollArea::vertical().max_height(tall).min_scrolled_height(tall);
        ui.separator();
        list.auto_shrink(false).show_rows(ui, height, self.entries.len(), |ui, rows| {
            for entry in &self.entries[rows] {
                let row = ui.selectable_label(*entry == self.name, entry);
                if row.clicked() {
                    picked = Some((entry.clone(), row.double_clicked()));
                }
            }
        });
        match picked {
            Some((entry, _)) if entry.ends_with('/') => {
                let folder = self.folder.join(entry);
                self.enter(folder.canonicalize().unwrap_or(folder));
            }
            Some((entry, is_double)) => {
                (self.name, self.problem, self.doomed) = (entry, None, None);
                return is_double;
            }
            None => {}
        }
        false
    }

    fn accept(&mut self, sandbox: &mut Sandbox) -> bool {
        let name = self.name.trim();
        let in_home = name.strip_prefix("~/").zip(std::env::home_dir());
        let mut path = in_home.map_or(self.folder.join(name), |(rest, home)| home.join(rest));
        if name.is_empty() {
            self.problem = Some("give a name".to_owned());
        } else if path.is_dir() {
            self.enter(path);
            self.name.clear();
        } else if self.purpose == Purpose::Open {
            sandbox.document.open_file(&path);
            return true;
        } else {
            if !has_our_extension(&path) {
                path.as_mut_os_string().push(".toml");
            }
            return self.save(path, sandbox);
        }
        false
    }

    fn save(&mut self, path: PathBuf, sandbox: &mut Sandbox) -> bool {
        if path.exists() && self.doomed.as_ref() != Some(&path) {
            self.problem =
                Some(format!("{} exists; press Enter again to replace it", path.display()));
            self.doomed = Some(path);
            return false;
        }
        match sandbox.document.save(&path) {
            Ok(()) => sandbox.notices.say(format!("saved {}", path.display())),
            Err(error) => {
                crate::failure::note(format!("error: {error}"));
                self.problem = Some(error.to_string());
                return false;
            }
        }
        true
    }
}

fn has_our_extension(path: &Path) -> bool {
    path.extension().is_some_and(|end| EXTENSIONS.iter().any(|ours| end.eq_ignore_ascii_case(ours)))
}
