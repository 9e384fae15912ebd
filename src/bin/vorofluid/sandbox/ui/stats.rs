//! Live statistics, and the plot of where each frame's time goes.

use super::theme::{FAINT, INSET, faint};
use crate::sandbox::state::{FRAMES_KEPT, FrameTiming, Sandbox};
use egui::{Color32, FontId, Mesh, Rect, RichText, Sense, Ui, vec2};
use std::collections::VecDeque;

const PARTS: [(&str, Color32); 3] = [
    ("solver", Color32::from_rgb(84, 164, 240)),
    ("graph", Color32::from_rgb(110, 206, 130)),
    ("drawing", Color32::from_rgb(226, 170, 92)),
];

fn milliseconds(timing: &FrameTiming) -> [f32; 3] {
    [timing.solver, timing.graph, timing.drawing].map(|seconds| 1e3 * seconds as f32)
}

pub fn show(ui: &mut Ui, sandbox: &Sandbox) {
    let (world, timings) = (&sandbox.document.world, sandbox.timings.frames());
    let (updates, rebuilds) = (world.stats().graph_updates, world.stats().graph_rebuilds);
    let islands = world.islands();
    let awake = islands.iter().filter(|island| !island.is_asleep).count();
    ui.label(format!("{} particles at {:.2} s", world.len(), world.time())).on_hover_text(format!(
        "{} islands, {awake} of them awake\n{updates} graph updates, {rebuilds} of them rebuilds",
        islands.len()
    ));
    ui.label(match sandbox.timings.rates().filter(|_| sandbox.is_simulating()) {
        Some((speed, frames)) => format!("{speed:.2} × real time, {frames:.0} frames a second"),
        None => "paused".to_owned(),
    });
    plot(ui, timings);
    ui.horizontal(|ui| {
        let recent = timings.iter().rev().take(30).map(milliseconds);
        for (part, (name, colour)) in PARTS.into_iter().enumerate() {
            let mean = recent.clone().map(|it| it[part]).sum::<f32>() / recent.len().max(1) as f32;
            ui.label(RichText::new(format!("{name} {mean:.1}")).color(colour).size(12.0));
        }
        ui.label(faint("ms").size(12.0));
    });
}

fn plot(ui: &mut Ui, timings: &VecDeque<FrameTiming>) {
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), 56.0), Sense::hover());
    // Scaled to the mean, so that one stall does not flatten the rest.
    let total: f32 = timings.iter().flat_map(milliseconds).sum();
    let top = (1.5 * total / timings.len().max(1) as f32).max(2.0).log2().ceil().exp2();
    let (mut bars, width) = (Mesh::default(), area.width() / FRAMES_KEPT as f32);
    for (age, timing) in timings.iter().rev().enumerate() {
        let mut foot = area.right_bottom() - vec2(age as f32 * width, 0.0);
        for (time, (_, colour)) in milliseconds(timing).into_iter().zip(PARTS) {
            let head = foot - vec2(width, time / top * area.height());
            bars.add_colored_rect(Rect::from_min_max(head, foot), colour);
            foot.y = head.y;
        }
    }
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 0, INSET);
    painter.add(bars);
    let (corner, scale) = (area.min + vec2(3.0, 2.0), format!("{top} ms"));
    let scale = painter.layout_no_wrap(scale, FontId::proportional(10.5), FAINT);
    painter.rect_filled(Rect::from_min_size(corner, scale.size()).expand(3.0), 0, INSET);
    painter.galley(corner, scale, FAINT);
}
