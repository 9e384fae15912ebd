//! The interface's fonts, colours and small shared widgets.

use egui::{Color32, FontData, FontDefinitions, FontFamily, Frame, RichText, Ui};
use vorofluid::Colour;

pub const TEXT: Color32 = Color32::from_rgb(222, 227, 236);
pub const FAINT: Color32 = Color32::from_rgb(165, 173, 189);
pub const ALARM: Color32 = Color32::from_rgb(255, 128, 116);
pub const WELL: Color32 = Color32::from_rgb(16, 19, 26);
const CARD: Color32 = Color32::from_rgb(27, 31, 41);

pub fn context() -> egui::Context {
    let context = egui::Context::default();
    // One face serves for all the text, so the binary carries no other.
    let mut fonts = FontDefinitions::empty();
    let face = FontData::from_static(epaint_default_fonts::UBUNTU_LIGHT);
    fonts.font_data.insert("text".to_owned(), face.into());
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.insert(family, vec!["text".to_owned()]);
    }
    context.set_fonts(fonts);
    // A click spans two frames, however long those take.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    context.set_theme(egui::Theme::Dark);
    context.global_style_mut(|style| {
        style.spacing.item_spacing = egui::vec2(5.0, 4.0);
        style.spacing.button_padding = egui::vec2(7.0, 2.0);
        style.spacing.slider_width = 104.0;
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (CARD, CARD, WELL);
        visuals.selection.bg_fill = Color32::from_rgb(32, 116, 198);
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.slider_trailing_fill = true;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = TEXT;
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(72, 80, 100);
        for (widget, fill) in [
            (&mut widgets.inactive, Color32::from_rgb(62, 69, 88)),
            (&mut widgets.hovered, Color32::from_rgb(80, 89, 112)),
            (&mut widgets.open, Color32::from_rgb(80, 89, 112)),
        ] {
            (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, TEXT);
        }
    });
    context
}

/// Left clear, on the painter's background. Filling the panels would take a software adapter as
/// long as drawing the world does.
pub fn panel_frame(margin: i8) -> Frame {
    Frame::new().inner_margin(margin)
}

/// For what floats over the world.
pub fn card_frame() -> Frame {
    panel_frame(10).fill(CARD).corner_radius(6).stroke((1.0, Color32::from_rgb(70, 78, 98)))
}

pub fn opaque([red, green, blue, _]: Colour) -> Color32 {
    let [red, green, blue] = [red, green, blue].map(|part| (255.0 * part).round() as u8);
    Color32::from_rgb(red, green, blue)
}

pub fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).color(FAINT)
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(5.0);
    ui.label(faint(text.to_uppercase()).size(10.5).extra_letter_spacing(1.0));
}

/// Lays buttons out in rows of `columns`, and returns the place of the one that was clicked.
pub fn button_grid<'a>(
    ui: &mut Ui,
    columns: usize,
    buttons: impl IntoIterator<Item = (egui::Button<'a>, String)>,
) -> Option<usize> {
    let gap = ui.spacing().item_spacing.x;
    let size = [((ui.available_width() + gap) / columns as f32 - gap).floor(), 22.0];
    let (mut buttons, mut clicked) = (buttons.into_iter().enumerate().peekable(), None);
    while buttons.peek().is_some() {
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 1.0;
            for (place, (button, hint)) in buttons.by_ref().take(columns) {
                if ui.add_sized(size, button.truncate()).on_hover_text(hint).clicked() {
                    clicked = Some(place);
                }
            }
        });
    }
    clicked
}

/// A slider that leaves a value alone until it is dragged, even one beyond its range.
pub fn slider<'a>(value: &'a mut f32, least: f32, most: f32, text: &str) -> egui::Slider<'a> {
    egui::Slider::new(value, least..=most).text(text).clamping(egui::SliderClamping::Never)
}

/// Three significant digits, in few characters.
pub fn brief(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        f64::INFINITY => "max".to_owned(),
        size @ 1e-3..1e5 => format!("{number:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{number:.1e}"),
    }
}
