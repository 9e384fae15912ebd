//! One of our scenes, in terms that any engine can take.

use super::Fallible;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use vorofluid::{Backend, BodyKind, MaterialKind, Scene, Shape, Vec2, World};

/// The farthest that any point of our lattice is from a particle, in spacings.
const COVERED: f32 = 0.63;
const WALL_THICKNESS: f32 = 1.0;

pub struct Level {
    pub path: PathBuf,
    pub seconds: f32,
    pub spacing: f32,
    pub gravity: Vec2,
    pub walls: Option<(Vec2, Vec2)>,
    pub obstacles: Vec<Shape>,
    /// Each with its density.
    pub bodies: Vec<(Shape, f32)>,
    /// On a square lattice, where both peers are at rest.
    pub water: Vec<Vec2>,
    pub sand: Vec<Vec2>,
    /// The corners of each block of jelly.
    pub jellies: Vec<(Vec2, Vec2)>,
    pub jets: Vec<Jet>,
    pub drains: Vec<Shape>,
}

#[derive(Clone)]
pub struct Jet {
    position: Vec2,
    width: f32,
    pub velocity: Vec2,
    spacing: f32,
    /// How far it has gone since its last row.
    lead: f32,
}

impl Jet {
    /// The particles that it gives in `dt` seconds.
    pub fn pour(&mut self, dt: f32) -> Vec<Vec2> {
        let (way, count) = (self.velocity.normalize(), (self.width / self.spacing).round());
        let mut points = Vec::new();
        self.lead += self.velocity.length() * dt;
        while self.lead >= self.spacing {
            self.lead -= self.spacing;
            let across = (0..count as u32).map(|at| (at as f32 + 0.5 - 0.5 * count) * self.spacing);
            points.extend(across.map(|side| self.position + way * self.lead + way.perp() * side));
        }
        points
    }
}

fn bounds(points: impl Iterator<Item = Vec2>) -> (Vec2, Vec2) {
    points.fold((Vec2::MAX, Vec2::MIN), |(low, high), point| (low.min(point), high.max(point)))
}

/// The centres of the square cells, one `spacing` wide, between two corners.
pub fn lattice(low: Vec2, high: Vec2, spacing: f32) -> impl Iterator<Item = Vec2> {
    let size = ((high - low) / spacing).round().as_uvec2();
    (0..size.x * size.y).map(move |cell| {
        low + spacing * (Vec2::new((cell % size.x) as f32, (cell / size.x) as f32) + 0.5)
    })
}

impl Level {
    pub fn load(path: &Path) -> Fallible<Self> {
        let scene = Scene::load(path)?;
        let world = scene.build(Backend::cpu().threads(1))?;
        let spacing = world.spacing();
        let of_kind = |kind| world.bodies().map(|(_, it)| it).filter(move |it| it.kind() == kind);
        let jets = world.emitters().map(|(_, emitter)| Jet {
            position: emitter.position,
            width: emitter.width,
            velocity: emitter.velocity(),
            spacing,
            lead: 0.0,
        });
        let mut level = Self {
            path: path.to_owned(),
            seconds: scene.seconds().ok_or("a benchmark's scene must give its seconds")?,
            spacing,
            gravity: world.gravity(),
            walls: world.walls(),
            obstacles: of_kind(BodyKind::Fixed).map(|body| body.shape()).collect(),
            bodies: of_kind(BodyKind::Dynamic).map(|body| (body.shape(), body.density())).collect(),
            water: Vec::new(),
            sand: Vec::new(),
            jellies: Vec::new(),
            jets: jets.collect(),
            drains: world.drains().map(|(_, shape)| shape.clone()).collect(),
        };
        level.take_matter(&world)?;
        Ok(level)
    }

    fn take_matter(&mut self, world: &World) -> Fallible<()> {
        let (spacing, (low, high)) = (self.spacing, bounds(world.positions().iter().copied()));
        for point in lattice((low / spacing).floor() * spacing, high + spacing, spacing) {
            let Some(id) = world.nearest(point)? else { continue };
            let nearest = world.particle(id)?;
            let is_inside = self.walls.is_none_or(|(low, high)| point.clamp(low, high) == point);
            if nearest.position.distance(point) < COVERED * spacing
                && is_inside
                && self.obstacles.iter().all(|shape| shape.distance(point) > 0.25 * spacing)
            {
                match world.material(nearest.material)?.kind {
                    MaterialKind::Liquid => self.water.push(point),
                    MaterialKind::Granular => self.sand.push(point),
                    _ => {}
                }
            }
        }
        let mut groups = BTreeMap::<_, Vec<Vec2>>::new();
        for &id in world.ids() {
            let particle = world.particle(id)?;
            if particle.bonds > 0 {
                groups.entry(particle.group).or_default().push(particle.position);
            }
        }
        let corners = groups.into_values().map(|points| bounds(points.into_iter()));
        self.jellies =
            corners.map(|(low, high)| (low - 0.4 * spacing, high + 0.4 * spacing)).collect();
        Ok(())
    }

    /// The depth of the deepest water at the start, in metres.
    pub fn depth(&self) -> f32 {
        let mut columns = BTreeMap::<i32, u32>::new();
        for point in &self.water {
            *columns.entry((point.x / self.spacing).floor() as i32).or_default() += 1;
        }
        columns.into_values().max().unwrap_or(0) as f32 * self.spacing
    }

    /// The speed of water that has fallen through that depth, or of a jet if that is faster.
    pub fn top_speed(&self) -> f32 {
        let fall = (2.0 * self.gravity.length() * self.depth()).sqrt();
        self.jets.iter().map(|jet| jet.velocity.length()).fold(fall, f32::max)
    }

    /// The middle and the half size of a box for each wall, `gap` outside it.
    pub fn wall_boxes(&self, gap: f32) -> impl Iterator<Item = (Vec2, Vec2)> {
        self.walls.into_iter().flat_map(move |(low, high)| {
            let reach = (high - low + WALL_THICKNESS) / 2.0 + gap;
            [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|side| {
                (
                    low.midpoint(high) + reach * side,
                    WALL_THICKNESS / 2.0 + reach * side.perp().abs(),
                )
            })
        })
    }
}
