//! The settings of what is selected, with a file for each kind of thing.

mod body;
mod field;
mod joint;
mod layers;
mod material;
mod source;

pub use material::rows as material_rows;

use super::form::Form;
use super::theme::faint;
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::{Change, Item, Tool};
use egui::{Align, Label, Layout, RichText, Ui};
use vorofluid::Error;

/// A form whose changes become actions.
pub struct Inspector<'a, 'b> {
    form: Form<'a>,
    actions: &'b mut Vec<Action>,
}

impl<'a, 'b> Inspector<'a, 'b> {
    pub fn new(ui: &'a mut Ui, actions: &'b mut Vec<Action>) -> Self {
        Self { form: Form::new(ui), actions }
    }

    /// Asks for `change` if one of the rows since the last call has changed.
    fn submit(&mut self, change: impl FnOnce() -> Change) {
        self.actions.extend(self.form.take_change().map(|label| Action::Change(label, change())));
    }

    /// The selection's name with its delete button, and a line of what it is doing.
    fn title(&mut self, name: &str, reading: &str) {
        let ui = &mut *self.form.ui;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.button("Delete").on_hover_text("The Delete key").clicked() {
                    self.actions.push(Action::DeleteSelection);
                }
                let name = Label::new(RichText::new(name).size(15.0)).truncate();
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(name));
            });
        });
        ui.add(Label::new(faint(reading).size(12.0)).truncate());
    }
}

pub fn show(ui: &mut Ui, sandbox: &Sandbox, item: Item, actions: &mut Vec<Action>) {
    let (world, settings) = (&sandbox.document.world, &sandbox.tool_settings);
    ui.separator();
    // A number that is half typed must not land in the next thing that is selected. A drain's id
    // changes with its size, which would end the drag of its slider.
    let salt = if matches!(item, Item::Drain(_)) { String::new() } else { format!("{item:?}") };
    ui.push_id(salt, |ui| {
        let inspector = &mut Inspector::new(ui, actions);
        let outcome: Result<(), Error> = match item {
            Item::Body(id) if settings.tool == Tool::Layer => {
                body::show_layers(inspector, world, id)
            }
            Item::Body(id) => body::show(inspector, world, id),
            Item::Joint(id) => joint::show(inspector, world, id),
            Item::Emitter(id) => source::emitter(inspector, world, id),
            Item::Drain(id) => source::drain(inspector, world, id),
            Item::Field(id) => field::show(inspector, world, id),
            Item::Matter(id) => material::show(inspector, world, id),
        };
        if let Err(error) = outcome {
            ui.label(faint(error.to_string()));
        }
    });
}
