//! The panel on the right.

use super::theme::{button_grid, heading, slider};
use super::{figures, materials};
use crate::sandbox::action::Action;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::{BRUSH_SIZES, Tool};
use crate::source::BackendChoice;
use egui::{Button, ComboBox, Slider, Ui};
use vorofluid::Scene;
use vorofluid::graph::Strategy;
use vorofluid::render::View;

pub fn show(ui: &mut Ui, sandbox: &mut Sandbox) {
    scene(ui, sandbox);
    heading(ui, "Tool");
    tools(ui, sandbox);
    heading(ui, "Material");
    materials::show(ui, sandbox);
    heading(ui, "Gravity");
    gravity(ui, sandbox);
    heading(ui, "View");
    views(ui, sandbox);
    heading(ui, "Engine");
    backend(ui, sandbox);
    strategy(ui, sandbox);
    figures::show(ui, sandbox);
}

fn scene(ui: &mut Ui, sandbox: &mut Sandbox) {
    let document = &mut sandbox.document;
    let picker = ComboBox::from_id_salt("scene").selected_text(document.name()).truncate();
    let picker = picker.width(ui.available_width()).height(600.0).show_ui(ui, |ui| {
        for name in Scene::builtin_names() {
            let describe = |ui: &mut Ui| {
                ui.label(Scene::builtin(name).as_ref().map_or("", Scene::description));
            };
            if ui.selectable_label(name == document.name(), name).on_hover_ui(describe).clicked() {
                document.open_builtin(name);
            }
        }
    });
    if !document.description().is_empty() {
        picker.response.on_hover_text(document.description());
    }
    let is_recording = sandbox.recorder.is_some();
    let offers = [
        ("Open", "A scene or a snapshot (Ctrl+O). Or drop one on the window.", Action::Open),
        ("Save", "As a scene or a snapshot (Ctrl+S)", Action::Save),
        ("Picture", "Save a PNG in the current folder (P)", Action::Screenshot),
        (if is_recording { "Stop" } else { "Record" }, "A GIF (G)", Action::Record),
    ];
    let buttons = offers.map(|(name, hint, action)| {
        (Button::new(name).selected(is_recording && action == Action::Record), hint.to_owned())
    });
    if let Some(place) = button_grid(ui, 4, buttons) {
        sandbox.act(offers[place].2);
    }
}

fn tools(ui: &mut Ui, sandbox: &mut Sandbox) {
    let buttons = Tool::ALL.map(|tool| {
        let button = Button::new(tool.name()).selected(tool == sandbox.tools.tool);
        (button, format!("{} ({})", tool.hint(), tool.key()))
    });
    if let Some(place) = button_grid(ui, 5, buttons) {
        sandbox.act(Action::Pick(Tool::ALL[place]));
    }
    let tools = &mut sandbox.tools;
    let brush = Slider::new(&mut tools.brush, BRUSH_SIZES).logarithmic(true).max_decimals(0);
    ui.add_enabled(tools.tool.has_brush(), brush.text("brush"));
    if matches!(tools.tool, Tool::Box | Tool::Ball) {
        let density = Slider::new(&mut tools.density, 100.0..=8000.0).logarithmic(true);
        ui.add_enabled(!tools.is_pinned, density.max_decimals(0).text("density, kg/m³"));
        ui.checkbox(&mut tools.is_pinned, "fixed in place");
    }
}

fn gravity(ui: &mut Ui, sandbox: &mut Sandbox) {
    let mut gravity = sandbox.document.world.gravity();
    let mut is_changed = false;
    for (part, text) in [(&mut gravity.x, "x, m/s²"), (&mut gravity.y, "y, m/s²")] {
        let slider = slider(part, -20.0, 20.0, text).trailing_fill(false);
        is_changed |= ui.add(slider.custom_formatter(|it, _| format!("{it:.2}"))).changed();
    }
    if is_changed {
        sandbox.notices.check(sandbox.document.adjust("gravity").set_gravity(gravity));
    }
}

fn views(ui: &mut Ui, sandbox: &mut Sandbox) {
    let shows_paths = sandbox.walker.is_some();
    let views = View::ALL.iter().map(|&view| (view.name(), view == sandbox.view && !shows_paths));
    let buttons = views.chain([("paths", shows_paths)]).map(|(name, is_shown)| {
        (Button::new(name).selected(is_shown), "V shows the next view".to_owned())
    });
    match button_grid(ui, 3, buttons).map(|place| View::ALL.get(place)) {
        Some(Some(&view)) => sandbox.show_view(view),
        Some(None) => _ = sandbox.show_paths(),
        None => {}
    }
}

fn backend(ui: &mut Ui, sandbox: &mut Sandbox) {
    ui.horizontal(|ui| {
        let is_on_gpu = sandbox.document.world.is_on_gpu();
        for (name, choice) in [("CPU", BackendChoice::Cpu), ("GPU", BackendChoice::Gpu)] {
            let is_chosen = is_on_gpu == (choice == BackendChoice::Gpu);
            if ui.add(Button::new(name).selected(is_chosen)).clicked() && !is_chosen {
                sandbox.notices.check(sandbox.document.choose_backend(choice));
                sandbox.pace.forget_cost();
            }
        }
        ui.add(egui::Label::new(sandbox.document.world.adapter()).wrap());
    });
}

fn strategy(ui: &mut Ui, sandbox: &mut Sandbox) {
    let present = sandbox.document.world.strategy();
    ui.horizontal(|ui| {
        let picker = ComboBox::from_id_salt("strategy").selected_text(present.name());
        picker.width(172.0).height(400.0).show_ui(ui, |ui| {
            for strategy in Strategy::all() {
                let is_present = strategy.name() == present.name();
                let exact = if strategy.is_exact() { " (exact)" } else { "" };
                let entry = ui.selectable_label(is_present, format!("{}{exact}", strategy.name()));
                if entry.clicked() && !is_present {
                    sandbox.document.edit().set_strategy(strategy);
                }
            }
        });
        ui.label("graph strategy");
    });
    let mut x = present.x().unwrap_or_default();
    let slider = Slider::new(&mut x, 0.0..=1.0).clamping(egui::SliderClamping::Edits);
    if ui.add_enabled(present.x().is_some(), slider.text("sensitivity x")).changed()
        && let Some(strategy) = sandbox.notices.check(present.with_x(x))
    {
        sandbox.document.adjust("x").set_strategy(strategy);
    }
}
