//! The panel's second page: what holds for the whole world, how it is shown, and the engine.

use super::form::Form;
use super::stats;
use super::theme::faint;
use super::widgets::{button_grid, heading};
use crate::sandbox::actions::Action;
use crate::sandbox::platform::IN_BROWSER;
use crate::sandbox::state::Sandbox;
use crate::source::BackendChoice;
use egui::{Button, ComboBox, Slider, Ui};
use vorofluid::graph::Strategy;
use vorofluid::render::View;

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    heading(ui, "Gravity");
    gravity(ui, sandbox, actions);
    heading(ui, "View");
    views(ui, sandbox, actions);
    let mut foam = sandbox.document.world.foam_amount();
    if Form::new(ui).linear("foam", &mut foam, 0.0..=3.0) {
        actions.push(Action::SetFoam(foam));
    }
    heading(ui, "Capture");
    capture(ui, sandbox.recorder.is_some(), actions);
    heading(ui, "Engine");
    backend(ui, sandbox, actions);
    strategy(ui, sandbox, actions);
    stats::show(ui, sandbox);
    if !sandbox.document.description().is_empty() {
        heading(ui, sandbox.document.name());
        ui.label(faint(sandbox.document.description()));
    }
}

fn gravity(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let (mut form, mut gravity) = (Form::new(ui), sandbox.document.world.gravity());
    form.linear("x, m/s²", &mut gravity.x, -20.0..=20.0);
    form.linear("y, m/s²", &mut gravity.y, -20.0..=20.0);
    actions.extend(form.take_change().map(|_| Action::SetGravity(gravity)));
}

fn capture(ui: &mut Ui, is_recording: bool, actions: &mut Vec<Action>) {
    let record = Button::new(if is_recording { "Stop" } else { "Record" }).selected(is_recording);
    let place = if IN_BROWSER { "with the downloads" } else { "in the current folder" };
    let buttons = [
        (Button::new("Picture"), format!("Save a PNG {place} (P)")),
        (record, format!("Save a GIF {place} (G)")),
    ];
    let clicked = button_grid(ui, 2, buttons);
    actions
        .extend(clicked.map(|index| [Action::Screenshot, Action::ToggleRecording][index].clone()));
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
