//! Smooth curves through beads, each of which may only slide along its own ray. The rays do not
//! cross, so no smoothing can fold the triangles between them.

use glam::Vec2;

/// The most pieces that one side is cut into.
const MOST_PIECES: f32 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Bead {
    pub origin: Vec2,
    /// Of length 1, and to the right of the curve.
    pub direction: Vec2,
    pub reach: f32,
    pub least: f32,
    pub most: f32,
    /// The curve may have a corner at a bead that is pinned.
    pub is_pinned: bool,
    /// Smoothing moves neither these nor those that are pinned.
    pub is_held: bool,
}

impl Bead {
    pub fn position(&self) -> Vec2 {
        self.origin + self.reach * self.direction
    }

    fn is_free(&self) -> bool {
        !(self.is_pinned || self.is_held)
    }

    fn slide(&mut self, by: f32) {
        self.reach = (self.reach + by).max(self.least).min(self.most);
    }
}

/// The items before and after `at`, round a loop.
pub(super) fn around<T>(items: &[T], at: usize) -> [&T; 2] {
    let last = items.len() - 1;
    [&items[if at == 0 { last } else { at - 1 }], &items[if at == last { 0 } else { at + 1 }]]
}

/// Scratch space.
#[derive(Debug, Default)]
pub(super) struct Smoother {
    once: Vec<Vec2>,
    twice: Vec<Vec2>,
}

impl Smoother {
    /// Smooths a loop, and keeps its area. An open curve is a loop whose ends are pinned.
    ///
    /// A blur G would shrink what is curved, so the target is 2G − G², which to second order does
    /// not. A second round eases the kinks at beads that reached the end of their rays.
    pub fn smooth(&mut self, beads: &mut [Bead], passes: usize) {
        // More would collapse a small loop.
        let passes = passes.min(beads.len().pow(2) / 48);
        for _ in 0..if passes > 0 { 2 } else { 0 } {
            let area = twice_area(beads);
            self.once.clear();
            self.once.extend(beads.iter().map(|bead| bead.position() - beads[0].origin));
            blur(&mut self.once, beads, passes);
            self.twice.clone_from(&self.once);
            blur(&mut self.twice, beads, passes);
            let targets = &mut self.twice;
            targets
                .iter_mut()
                .zip(&self.once)
                .for_each(|(twice, &once)| *twice = 2.0 * once - *twice);

            let (base, mut length) = (beads[0].origin, 0.0);
            for (at, bead) in beads.iter_mut().enumerate().filter(|(_, bead)| bead.is_free()) {
                let [before, after] = around(targets, at);
                let outward = (before - after).perp().normalize_or(bead.direction);
                let lack = (targets[at] - (bead.position() - base)).dot(outward);
                bead.slide(lack / bead.direction.dot(outward).max(0.5));
                length += before.distance(*after);
            }
            let lack = (area - twice_area(beads)) / length.max(1.0);
            beads.iter_mut().filter(|bead| bead.is_free()).for_each(|bead| bead.slide(lack));
        }
    }
}

fn blur(points: &mut [Vec2], beads: &[Bead], passes: usize) {
    for _ in 0..passes {
        let (first, mut before) = (points[0], points[points.len() - 1]);
        for (at, bead) in beads.iter().enumerate() {
            let (own, after) = (points[at], points.get(at + 1).copied().unwrap_or(first));
            if bead.is_free() {
                points[at] = 0.5 * own + 0.25 * (before + after);
            }
            before = own;
        }
    }
}

/// Negative for a loop that runs clockwise.
pub(super) fn twice_area(beads: &[Bead]) -> f32 {
    let point = |bead: &Bead| (bead.position() - beads[0].origin).as_dvec2();
    let turn = |at| point(&beads[at]).perp_dot(point(around(beads, at)[1]));
    (0..beads.len()).map(turn).sum::<f64>() as f32
}

/// Sets `points` to the curve from bead `at` to the next, within `tolerance`. It is a cubic that
/// leaves each bead along the circle through that bead and its neighbours.
pub(super) fn trace(beads: &[Bead], at: usize, tolerance: f32, points: &mut Vec<Vec2>) {
    let next = (at + 1) % beads.len();
    let (from, to) = (beads[at].position(), beads[next].position());
    let chord = to - from;
    // Twice the tangent of half the angle to the chord, which gives an arc its true height.
    let slope = |at: usize| {
        let ([before, after], own) = (around(beads, at), beads[at].position());
        let (behind, ahead) = (own - before.position(), after.position() - own);
        let tangent = behind * ahead.length_squared() + ahead * behind.length_squared();
        let level = tangent.length() * chord.length() + tangent.dot(chord);
        let slope = 2.0 * tangent.perp_dot(chord) / level;
        (!beads[at].is_pinned && slope.is_finite()).then(|| slope.clamp(-1.2, 1.2))
    };
    let (start, end) = (slope(at), slope(next).map(|slope| -slope));
    let (start, end) = (start.or(end).unwrap_or(0.0), end.or(start).unwrap_or(0.0));
    let height = 0.25 * chord.length() * start.abs().max(end.abs());
    let pieces = (height / tolerance).sqrt().ceil().min(MOST_PIECES);
    points.clear();
    points.push(from);
    points.extend((1..pieces as u32).map(|piece| {
        let share = piece as f32 / pieces;
        let bulge = share * (1.0 - share) * (start + share * (end - start));
        from + share * chord - bulge * chord.perp()
    }));
    points.push(to);
}
