//! One use of a tool, from the press of a button to its release.

use super::grab::Grab;
use super::pour::SolidDraft;
use super::push::Push;
use super::settings::ToolSettings;
use super::stroke::Stroke;
use super::tool::Tool;
use super::wall::Wall;
use super::{erase, place, pour};
use vorofluid::{Error, MaterialKind, Shape, Vec2, World};

pub struct Gesture {
    stroke: Stroke,
    operation: Operation,
}

/// What a gesture does, with the data that its tool keeps until the release.
enum Operation {
    Pour,
    DrawSolid(SolidDraft),
    Erase,
    Wall(Wall),
    Place(Tool),
    Grab(Grab),
    Push(Push),
}

/// What to draw for a gesture whose effect does not show in the world yet, in metres.
pub enum Preview {
    Outline(Shape),
    Arrow(Vec2, Vec2),
    /// Discs in the selected material's colour: their centres and their radius.
    Discs(Vec<Vec2>, f32),
}

impl Gesture {
    /// Starts to use `tool` at `point`, with a brush of `radius` metres. Returns `None` for a tool
    /// that does not change the world.
    pub fn begin(
        world: &World,
        settings: &ToolSettings,
        tool: Tool,
        point: Vec2,
        radius: f32,
        has_shift: bool,
    ) -> Result<Option<Self>, Error> {
        let is_solid = world.material(settings.material_in(world))?.kind == MaterialKind::Solid;
        let operation = match tool {
            Tool::Pour if is_solid => Operation::DrawSolid(SolidDraft::default()),
            Tool::Pour => Operation::Pour,
            Tool::Erase => Operation::Erase,
            Tool::Wall => Operation::Wall(Wall::new(point, has_shift)),
            Tool::Box | Tool::Ball | Tool::Emitter | Tool::Drain => Operation::Place(tool),
            Tool::Grab => Operation::Grab(Grab::at(world, point, radius)?),
            Tool::Push => Operation::Push(Push::new(point)),
            Tool::Goal => return Ok(None),
        };
        Ok(Some(Self { stroke: Stroke::new(point, radius), operation }))
    }

    pub fn move_to(&mut self, point: Vec2) {
        self.stroke.extend(point);
    }

    /// Applies the tool along the pointer's path since the last call. Called once a frame, even
    /// while the simulation is paused.
    pub fn update(&mut self, world: &mut World, settings: &ToolSettings) -> Result<(), Error> {
        let stroke = &mut self.stroke;
        match &mut self.operation {
            Operation::Pour => pour::pour(world, stroke, settings.material_in(world)),
            Operation::DrawSolid(draft) => {
                draft.extend(stroke);
                Ok(())
            }
            Operation::Erase => erase::erase(world, stroke),
            Operation::Wall(wall) => wall.extend(world, stroke),
            _ => Ok(()),
        }
    }

    /// Applies the tools that set velocities, for a step of `dt` seconds.
    pub fn before_step(&mut self, world: &mut World, dt: f32) -> Result<(), Error> {
        match &mut self.operation {
            Operation::Grab(grab) => grab.pull(world, self.stroke.end, dt),
            Operation::Push(push) => push.apply(world, &self.stroke, dt),
            _ => Ok(()),
        }
    }

    /// Completes the gesture at the button's release. Dropping a gesture instead cancels it, and
    /// keeps the changes that it has made so far.
    pub fn finish(mut self, world: &mut World, settings: &ToolSettings) -> Result<(), Error> {
        self.update(world, settings)?;
        match self.operation {
            Operation::DrawSolid(draft) => {
                draft.spawn(world, self.stroke.radius, settings.material_in(world))
            }
            Operation::Place(tool) => place::place(world, tool, &self.stroke, settings),
            _ => Ok(()),
        }
    }

    pub fn preview(&self, world: &World) -> Option<Preview> {
        let stroke = &self.stroke;
        Some(match &self.operation {
            Operation::DrawSolid(draft) => Preview::Discs(draft.dabs().to_vec(), stroke.radius),
            Operation::Place(Tool::Emitter) => Preview::Arrow(stroke.start, stroke.end),
            Operation::Place(tool) => Preview::Outline(place::shape(world, *tool, stroke)),
            Operation::Grab(grab) => Preview::Arrow(grab.anchor(world)?, stroke.end),
            Operation::Pour | Operation::Erase | Operation::Wall(_) | Operation::Push(_) => {
                return None;
            }
        })
    }
}
