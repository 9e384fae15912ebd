//! Colour spreading between liquid particles that touch.

use super::World;
use super::material::{Material, MaterialKind};
use glam::Vec4;

impl World {
    pub(super) fn mix_colours(&mut self, span: f32) {
        let rate = |material: &Material| {
            if material.kind == MaterialKind::Liquid { material.mixing } else { 0.0 }
        };
        if !self
            .state
            .materials
            .iter()
            .zip(&self.population)
            .any(|(material, &count)| count > 0 && rate(material) > 0.0)
        {
            return;
        }
        // Each pair relaxes exactly towards its mean, so any rate is stable and no dye is lost.
        let shares: Vec<f32> = self
            .state
            .materials
            .iter()
            .map(|material| 0.5 - 0.5 * (-2.0 * rate(material) * span).exp())
            .collect();
        let mut colours = std::mem::take(&mut self.state.roster.colours);
        let share_of =
            |slot: u32| shares[self.engine.core.particles.materials[slot as usize] as usize];
        for [a, b] in self.engine.mesh.edges().filter(|&[a, b]| self.are_touching(a, b)) {
            let share = share_of(a).min(share_of(b));
            let [a, b] = [a, b].map(|slot| self.state.roster.index_of_slot(slot));
            let (first, second) = (Vec4::from(colours[a]), Vec4::from(colours[b]));
            let traded = (second - first) * share;
            (colours[a], colours[b]) = ((first + traded).into(), (second - traded).into());
        }
        self.state.roster.colours = colours;
    }
}
