//! What is drawn over the world: the selection, the brush, a gesture's preview, legends and the
//! path agent.

use super::input::is_on_world;
use super::numbers::format_number;
use super::theme::{ERROR, INSET, TEXT, WARNING, opaque};
use crate::sandbox::state::{PathAgent, Sandbox};
use crate::sandbox::tools::{Item, Pin, Preview, Tool, describe_layers};
use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Stroke, pos2, vec2};
use vorofluid::render::{Camera, View};
use vorofluid::{Shape, Vec2, World};

const ROUTE: Color32 = Color32::from_rgb(255, 214, 64);
/// The radius of the ring round a joint's end or a field's centre, in points.
const RING: f32 = 8.0;

/// An egui painter together with the camera, for drawing at positions in metres.
struct Overlay<'a> {
    painter: &'a Painter,
    camera: &'a Camera,
}

impl Overlay<'_> {
    fn to_screen(&self, point: Vec2) -> Pos2 {
        (self.camera.to_pixels(point) / self.painter.pixels_per_point()).to_array().into()
    }

    fn points_per_metre(&self) -> f32 {
        self.camera.scale() / self.painter.pixels_per_point()
    }

    fn line(&self, corners: impl IntoIterator<Item = Vec2>, stroke: impl Into<Stroke>) {
        let corners: Vec<Pos2> = corners.into_iter().map(|corner| self.to_screen(corner)).collect();
        self.painter.line(corners, stroke.into());
    }

    fn outline(&self, shape: &Shape, stroke: impl Into<Stroke>) {
        let corners = shape.outline().into_iter().map(|corner| self.to_screen(corner)).collect();
        self.painter.add(match shape.is_filled() {
            true => egui::Shape::closed_line(corners, stroke.into()),
            false => egui::Shape::line(corners, stroke.into()),
        });
    }

    fn mark(&self, world: &World, item: Item, stroke: (f32, Color32)) {
        for shape in item.outlines(world, RING / self.points_per_metre()) {
            self.outline(&shape, stroke);
        }
    }

    /// Writes a line of text on a dark box, and returns the box.
    fn caption(&self, place: Pos2, align: Align2, text: &str, colour: Color32) -> Rect {
        let text = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(13.0), colour);
        let area = align.anchor_size(place, text.size() + vec2(12.0, 6.0));
        self.painter.rect_filled(area, 4, INSET.gamma_multiply(0.85));
        self.painter.galley(area.min + vec2(6.0, 3.0), text, colour);
        area
    }

    /// Where legends start.
    fn corner(&self) -> Pos2 {
        self.painter.clip_rect().min + vec2(12.0, 12.0)
    }
}

pub fn show(painter: &Painter, sandbox: &Sandbox) {
    let overlay = Overlay { painter, camera: sandbox.viewport.camera() };
    match &sandbox.path_agent {
        Some(agent) => paths(&overlay, agent),
        None if sandbox.view == View::Graph => graph_legend(&overlay),
        None => colour_scale(&overlay, &sandbox.document.world, sandbox.view),
    }
    let (world, settings) = (&sandbox.document.world, &sandbox.tool_settings);
    if settings.tool == Tool::Layer {
        layers(&overlay, world);
    }
    if matches!(settings.tool, Tool::Select | Tool::Erase | Tool::Field | Tool::Wind) {
        // A field is picked and erased by its centre.
        for centre in world.fields().map(|(_, field)| overlay.to_screen(field.centre())) {
            painter.circle_stroke(centre, RING, (1.0, TEXT.gamma_multiply(0.6)));
        }
    }
    tool(&overlay, sandbox);
    settings.selection.into_iter().for_each(|item| overlay.mark(world, item, (2.0, WARNING)));
    if let Some(recorder) = &sandbox.recorder {
        let place = painter.clip_rect().right_top() + vec2(-12.0, 12.0);
        let text = format!("Recording, {:.1} s. G stops.", recorder.length());
        overlay.caption(place, Align2::RIGHT_TOP, &text, ERROR);
    }
}

fn tool(overlay: &Overlay, sandbox: &Sandbox) {
    let (painter, settings, world) =
        (overlay.painter, &sandbox.tool_settings, &sandbox.document.world);
    let (pen, scale) = (Stroke::new(1.2, TEXT.gamma_multiply(0.7)), overlay.points_per_metre());
    match sandbox.gesture.as_ref().and_then(|gesture| gesture.preview(world)) {
        Some(Preview::Outlines(shapes)) => shapes.iter().for_each(|it| overlay.outline(it, pen)),
        Some(Preview::Arrow(from, to)) => {
            painter.arrow(
                overlay.to_screen(from),
                overlay.to_screen(to) - overlay.to_screen(from),
                pen,
            );
        }
        Some(Preview::Discs(centres, radius)) => {
            let colour =
                world.material(settings.material_in(world)).map_or(TEXT, |it| opaque(it.colour));
            for centre in centres {
                painter.circle_filled(overlay.to_screen(centre), radius * scale, colour);
            }
        }
        None => {
            let is_free = |&point: &Pos2| is_on_world(painter.ctx(), painter.clip_rect(), point);
            let Some(pointer) = painter.ctx().pointer_hover_pos().filter(is_free) else { return };
            painter.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
            let pixel = painter.pixels_per_point() * Vec2::new(pointer.x, pointer.y);
            let stroke =
                settings.stroke(world, settings.tool, overlay.camera.to_metres(pixel), scale);
            if settings.tool.has_brush() {
                painter.circle_stroke(pointer, stroke.radius * scale, pen);
            } else if settings.tool.picks() {
                hover(overlay, world, settings.tool, stroke.start, stroke.reach());
            }
        }
    }
}

/// Shows what a press at `point` would pick.
fn hover(overlay: &Overlay, world: &World, tool: Tool, point: Vec2, reach: f32) {
    let mut under = Item::all_at(world, point, reach).into_iter();
    let item = match tool {
        Tool::Select => under.next(),
        Tool::Layer => under.find(|item| matches!(item, Item::Body(_))),
        _ => {
            let pin = Pin::at(world, point, reach);
            let place = overlay.to_screen(pin.point(world));
            pin.body
                .inspect(|_| _ = overlay.painter.circle_filled(place, 3.0, TEXT))
                .map(Item::Body)
        }
    };
    item.into_iter().for_each(|item| overlay.mark(world, item, (1.5, TEXT)));
}

/// Says what each body lets through.
fn layers(overlay: &Overlay, world: &World) {
    let passing = world.bodies().map(|(_, body)| (body.position(), body.settings().passes));
    let shown = passing.map(|(position, passes)| (overlay.to_screen(position), passes));
    let shown = shown.filter(|(place, passes)| {
        !passes.is_empty() && overlay.painter.clip_rect().contains(*place)
    });
    // More would only cover each other.
    for (place, passes) in shown.take(40) {
        let text = format!("passes {}", describe_layers(world, &passes));
        overlay.caption(place - vec2(0.0, 8.0), Align2::CENTER_BOTTOM, &text, TEXT);
    }
}

fn paths(overlay: &Overlay, agent: &PathAgent) {
    // Two triangles list their shared edge in opposite directions, so only one direction is drawn.
    for [a, b, c] in agent.level().free_triangles().map(|it| it.map(|corner| corner.as_vec2())) {
        for ends in [[a, b], [b, c], [c, a]] {
            if ends[0].to_array() < ends[1].to_array() {
                let pen = Stroke::new(1.0, Color32::from_white_alpha(30));
                overlay.painter.line_segment(ends.map(|end| overlay.to_screen(end)), pen);
            }
        }
    }
    let (text, colour) = match agent.route() {
        Some(route) => {
            let length: f32 = route.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
            overlay.line(route, (2.5, ROUTE));
            (format!("{} m to go. Draw walls in its way.", format_number(length.into())), ROUTE)
        }
        None => ("There is no way through.".to_owned(), ERROR),
    };
    let radius = agent.radius() * overlay.points_per_metre();
    overlay.painter.circle_stroke(overlay.to_screen(agent.goal()), 0.7 * radius, (2.0, colour));
    overlay.painter.circle(overlay.to_screen(agent.position()), radius, colour, (1.0, INSET));
    overlay.caption(overlay.corner(), Align2::LEFT_TOP, &text, colour);
}

/// The legend of the `graph` view: the parts that points played in the last repair.
fn graph_legend(overlay: &Overlay) {
    let mut place = overlay.corner();
    for (name, colour) in [
        ("classified", Color32::from_rgb(255, 96, 88)),
        ("padded", Color32::from_rgb(77, 230, 77)),
        ("border", Color32::from_rgb(51, 217, 242)),
    ] {
        place.x = overlay.caption(place, Align2::LEFT_TOP, name, colour).right() + 4.0;
    }
}

/// The legend of a view that colours particles by a quantity. Other views have none.
fn colour_scale(overlay: &Overlay, world: &World, view: View) {
    let stops = view.legend(world);
    let [(bottom, _), .., (top, _)] = stops[..] else { return };
    let label =
        overlay.caption(overlay.corner(), Align2::LEFT_TOP, &format_number(bottom.into()), TEXT);
    let (mut strip, left, width) = (Mesh::default(), label.right() + 4.0, 140.0);
    for (stop, &(value, colour)) in (0..).zip(&stops) {
        let x = left + width * (value - bottom) / (top - bottom);
        for y in [label.top() + 5.0, label.bottom() - 5.0] {
            strip.colored_vertex(pos2(x, y), opaque(colour));
        }
        if stop > 0 {
            strip.add_triangle(2 * stop - 2, 2 * stop - 1, 2 * stop);
            strip.add_triangle(2 * stop - 1, 2 * stop, 2 * stop + 1);
        }
    }
    overlay.painter.add(strip);
    let unit = match view {
        View::Speed => "m/s",
        View::Vorticity => "/s",
        _ => "Pa",
    };
    let text = format!("{} {unit}", format_number(top.into()));
    overlay.caption(pos2(left + width + 4.0, label.top()), Align2::LEFT_TOP, &text, TEXT);
}
