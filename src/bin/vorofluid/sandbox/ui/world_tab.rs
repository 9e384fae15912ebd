//! The panel on the right.

use super::widgets::{button_grid, heading, slider};
use super::{materials, stats};
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::{BRUSH_SIZES, Tool};
use crate::source::BackendChoice;
use egui::{Button, ComboBox, Slider, Ui};
use vorofluid::Scene;
use vorofluid::graph::Strategy;
use vorofluid::render::View;

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    scene(ui, sandbox, actions);
    heading(ui, "Tool");
    tools(ui, sandbox, actions);
    heading(ui, "Material");
    materials::show(ui, sandbox, actions);
    heading(ui, "Gravity");
    gravity(ui, sandbox, actions);
    heading(ui, "View");
    views(ui, sandbox, actions);
    heading(ui, "Engine");
    backend(ui, sandbox, actions);
    strategy(ui, sandbox, actions);
    stats::show(ui, sandbox);
}

fn scene(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let document = &sandbox.document;
    let picker = ComboBox::from_id_salt("scene").selected_text(document.name()).truncate();
    let picker = picker.width(ui.available_width()).height(600.0).show_ui(ui, |ui| {
        for name in Scene::builtin_names() {
            let describe = |ui: &mut Ui| {
                ui.label(Scene::builtin(name).as_ref().map_or("", Scene::description));
            };
            if ui.selectable_label(name == document.name(), name).on_hover_ui(describe).clicked() {
                actions.push(Action::OpenBuiltin(name));
            }
        }
    });
    if !document.description().is_empty() {
        picker.response.on_hover_text(document.description());
    }
    let is_recording = sandbox.recorder.is_some();
    let commands = [
        (
            "Open",
            "A scene or a snapshot (Ctrl+O). Or drop one on the window.",
            Action::ShowOpenDialog,
        ),
        ("Save", "As a scene or a snapshot (Ctrl+S)", Action::ShowSaveDialog),
        ("Picture", "Save a PNG in the current folder (P)", Action::Screenshot),
        (if is_recording { "Stop" } else { "Record" }, "A GIF (G)", Action::ToggleRecording),
    ];
    let buttons = commands.each_ref().map(|(name, hint, action)| {
        let is_selected = is_recording && matches!(action, Action::ToggleRecording);
        (Button::new(*name).selected(is_selected), (*hint).to_owned())
    });
    if let Some(index) = button_grid(ui, 4, buttons) {
        actions.push(commands[index].2.clone());
    }
}

fn tools(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let settings = &sandbox.tool_settings;
    let buttons = Tool::ALL.map(|tool| {
        let button = Button::new(tool.name()).selected(tool == settings.tool);
        (button, format!("{} ({})", tool.hint(), tool.key()))
    });
    if let Some(index) = button_grid(ui, 5, buttons) {
        actions.push(Action::SelectTool(Tool::ALL[index]));
    }
    let mut brush = settings.brush;
    let slider = Slider::new(&mut brush, BRUSH_SIZES).logarithmic(true).max_decimals(0);
    ui.add_enabled(settings.tool.has_brush(), slider.text("brush"));
    if brush != settings.brush {
        actions.push(Action::SetBrush(brush));
    }
    if matches!(settings.tool, Tool::Box | Tool::Ball) {
        let (mut density, mut is_fixed) = (settings.body_density, settings.is_body_fixed);
        let slider = Slider::new(&mut density, 100.0..=8000.0).logarithmic(true);
        ui.add_enabled(!is_fixed, slider.max_decimals(0).text("density, kg/m³"));
        if density != settings.body_density {
            actions.push(Action::SetBodyDensity(density));
        }
        if ui.checkbox(&mut is_fixed, "fixed in place").changed() {
            actions.push(Action::SetBodyFixed(is_fixed));
        }
    }
}

fn gravity(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let mut gravity = sandbox.document.world.gravity();
    let mut is_changed = false;
    for (part, text) in [(&mut gravity.x, "x, m/s²"), (&mut gravity.y, "y, m/s²")] {
        let slider = slider(part, -20.0, 20.0, text).trailing_fill(false);
        is_changed |= ui.add(slider.custom_formatter(|it, _| format!("{it:.2}"))).changed();
    }
    if is_changed {
        actions.push(Action::SetGravity(gravity));
    }
}

fn views(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let shows_paths = sandbox.path_agent.is_some();
    let views = View::ALL.iter().map(|&view| (view.name(), view == sandbox.view && !shows_paths));
    let buttons = views.chain([("paths", shows_paths)]).map(|(name, is_shown)| {
        (Button::new(name).selected(is_shown), "V shows the next view".to_owned())
    });
    match button_grid(ui, 4, buttons).map(|index| View::ALL.get(index)) {
        Some(Some(&view)) => actions.push(Action::ShowView(view)),
        Some(None) => actions.push(Action::ShowPaths),
        None => {}
    }
}

fn backend(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        let is_on_gpu = sandbox.document.world.is_on_gpu();
        for (name, choice) in [("CPU", BackendChoice::Cpu), ("GPU", BackendChoice::Gpu)] {
            let is_chosen = is_on_gpu == (choice == BackendChoice::Gpu);
            if ui.add(Button::new(name).selected(is_chosen)).clicked() && !is_chosen {
                actions.push(Action::SetBackend(choice));
            }
        }
        ui.add(egui::Label::new(sandbox.document.world.adapter()).wrap());
    });
}

fn strategy(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let current = sandbox.document.world.strategy();
    ui.horizontal(|ui| {
        let picker = ComboBox::from_id_salt("strategy").selected_text(current.name());
        picker.width(172.0).height(400.0).show_ui(ui, |ui| {
            for strategy in Strategy::all() {
                let is_current = strategy.name() == current.name();
                let exact = if strategy.is_exact() { " (exact)" } else { "" };
                let entry = ui.selectable_label(is_current, format!("{}{exact}", strategy.name()));
                if entry.clicked() && !is_current {
                    actions.push(Action::SetStrategy(strategy));
                }
            }
        });
        ui.label("graph strategy");
    });
    let mut x = current.x().unwrap_or_default();
    let slider = Slider::new(&mut x, 0.0..=1.0).clamping(egui::SliderClamping::Edits);
    if ui.add_enabled(current.x().is_some(), slider.text("sensitivity x")).changed() {
        actions.push(Action::SetSensitivity(x));
    }
}
