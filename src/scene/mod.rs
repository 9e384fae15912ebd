//! Worlds described in TOML. The format is in `docs/scenes.md`.

mod bodies;
mod builtin;
mod capture;
mod colour;
mod fields;
mod format;
mod graph;
mod joints;
mod matter;
mod particles;
mod reader;
mod shapes;
mod writer;

use crate::error::{nearest, quote};
use crate::{Backend, Error, World, WorldDef, files};
use format::VERSION;
use glam::Vec2;
use reader::{Document, Table};
use std::path::Path;

const MAX_BYTES: u64 = 64 << 20;
const SECTIONS: &[&str] = &[
    "version",
    "description",
    "seconds",
    "view",
    "world",
    "graph",
    "material",
    "obstacle",
    "body",
    "joint",
    "fill",
    "emitter",
    "drain",
    "field",
    "explosion",
];

/// A description of a world, from a TOML file or built in.
///
/// ```
/// use vorofluid::{Backend, Scene};
///
/// let mut world = Scene::builtin("dam-break")?.build(Backend::cpu())?;
/// world.step(1.0 / 60.0)?;
/// # Ok::<(), vorofluid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    text: String,
    description: String,
    seconds: Option<f32>,
    view: Option<(Vec2, Vec2)>,
}

impl Scene {
    /// Reads a scene's text. This checks the syntax and the top-level keys;
    /// [`build`](Self::build) checks the rest.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let document = Document::parse(text)?;
        let top = top_table(&document)?;
        let seconds = top.get("seconds").map(|field| field.positive()).transpose()?;
        let view = top.get("view").map(|field| field.corners()).transpose()?;
        let description = top.get("description").map(|field| field.text()).transpose()?;
        let description = description.unwrap_or_default().to_owned();
        Ok(Self { text: text.to_owned(), description, seconds, view })
    }

    /// Reads a scene file of up to 64 MiB, in any encoding that [`files::read_text`] knows.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let text = files::Text::read(path.as_ref(), MAX_BYTES)?;
        // A garbled comment does no harm, but a garbled name would reach the output.
        let mut code = text.content.lines().filter_map(|line| line.split('#').next());
        match code.position(|code| text.is_garbled(code)) {
            Some(above) => Err(Error::Scene {
                line: above + 1,
                problem: "this is in an unknown encoding; save the file as UTF-8".to_owned(),
            }),
            None => Self::parse(&text.content),
        }
    }

    /// Describes `world` as it is now: its settings, materials, bodies, joints, fields, emitters, drains and
    /// every particle. Building that gives the same picture and the same motion.
    ///
    /// Ids, groups, regions, the clock and pressures are not kept, nor what has flown out of the
    /// coordinate range. To go on exactly where a world left off, use [`World::snapshot`].
    pub fn capture(world: &World) -> Self {
        Self { text: capture::write(world), description: String::new(), seconds: None, view: None }
    }

    /// Writes the scene to a file, which is either whole or as it was. One too large for
    /// [`load`](Self::load), at about a million particles, is refused.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        if self.text.len() as u64 > MAX_BYTES {
            let problem = format!("is over {} MiB as text; save a snapshot", MAX_BYTES >> 20);
            return Err(Error::invalid("the scene", problem));
        }
        files::write(path, &self.text)
    }

    /// The names of the scenes compiled into the library.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        builtin::SCENES.iter().map(|&(name, _)| name)
    }

    /// The built-in scene of this name, in any letter case.
    pub fn builtin(name: &str) -> Result<Self, Error> {
        match builtin::SCENES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, text)) => Self::parse(text),
            None => {
                let hint = nearest(name, Self::builtin_names());
                Err(Error::invalid("scene", format!("{} is not built in{hint}", quote(name))))
            }
        }
    }

    /// The scene as TOML.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What it shows, or nothing.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// How many seconds it is worth watching, if it says.
    pub fn seconds(&self) -> Option<f32> {
        self.seconds
    }

    /// The lowest and highest corner of the area to show, in metres, if it says.
    pub fn view(&self) -> Option<(Vec2, Vec2)> {
        self.view
    }

    /// Makes the world. A wrong key or value is an [`Error::Scene`] with its line.
    pub fn build(&self, backend: Backend) -> Result<World, Error> {
        let document = Document::parse(&self.text)?;
        let top = top_table(&document)?;
        let mut world = read_world(&top)?;
        let mut may_redefine_water = true;
        for field in top.list("material")? {
            matter::add_material(&mut world, &field, &mut may_redefine_water)?;
        }
        bodies::add_all(&mut world, &top)?;
        joints::add_all(&mut world, &top)?;
        for field in top.list("emitter")? {
            matter::add_emitter(&mut world, &field)?;
        }
        for field in top.list("drain")? {
            matter::add_drain(&mut world, &field)?;
        }
        for field in top.list("field")? {
            fields::add_field(&mut world, &field)?;
        }
        matter::fill_all(&mut world, &top.list("fill")?)?;
        for field in top.list("explosion")? {
            fields::explode(&mut world, &field)?;
        }
        // The back end is set last, so that an error in the scene is reported before one in the
        // back end.
        world.set_backend(backend)?;
        Ok(world)
    }
}

fn top_table<'a>(document: &'a Document) -> Result<Table<'a>, Error> {
    // A newer format may have keys that this one lacks, so its version is judged first.
    if let Some(field) = document.root().peek("version") {
        let version = field.count()?;
        if version != VERSION {
            let problem =
                format!("is {version}, and this release reads scenes of version {VERSION}");
            return Err(field.error(problem));
        }
    }
    document.root().table(&[SECTIONS])
}

fn read_world(top: &Table) -> Result<World, Error> {
    let keys = [
        "spacing",
        "gravity",
        "walls",
        "slip",
        "wall_friction",
        "wall_restitution",
        "wall_contact_angle",
        "compression",
        "max_particles",
        "foam",
    ];
    let table = top.require("world")?.table(&[&keys])?;
    let mut def = WorldDef::new(table.require("spacing")?.number()?);
    def = table.apply(def, "gravity", |def, field| Ok(def.gravity(field.point()?)))?;
    def = table.apply(def, "walls", |def, field| field.corners().map(|(a, b)| def.walls(a, b)))?;
    def = table.apply(def, "slip", |def, field| Ok(def.slip(field.flag()?)))?;
    def = table.apply(def, "wall_friction", |def, field| Ok(def.wall_friction(field.number()?)))?;
    def = table
        .apply(def, "wall_restitution", |def, field| Ok(def.wall_restitution(field.number()?)))?;
    def = table.apply(def, "wall_contact_angle", |def, field| {
        Ok(def.wall_contact_angle(field.number()?))
    })?;
    def = table.apply(def, "compression", |def, field| Ok(def.compression(field.number()?)))?;
    def = table.apply(def, "max_particles", |def, field| Ok(def.max_particles(field.count()?)))?;
    def = top.apply(def, "graph", |def, field| Ok(def.strategy(graph::read(&field)?)))?;
    top.list("fill")?.iter().try_for_each(|field| matter::check_scale(&def, field))?;
    let mut world = table.with_line(World::new(def, Backend::cpu()))?;
    table.apply((), "foam", |(), field| field.with_line(world.set_foam_amount(field.number()?)))?;
    Ok(world)
}
