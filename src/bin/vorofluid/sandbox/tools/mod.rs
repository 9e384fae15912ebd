//! Changing the world with the pointer.

mod erase;
mod hand;
mod kinds;
mod place;
mod pour;
mod stroke;
mod wall;

pub use kinds::Tool;

use hand::Grip;
use pour::Mould;
use std::ops::RangeInclusive;
use stroke::Stroke;
use vorofluid::{Error, MaterialId, MaterialKind, Shape, Vec2, World};
use wall::Wall;

/// The brush's radius on the screen, in points.
pub const BRUSH_SIZES: RangeInclusive<f32> = 4.0..=120.0;

pub struct Tools {
    pub tool: Tool,
    /// By name, so that the choice carries over to another scene.
    pub material: String,
    pub brush: f32,
    /// Of new boxes and balls, in kg/m³.
    pub density: f32,
    /// Whether new boxes and balls are obstacles.
    pub is_pinned: bool,
    gesture: Option<(Stroke, Work)>,
}

/// What a stroke is doing.
enum Work {
    Pour,
    Mould(Mould),
    Erase,
    Wall(Wall),
    Place(Tool),
    Grab(Grip),
    /// Holds where the brush was at the last step.
    Push(Vec2),
}

/// What to draw of a stroke that has not yet changed the world, in metres.
pub enum Preview {
    Outline(Shape),
    Arrow(Vec2, Vec2),
    Dabs(Vec<Vec2>, f32),
}

impl Tools {
    pub fn new() -> Self {
        Self {
            tool: Tool::Pour,
            material: "water".to_owned(),
            brush: 24.0,
            density: 500.0,
            is_pinned: false,
            gesture: None,
        }
    }

    pub fn material_in(&self, world: &World) -> MaterialId {
        world.find_material(&self.material).unwrap_or(MaterialId::WATER)
    }

    pub fn scale_brush(&mut self, factor: f32) {
        self.brush = (self.brush * factor).clamp(*BRUSH_SIZES.start(), *BRUSH_SIZES.end());
    }

    /// The brush's radius in metres: large enough to hold a particle, and never thousands wide.
    pub fn radius(&self, world: &World, points_per_metre: f32) -> f32 {
        (self.brush / points_per_metre).clamp(0.8 * world.spacing(), 50.0 * world.spacing())
    }

    pub fn is_in_use(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn press(
        &mut self,
        world: &World,
        tool: Tool,
        point: Vec2,
        radius: f32,
        has_shift: bool,
    ) -> Result<(), Error> {
        let is_solid = world.material(self.material_in(world))?.kind == MaterialKind::Solid;
        let work = match tool {
            Tool::Pour if is_solid => Work::Mould(Mould::default()),
            Tool::Pour => Work::Pour,
            Tool::Erase => Work::Erase,
            Tool::Wall => Work::Wall(Wall::new(point, has_shift)),
            Tool::Box | Tool::Ball | Tool::Emitter | Tool::Drain => Work::Place(tool),
            Tool::Grab => Work::Grab(Grip::take(world, point, radius)?),
            Tool::Push => Work::Push(point),
            Tool::Goal => return Ok(()),
        };
        self.gesture = Some((Stroke::new(point, radius), work));
        Ok(())
    }

    pub fn drag(&mut self, point: Vec2) {
        if let Some((stroke, _)) = &mut self.gesture {
            stroke.extend(point);
        }
    }

    /// Catches up with the pointer, once a frame. An error ends the stroke.
    pub fn apply(&mut self, world: &mut World) -> Result<(), Error> {
        let material = self.material_in(world);
        let outcome = match &mut self.gesture {
            Some((stroke, Work::Pour)) => pour::pour(world, stroke, material),
            Some((stroke, Work::Mould(mould))) => {
                mould.extend(stroke);
                Ok(())
            }
            Some((stroke, Work::Erase)) => erase::erase(world, stroke),
            Some((stroke, Work::Wall(wall))) => wall.extend(world, stroke),
            _ => Ok(()),
        };
        outcome.inspect_err(|_| self.cancel())
    }

    /// Pulls or pushes for the next step, of `dt` seconds.
    pub fn hold(&mut self, world: &mut World, dt: f32) -> Result<(), Error> {
        let outcome = match &mut self.gesture {
            Some((stroke, Work::Grab(grip))) => grip.pull(world, stroke.end, dt),
            Some((stroke, Work::Push(last))) => hand::push(world, stroke, last, dt),
            _ => Ok(()),
        };
        outcome.inspect_err(|_| self.cancel())
    }

    pub fn release(&mut self, world: &mut World) -> Result<(), Error> {
        self.apply(world)?;
        match self.gesture.take() {
            Some((stroke, Work::Mould(mould))) => {
                mould.cast(world, stroke.radius, self.material_in(world))
            }
            Some((stroke, Work::Place(tool))) => place::place(world, tool, &stroke, self),
            _ => Ok(()),
        }
    }

    /// Ends the stroke, keeping what it has done so far.
    pub fn cancel(&mut self) {
        self.gesture = None;
    }

    pub fn preview(&self, world: &World) -> Option<Preview> {
        let (stroke, work) = self.gesture.as_ref()?;
        match work {
            Work::Mould(mould) => Some(Preview::Dabs(mould.dabs().to_vec(), stroke.radius)),
            Work::Place(Tool::Emitter) => Some(Preview::Arrow(stroke.start, stroke.end)),
            Work::Place(tool) => Some(Preview::Outline(place::shape(world, *tool, stroke))),
            Work::Grab(grip) => Some(Preview::Arrow(grip.handle(world)?, stroke.end)),
            Work::Pour | Work::Erase | Work::Wall(_) | Work::Push(_) => None,
        }
    }
}
