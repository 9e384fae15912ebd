//! The settings of `lib/types.ts`, and the library's own that they stand for. One that is left out
//! keeps the library's default.

use serde::Deserialize;
use vorofluid::{BodyDef, Colour, WorldDef};
use wasm_bindgen::JsError;

pub type Point = [f32; 2];

/// Calls each builder method whose setting of the same name is given.
macro_rules! build {
    ($start:expr, $from:ident: $($name:ident),*) => {{
        let mut built = $start;
        $(if let Some(value) = $from.$name {
            built = built.$name(value);
        })*
        built
    }};
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, expecting = "an object of settings")]
pub struct World {
    spacing: f32,
    walls: Option<[Point; 2]>,
    gravity: Option<Point>,
    slip: Option<bool>,
    compression: Option<f32>,
    max_particles: Option<usize>,
}

impl From<World> for WorldDef {
    fn from(it: World) -> Self {
        let def = build!(Self::new(it.spacing), it: gravity, slip, compression, max_particles);
        match it.walls {
            Some([corner, opposite]) => def.walls(corner, opposite),
            None => def,
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Shape {
    Box([Point; 2]),
    Circle {
        #[serde(alias = "center")]
        centre: Point,
        radius: f32,
    },
    Capsule {
        from: Point,
        to: Point,
        radius: f32,
    },
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
}

impl From<Shape> for vorofluid::Shape {
    fn from(shape: Shape) -> Self {
        match shape {
            Shape::Box([corner, opposite]) => Self::rect(corner, opposite),
            Shape::Circle { centre, radius } => Self::circle(centre, radius),
            Shape::Capsule { from, to, radius } => Self::capsule(from, to, radius),
            Shape::Polygon(corners) => Self::polygon(corners),
            Shape::Polyline(corners) => Self::polyline(corners),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
enum MaterialKind {
    #[default]
    Liquid,
    Solid,
    Granular,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, expecting = "an object of settings")]
pub struct Material {
    name: String,
    #[serde(default)]
    kind: MaterialKind,
    density: Option<f32>,
    #[serde(alias = "color")]
    colour: Option<Colour>,
    viscosity: Option<f32>,
    surface_tension: Option<f32>,
    mixing: Option<f32>,
    stiffness: Option<f32>,
    breaking_strain: Option<f32>,
    friction: Option<f32>,
}

impl From<Material> for vorofluid::Material {
    fn from(it: Material) -> Self {
        let mut made = match it.kind {
            MaterialKind::Liquid => Self::liquid(it.name),
            MaterialKind::Solid => Self::solid(it.name),
            MaterialKind::Granular => Self::granular(it.name),
        };
        made.density = it.density.unwrap_or(made.density);
        made.colour = it.colour.unwrap_or(made.colour);
        made.viscosity = it.viscosity.unwrap_or(made.viscosity);
        made.surface_tension = it.surface_tension.unwrap_or(made.surface_tension);
        made.mixing = it.mixing.unwrap_or(made.mixing);
        made.stiffness = it.stiffness.unwrap_or(made.stiffness);
        made.breaking_strain = it.breaking_strain.unwrap_or(made.breaking_strain);
        made.friction = it.friction.unwrap_or(made.friction);
        made
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object of settings")]
pub struct Matter {
    material: Option<String>,
    velocity: Option<Point>,
    #[serde(alias = "color")]
    colour: Option<Colour>,
    lifetime: Option<f32>,
}

impl Matter {
    pub fn in_world(self, world: &vorofluid::World) -> Result<vorofluid::Matter, JsError> {
        let name = self.material.as_deref().unwrap_or("water");
        let material = world.find_material(name).ok_or_else(|| {
            let known: Vec<_> = world.materials().map(|(_, it)| &it.name).collect();
            JsError::new(&format!("there is no material {name:?}, only {known:?}"))
        })?;
        Ok(build!(vorofluid::Matter::new(material), self: velocity, colour, lifetime))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object of settings")]
pub struct Emitter {
    position: Point,
    width: f32,
    velocity: Point,
    material: Option<String>,
    #[serde(alias = "color")]
    colour: Option<Colour>,
    lifetime: Option<f32>,
}

impl Emitter {
    pub fn in_world(self, world: &vorofluid::World) -> Result<vorofluid::Emitter, JsError> {
        let Self { position, width, velocity, material, colour, lifetime } = self;
        let matter = Matter { material, velocity: Some(velocity), colour, lifetime };
        Ok(vorofluid::Emitter::new(position, width, matter.in_world(world)?))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum BodyKind {
    Dynamic,
    Fixed,
    Kinematic,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, expecting = "an object of settings")]
pub struct Body {
    kind: BodyKind,
    shape: Shape,
    density: Option<f32>,
    name: Option<String>,
    angle: Option<f32>,
    velocity: Option<Point>,
    spin: Option<f32>,
    friction: Option<f32>,
    restitution: Option<f32>,
    slip: Option<bool>,
    lock_rotation: Option<bool>,
    carvable: Option<bool>,
}

impl Body {
    pub fn into_def(self) -> Result<BodyDef, JsError> {
        let shape = self.shape.into();
        let def = match (self.kind, self.density) {
            (BodyKind::Dynamic, Some(density)) => BodyDef::dynamic(shape, density),
            (BodyKind::Fixed, None) => BodyDef::fixed(shape),
            (BodyKind::Kinematic, None) => BodyDef::kinematic(shape),
            (_, Some(_)) => return Err(JsError::new("density is only for a dynamic body")),
            (_, None) => return Err(JsError::new("a dynamic body needs a density: 500 for wood")),
        };
        let def = build!(def, self: name, angle, velocity, spin);
        Ok(build!(def, self: friction, restitution, slip, lock_rotation, carvable))
    }
}
