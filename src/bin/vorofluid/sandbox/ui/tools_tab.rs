//! The panel's first page: the tools, the selected one's options, and the selection's settings.

use super::form::Form;
use super::theme::faint;
use super::{icons, inspector, materials};
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::{BRUSH_SIZES, FORCES, JOINT_KINDS, Tool, ToolSettings};
use egui::{Align2, FontId, Role, Sense, Slider, Ui, WidgetInfo, vec2};

/// With this much width, in points, the tools take two rows and not three.
const LEAST_WIDTH_FOR_TWO_ROWS: f32 = 335.0;
const GAP: f32 = 3.0;
/// In a lower window, in points, the tools go without icons to leave room for their settings.
const LEAST_HEIGHT_FOR_ICONS: f32 = 540.0;

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let settings = &sandbox.tool_settings;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        let columns = if ui.available_width() < LEAST_WIDTH_FOR_TWO_ROWS { 6 } else { 9 };
        let width = ((ui.available_width() + GAP) / columns as f32 - GAP).floor();
        for row in Tool::ROWS.as_flattened().chunks(columns) {
            ui.horizontal(|ui| {
                let clicked = row.iter().filter(|&&it| button(ui, it, it == settings.tool, width));
                actions.extend(clicked.map(|&tool| Action::SelectTool(tool)));
            });
        }
    });
    ui.add_space(4.0);
    egui::ScrollArea::vertical().id_salt("tools").auto_shrink(false).show(ui, |ui| {
        options(ui, settings, actions);
        if settings.tool.has_material() {
            materials::show(ui, sandbox, actions);
        }
        match settings.selection {
            Some(item) => inspector::show(ui, sandbox, item, actions),
            // These have no settings until they are used.
            None if !settings.tool.has_brush() => _ = ui.label(faint(settings.hint())),
            None => {}
        }
    });
}

/// Returns whether it was clicked.
fn button(ui: &mut Ui, tool: Tool, is_selected: bool, width: f32) -> bool {
    let has_icon = ui.ctx().content_rect().height() >= LEAST_HEIGHT_FOR_ICONS;
    let size = vec2(width, if has_icon { 42.0 } else { 20.0 });
    let (area, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, tool.name()));
    let look = ui.style().interact_selectable(&response, is_selected);
    let (painter, colour) = (ui.painter(), look.text_color());
    painter.rect_filled(area, 4, look.weak_bg_fill);
    if has_icon {
        icons::paint(painter, tool, area.center_top() + vec2(0.0, 15.0), colour);
    }
    let place = area.center_bottom() - vec2(0.0, if has_icon { 8.0 } else { 10.0 });
    painter.text(place, Align2::CENTER_CENTER, tool.name(), FontId::proportional(11.0), colour);
    response.on_hover_text(format!("{} ({})", tool.hint(), tool.key())).clicked()
}

fn options(ui: &mut Ui, settings: &ToolSettings, actions: &mut Vec<Action>) {
    if settings.tool.has_brush() {
        let mut brush = settings.brush;
        ui.add(
            Slider::new(&mut brush, BRUSH_SIZES).logarithmic(true).max_decimals(0).text("brush"),
        );
        if brush != settings.brush {
            actions.push(Action::SetBrush(brush));
        }
    }
    match settings.tool {
        Tool::Box | Tool::Ball => {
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
        Tool::Joint => {
            let mut kind = settings.joint;
            if Form::new(ui).choice("kind", &mut kind, &JOINT_KINDS) {
                actions.push(Action::SetJointKind(kind));
            }
        }
        Tool::Field => {
            let mut force = settings.force;
            if Form::new(ui).choice("kind", &mut force, &FORCES) {
                actions.push(Action::SetForce(force));
            }
        }
        _ => {}
    }
}
