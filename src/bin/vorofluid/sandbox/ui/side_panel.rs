//! The panel on the right: the scene and its file, over two pages.

use super::theme::{ACCENT, FAINT, TEXT};
use super::widgets::button_height;
use super::{tools_tab, world_tab};
use crate::sandbox::actions::Action;
use crate::sandbox::state::{Sandbox, Tab};
use egui::{Button, RichText, ScrollArea, Ui, vec2};

const FILE_BUTTON_WIDTH: f32 = 48.0;

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    scene(ui, actions);
    tabs(ui, sandbox.tab, actions);
    match sandbox.tab {
        Tab::Tools => tools_tab::show(ui, sandbox, actions),
        Tab::World => {
            let scroll = ScrollArea::vertical().id_salt("world").auto_shrink(false);
            scroll.show(ui, |ui| world_tab::show(ui, sandbox, actions));
        }
    }
}

fn scene(ui: &mut Ui, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        let size = vec2(FILE_BUTTON_WIDTH, button_height(ui));
        let width = ui.available_width() - 2.0 * (size.x + ui.spacing().item_spacing.x);
        let scenes = ui.add_sized([width, size.y], Button::new("Scenes…"));
        if scenes.on_hover_text("Browse the built-in scenes (B)").clicked() {
            actions.push(Action::ShowGallery);
        }
        for (name, hint, action) in [
            (
                "Open",
                "A scene or a snapshot (Ctrl+O). Or drop one on the window.",
                Action::ShowOpenDialog,
            ),
            ("Save", "As a scene or a snapshot (Ctrl+S)", Action::ShowSaveDialog),
        ] {
            if ui.add_sized(size, Button::new(name)).on_hover_text(hint).clicked() {
                actions.push(action);
            }
        }
    });
}

fn tabs(ui: &mut Ui, current: Tab, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let size = [0.5 * ui.available_width(), 2.0 + button_height(ui)];
        for (tab, name) in [(Tab::Tools, "Tools"), (Tab::World, "World")] {
            let text = RichText::new(name).color(if tab == current { TEXT } else { FAINT });
            let button = ui.add_sized(size, Button::new(text).frame(false));
            let line = match tab == current {
                true => (2.0, ACCENT).into(),
                false => ui.visuals().widgets.noninteractive.bg_stroke,
            };
            ui.painter().hline(button.rect.x_range(), button.rect.bottom() - 1.0, line);
            if button.clicked() {
                actions.push(Action::ShowTab(tab));
            }
        }
    });
    ui.add_space(3.0);
}
