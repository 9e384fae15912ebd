//! What is drawn over the world: the brush, a stroke's preview, legends and the walker.

use super::input::is_on_world;
use super::theme::{ALARM, TEXT, WELL, brief, opaque};
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::Preview;
use crate::sandbox::walker::Walker;
use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Stroke, pos2, vec2};
use vorofluid::render::{Camera, View};
use vorofluid::{Vec2, World};

const ROUTE: Color32 = Color32::from_rgb(255, 214, 64);

/// Draws in metres.
struct Sheet<'a> {
    painter: &'a Painter,
    camera: &'a Camera,
}

impl Sheet<'_> {
    fn at(&self, point: Vec2) -> Pos2 {
        (self.camera.to_pixels(point) / self.painter.pixels_per_point()).to_array().into()
    }

    fn points_per_metre(&self) -> f32 {
        self.camera.scale() / self.painter.pixels_per_point()
    }

    fn line(&self, corners: impl IntoIterator<Item = Vec2>, stroke: impl Into<Stroke>) {
        let corners: Vec<Pos2> = corners.into_iter().map(|corner| self.at(corner)).collect();
        self.painter.line(corners, stroke.into());
    }

    /// Writes a line on a dark ground, and returns where that lies.
    fn caption(&self, place: Pos2, align: Align2, text: &str, colour: Color32) -> Rect {
        let text = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(13.0), colour);
        let area = align.anchor_size(place, text.size() + vec2(12.0, 6.0));
        self.painter.rect_filled(area, 4, WELL.gamma_multiply(0.85));
        self.painter.galley(area.min + vec2(6.0, 3.0), text, colour);
        area
    }

    /// Where legends start.
    fn corner(&self) -> Pos2 {
        self.painter.clip_rect().min + vec2(12.0, 12.0)
    }
}

pub fn show(painter: &Painter, sandbox: &Sandbox) {
    let sheet = Sheet { painter, camera: sandbox.viewport.camera() };
    match &sandbox.walker {
        Some(walker) => paths(&sheet, walker),
        None if sandbox.view == View::Graph => roles(&sheet),
        None => ramp(&sheet, &sandbox.document.world, sandbox.view),
    }
    tool(&sheet, sandbox);
    if let Some(recorder) = &sandbox.recorder {
        let place = painter.clip_rect().right_top() + vec2(-12.0, 12.0);
        let text = format!("Recording, {:.1} s. G stops.", recorder.length());
        sheet.caption(place, Align2::RIGHT_TOP, &text, ALARM);
    }
}

fn tool(sheet: &Sheet, sandbox: &Sandbox) {
    let (painter, tools, world) = (sheet.painter, &sandbox.tools, &sandbox.document.world);
    let (pen, scale) = (Stroke::new(1.2, TEXT.gamma_multiply(0.7)), sheet.points_per_metre());
    match tools.preview(world) {
        Some(Preview::Outline(shape)) => {
            let corners = shape.outline().into_iter().map(|corner| sheet.at(corner)).collect();
            painter.add(egui::Shape::convex_polygon(corners, TEXT.gamma_multiply(0.12), pen));
        }
        Some(Preview::Arrow(from, to)) => {
            painter.arrow(sheet.at(from), sheet.at(to) - sheet.at(from), pen);
        }
        Some(Preview::Dabs(dabs, radius)) => {
            let colour =
                world.material(tools.material_in(world)).map_or(TEXT, |it| opaque(it.colour));
            for dab in dabs {
                painter.circle_filled(sheet.at(dab), radius * scale, colour);
            }
        }
        None => {
            let is_free = |&point: &Pos2| is_on_world(painter.ctx(), painter.clip_rect(), point);
            let Some(pointer) = painter.ctx().pointer_hover_pos().filter(is_free) else { return };
            painter.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
            if tools.tool.has_brush() {
                painter.circle_stroke(pointer, tools.radius(world, scale) * scale, pen);
            }
        }
    }
}

fn paths(sheet: &Sheet, walker: &Walker) {
    // A neighbour runs along a shared side the other way, so one of the two is enough.
    for [a, b, c] in walker.level().free_triangles().map(|it| it.map(|corner| corner.as_vec2())) {
        for ends in [[a, b], [b, c], [c, a]] {
            if ends[0].to_array() < ends[1].to_array() {
                let pen = Stroke::new(1.0, Color32::from_white_alpha(30));
                sheet.painter.line_segment(ends.map(|end| sheet.at(end)), pen);
            }
        }
    }
    let (text, colour) = match walker.route() {
        Some(route) => {
            let length: f32 = route.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
            sheet.line(route, (2.5, ROUTE));
            (format!("{} m to go. Draw walls in its way.", brief(length.into())), ROUTE)
        }
        None => ("There is no way through.".to_owned(), ALARM),
    };
    let radius = walker.radius() * sheet.points_per_metre();
    sheet.painter.circle_stroke(sheet.at(walker.goal()), 0.7 * radius, (2.0, colour));
    sheet.painter.circle(sheet.at(walker.position()), radius, colour, (1.0, WELL));
    sheet.caption(sheet.corner(), Align2::LEFT_TOP, &text, colour);
}

fn roles(sheet: &Sheet) {
    let mut place = sheet.corner();
    for (name, colour) in [
        ("classified", Color32::from_rgb(255, 96, 88)),
        ("padded", Color32::from_rgb(77, 230, 77)),
        ("border", Color32::from_rgb(51, 217, 242)),
    ] {
        place.x = sheet.caption(place, Align2::LEFT_TOP, name, colour).right() + 4.0;
    }
}

fn ramp(sheet: &Sheet, world: &World, view: View) {
    let stops = view.legend(world);
    let Some(&(top, _)) = stops.last() else { return };
    let zero = sheet.caption(sheet.corner(), Align2::LEFT_TOP, "0", TEXT);
    let (mut strip, left, width) = (Mesh::default(), zero.right() + 4.0, 140.0);
    for (stop, &(value, colour)) in (0..).zip(&stops) {
        for y in [zero.top() + 5.0, zero.bottom() - 5.0] {
            strip.colored_vertex(pos2(left + width * value / top, y), opaque(colour));
        }
        if stop > 0 {
            strip.add_triangle(2 * stop - 2, 2 * stop - 1, 2 * stop);
            strip.add_triangle(2 * stop - 1, 2 * stop, 2 * stop + 1);
        }
    }
    sheet.painter.add(strip);
    let text = format!("{} {}", brief(top.into()), if view == View::Speed { "m/s" } else { "Pa" });
    sheet.caption(pos2(left + width + 4.0, zero.top()), Align2::LEFT_TOP, &text, TEXT);
}
