//! Colour spreading between liquid particles that touch.

use super::editor::Editor;
use super::material::{Material, MaterialKind};
use glam::Vec4;

impl Editor<'_> {
    pub fn mix_colours(&mut self, span: f32) {
        let rate = |material: &Material| {
            if material.kind == MaterialKind::Liquid { material.mixing } else { 0.0 }
        };
        if !self.particles.materials.present().any(|material| rate(material) > 0.0) {
            return;
        }
        // Each pair relaxes exactly towards its mean, so any rate is stable and no dye is lost.
        let shares: Vec<f32> = self
            .particles
            .materials
            .list()
            .iter()
            .map(|material| 0.5 - 0.5 * libm::expf(-2.0 * rate(material) * span))
            .collect();
        let (table, engine) = (&mut self.particles.table, &*self.engine);
        let share_of = |slot: u32| shares[engine.particles().materials[slot as usize] as usize];
        for [a, b] in engine.mesh().edges().filter(|&[a, b]| engine.are_touching(a, b, self.bodies))
        {
            let share = share_of(a).min(share_of(b));
            let [a, b] = [a, b].map(|slot| table.index_of_slot(slot));
            let colours = &mut table.colours;
            let (first, second) = (Vec4::from(colours[a]), Vec4::from(colours[b]));
            let traded = (second - first) * share;
            (colours[a], colours[b]) = ((first + traded).into(), (second - traded).into());
        }
    }
}
