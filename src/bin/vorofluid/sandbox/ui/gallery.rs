//! The dialog that shows the built-in scenes as pictures.

use super::theme::{ACCENT, ERROR, FAINT, INSET, TEXT, faint};
use super::widgets::keep_focus;
use crate::sandbox::actions::Action;
use crate::sandbox::state::{Card, PICTURE_SIZE, Sandbox};
use egui::{
    Align, Align2, Color32, ColorImage, Context, FontId, Id, Key, Layout, Rect, ScrollArea, Sense,
    StrokeKind, TextEdit, TextureHandle, TextureId, Ui, pos2, vec2,
};
use vorofluid::render::Picture;

/// In points.
const LEAST_CARD_WIDTH: f32 = 150.0;
const MAX_COLUMNS: f32 = 5.0;
const MAX_WIDTH: f32 = 1000.0;
const NAME_HEIGHT: f32 = 22.0;
const GAP: f32 = 10.0;

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let (window, listed) = (ui.ctx().content_rect().size(), sandbox.gallery.listed());
    ui.set_width((window.x - 60.0).clamp(LEAST_CARD_WIDTH, MAX_WIDTH));
    header(ui, &sandbox.gallery.search, actions);

    ui.add_space(4.0);
    let mut described = None;
    let height = (window.y - 116.0).clamp(40.0, 760.0);
    let scroll = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
    scroll.auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, 0.4 * GAP);
        let columns = ((ui.available_width() + GAP) / (LEAST_CARD_WIDTH + GAP))
            .floor()
            .clamp(1.0, MAX_COLUMNS);
        let width = ((ui.available_width() + GAP) / columns - GAP).floor();
        for row in listed.chunks(columns as usize) {
            ui.horizontal(|ui| {
                for &card in row {
                    let response = tile(ui, card, width, card.name == sandbox.document.name());
                    described = response.hovered().then_some(card).or(described);
                    if response.clicked() {
                        actions.push(Action::OpenBuiltin(card.name));
                    }
                }
            });
        }
    });
    let line = match described {
        Some(card) => &card.description,
        None if listed.is_empty() => "No scene has that in its name or its description.",
        None => "Click a scene to open it. Undo brings this world back.",
    };
    ui.add(egui::Label::new(faint(line)).truncate());
}

fn header(ui: &mut Ui, search: &str, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| {
        ui.heading("Scenes");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Close").on_hover_text("Esc").clicked() {
                actions.push(Action::CloseDialog);
            }
            let (id, mut search) = (Id::unique("search"), search.to_owned());
            keep_focus(ui, id);
            let field = TextEdit::singleline(&mut search).id(id).return_key(None);
            let field = ui.add(field.hint_text("search").desired_width(180.0));
            if field.changed() {
                actions.push(Action::SearchGallery(search));
            }
            if field.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                actions.push(Action::OpenFirstListed);
            }
        });
    });
}

fn tile(ui: &mut Ui, card: &Card, width: f32, is_open: bool) -> egui::Response {
    let size = vec2(width, (width * PICTURE_SIZE[1] as f32 / PICTURE_SIZE[0] as f32).round());
    let (area, response) = ui.allocate_exact_size(size + vec2(0.0, NAME_HEIGHT), Sense::click());
    let (frame, painter) = (Rect::from_min_size(area.min, size), ui.painter());
    match &card.picture {
        Some(Ok(picture)) => {
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            painter.image(texture(ui.ctx(), card, picture), frame, whole, Color32::WHITE);
        }
        Some(Err(cause)) => {
            let text = painter.layout(cause.clone(), FontId::proportional(11.0), ERROR, width);
            painter.with_clip_rect(frame).galley(frame.min, text, ERROR);
        }
        None => _ = painter.rect_filled(frame, 0, INSET),
    }
    let is_lit = is_open || response.hovered();
    if is_lit {
        let colour = if response.hovered() { TEXT } else { ACCENT };
        painter.rect_stroke(frame, 0, (2.0, colour), StrokeKind::Inside);
    }
    let (place, font) = (frame.left_bottom() + vec2(1.0, 3.0), FontId::proportional(13.0));
    painter.text(place, Align2::LEFT_TOP, card.name, font, if is_lit { TEXT } else { FAINT });
    response
}

/// The texture is kept in egui's memory, so that it is made again after a lost device.
fn texture(context: &Context, card: &Card, picture: &Picture) -> TextureId {
    let id = Id::unique(("picture", card.name));
    let kept = context.data(|data| data.get_temp::<(u32, TextureHandle)>(id));
    if let Some((_, texture)) = kept.filter(|&(version, _)| version == card.version) {
        return texture.id();
    }
    let size = picture.size().map(|side| side as usize);
    let image = ColorImage::from_rgb(size, picture.pixels().as_flattened());
    let texture = context.load_texture(card.name, image, Default::default());
    context.data_mut(|data| data.insert_temp(id, (card.version, texture.clone())));
    texture.id()
}
