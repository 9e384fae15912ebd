//! One use of a tool, from the press of a button to its release.

use super::error::ToolError;
use super::field::{self, Force};
use super::grab::Grab;
use super::item::Item;
use super::joint::JointDraft;
use super::pin::bodies_at;
use super::pour::SolidDraft;
use super::push::Push;
use super::select::{self, Select};
use super::settings::ToolSettings;
use super::stroke::Stroke;
use super::tool::Tool;
use super::wall::Wall;
use super::{dig, erase, layer, motor, place, pour};
use vorofluid::{BodyId, Error, JointKind, MaterialKind, Shape, Vec2, World};

pub struct Gesture {
    stroke: Stroke,
    operation: Operation,
}

/// What a gesture does, with the data that its tool keeps until the release.
enum Operation {
    Select(Select),
    Pour,
    DrawSolid(SolidDraft),
    Erase,
    Wall(Wall),
    Place(Tool),
    Grab(Grab),
    Push(Push),
    Blast,
    /// Whether it has dug anything.
    Dig(bool),
    Field(Force),
    Joint(JointKind, JointDraft),
    Motor(JointDraft),
    /// The body that the press was on.
    Layer(Option<BodyId>),
}

/// What to draw for a gesture whose effect does not show in the world yet, in metres.
pub enum Preview {
    Outlines(Vec<Shape>),
    Arrow(Vec2, Vec2),
    /// Discs in the selected material's colour: their centres and their radius.
    Discs(Vec<Vec2>, f32),
}

impl Gesture {
    /// Starts to use `tool` on `stroke`. Returns `None` for a tool that has nothing to do with the
    /// world.
    pub fn begin(
        world: &World,
        settings: &ToolSettings,
        tool: Tool,
        stroke: Stroke,
        has_shift: bool,
    ) -> Result<Option<Self>, Error> {
        let is_solid = world.material(settings.material_in(world))?.kind == MaterialKind::Solid;
        let point = stroke.start;
        let operation = match tool {
            Tool::Select => Operation::Select(Select::at(world, &stroke, settings.selection)),
            Tool::Pour if is_solid => Operation::DrawSolid(SolidDraft::default()),
            Tool::Pour => Operation::Pour,
            Tool::Erase => Operation::Erase,
            Tool::Wall => Operation::Wall(Wall::new(point, has_shift)),
            Tool::Box | Tool::Ball | Tool::Emitter | Tool::Drain => Operation::Place(tool),
            Tool::Grab => Operation::Grab(Grab::at(world, point, stroke.radius)?),
            Tool::Push => Operation::Push(Push::new(point)),
            Tool::Joint => Operation::Joint(settings.joint, JointDraft::at(world, &stroke)),
            Tool::Motor => Operation::Motor(JointDraft::at(world, &stroke)),
            Tool::Layer => {
                Operation::Layer(bodies_at(world, point, stroke.reach()).first().copied())
            }
            Tool::Blast => Operation::Blast,
            Tool::Dig => Operation::Dig(false),
            Tool::Field => Operation::Field(settings.force),
            Tool::Wind => Operation::Field(Force::Wind),
            Tool::Goal => return Ok(None),
        };
        Ok(Some(Self { stroke, operation }))
    }

    /// Whether it changes the world from the press on.
    pub fn edits_while_held(&self) -> bool {
        use Operation::{Dig, Erase, Grab, Pour, Push, Wall};
        matches!(self.operation, Pour | Erase | Dig(_) | Wall(_) | Grab(_) | Push(_))
    }

    /// Whether it would leave the world alone until now, and change it at a release.
    pub fn edits_on_release(&self, world: &World) -> bool {
        match &self.operation {
            Operation::Select(select) => select.drag(world, &self.stroke).is_some(),
            _ => !self.edits_while_held(),
        }
    }

    /// Selects what the press was on, if it is the select tool's.
    pub fn select(&self, selection: &mut Option<Item>) {
        if let Operation::Select(select) = &self.operation {
            *selection = select.item();
        }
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
            Operation::Dig(has_dug) => dig::dig(world, stroke).map(|digs| *has_dug |= digs),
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

    /// Completes the gesture at the button's release, and returns what is selected after it.
    /// Dropping a gesture instead cancels it, and keeps the changes that it has made so far.
    pub fn finish(
        mut self,
        world: &mut World,
        settings: &ToolSettings,
    ) -> Result<Option<Item>, ToolError> {
        self.update(world, settings)?;
        let (stroke, material) = (&self.stroke, settings.material_in(world));
        Ok(match self.operation {
            Operation::Select(select) => match select.drag(world, stroke) {
                Some((item, offset)) => Some(select::carry(world, item, offset)?),
                None => select.after_click(),
            },
            Operation::Joint(kind, draft) => Some(Item::Joint(draft.add(world, kind, stroke)?)),
            Operation::Motor(draft) => Some(Item::Joint(motor::drive(world, &draft, stroke)?)),
            Operation::Layer(body) => {
                Some(Item::Body(layer::toggle(world, body, stroke, material)?))
            }
            Operation::DrawSolid(draft) => {
                draft.spawn(world, stroke.radius, material).map(|()| None)?
            }
            Operation::Place(tool) => place::place(world, tool, stroke, settings).map(|()| None)?,
            Operation::Field(force) => {
                Some(Item::Field(world.add_field(field::draft(world, force, stroke))?))
            }
            Operation::Blast => dig::blast(world, stroke).map(|()| None)?,
            Operation::Dig(false) => {
                return Err(ToolError::Misuse("Dig in a fixed box or ball that has no joints."));
            }
            _ => settings.selection,
        })
    }

    pub fn preview(&self, world: &World) -> Option<Preview> {
        let stroke = &self.stroke;
        Some(match &self.operation {
            Operation::Select(select) => {
                let (item, offset) = select.drag(world, stroke)?;
                Preview::Outlines(select::ghost(world, item, offset, stroke.reach()))
            }
            Operation::DrawSolid(draft) => Preview::Discs(draft.dabs().to_vec(), stroke.radius),
            Operation::Place(Tool::Emitter) | Operation::Layer(_) => {
                Preview::Arrow(stroke.start, stroke.end)
            }
            Operation::Place(tool) => Preview::Outlines(vec![place::shape(world, *tool, stroke)]),
            Operation::Field(force) => {
                Preview::Outlines(vec![field::draft(world, *force, stroke).area()?.clone()])
            }
            Operation::Grab(grab) => Preview::Arrow(grab.anchor(world)?, stroke.end),
            Operation::Joint(JointKind::Hinge | JointKind::Weld, _) => return None,
            Operation::Joint(_, draft) => Preview::Arrow(draft.pin.point(world), stroke.end),
            _ => return None,
        })
    }
}
