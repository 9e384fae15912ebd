//! The interface's fonts, colours and frames.

use egui::{Color32, FontData, FontDefinitions, FontFamily, Frame, RichText};
use vorofluid::Colour;

pub const TEXT: Color32 = Color32::from_rgb(222, 227, 236);
pub const FAINT: Color32 = Color32::from_rgb(165, 173, 189);
pub const ERROR: Color32 = Color32::from_rgb(255, 128, 116);
pub const WARNING: Color32 = Color32::from_rgb(255, 214, 64);
pub const ACCENT: Color32 = Color32::from_rgb(84, 164, 240);
/// The background of text fields, plots and captions.
pub const INSET: Color32 = Color32::from_rgb(16, 19, 26);
/// The background of dialogs, menus and messages.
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
    // The input queue puts a press and its release in separate frames, which may be slow.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    context.set_theme(egui::Theme::Dark);
    context.global_style_mut(|style| {
        style.spacing.item_spacing = egui::vec2(5.0, 4.0);
        style.spacing.button_padding = egui::vec2(7.0, 2.0);
        style.spacing.interact_size.x = 48.0;
        style.spacing.slider_width = 100.0;
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (CARD, CARD, INSET);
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

/// Panels are transparent, and show the background that the world's painter clears to. Filling them
/// would take a software adapter as long as drawing the world does.
pub fn panel_frame(margin: i8) -> Frame {
    Frame::new().inner_margin(margin)
}

/// The frame of a dialog or a message that floats over the world.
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
