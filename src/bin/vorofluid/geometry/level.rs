//! Loading the grid map, scene or snapshot that the LEVEL argument names.

use super::crossings;
use crate::failure::Failure;
use crate::source::Source;
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use vorofluid::navigation::{Agent, Level, LevelError, Path};
use vorofluid::{Backend, BodyKind, DVec2, Scene, World, WorldLevel, files};

/// The parts of a scene that a path depends on.
const SECTIONS: [&str; 4] = ["version", "world", "obstacle", "body"];

pub enum LoadedLevel {
    Map(Level),
    World { level: WorldLevel, has_walls: bool },
}

impl LoadedLevel {
    pub fn open(name: &str, with_free_bodies: bool) -> Result<Self, Failure> {
        let path = std::path::Path::new(name);
        let is_named_map = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("map"));
        let starts_as_map = |text: &str| {
            text.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("type"))
        };
        let world = match files::read_text(path) {
            Ok(text) if is_named_map || starts_as_map(&text) => {
                let failure = |error| Failure::bad_input(format!("{name}, {error}"));
                return Level::from_moving_ai(&text).map(Self::Map).map_err(failure);
            }
            // A pipe cannot be read again.
            Ok(text) if !path.is_file() => {
                Scene::parse(&text).and_then(|scene| world_without_particles(&scene))
            }
            _ => {
                let source = Source::find(name)?;
                match &source.scene {
                    Some(scene) => world_without_particles(scene),
                    None => Ok(source.build(Backend::cpu())?),
                }
            }
        };
        let world = world.map_err(|error| Failure::in_file(name, error))?;

        let mut kinds = vec![BodyKind::Fixed, BodyKind::Kinematic];
        kinds.extend(with_free_bodies.then_some(BodyKind::Dynamic));
        let mut sides = Vec::new();
        for (_, body) in world.bodies().filter(|(_, body)| kinds.contains(&body.kind())) {
            for corners in body.shapes().map(|shape| shape.outline()) {
                sides.extend(corners.array_windows().map(|[a, b]| [a.as_dvec2(), b.as_dvec2()]));
            }
        }
        crossings::check(name, sides.len(), |at| sides[at])?;
        Ok(Self::World {
            level: WorldLevel::new(&world, &kinds),
            has_walls: world.walls().is_some(),
        })
    }

    pub fn level(&self) -> &Level {
        match self {
            Self::Map(level) => level,
            Self::World { level, .. } => level.level(),
        }
    }

    pub fn has_walls(&self) -> bool {
        !matches!(self, Self::World { has_walls: false, .. })
    }

    pub fn path_for(
        &mut self,
        agent: &Agent,
        from: DVec2,
        to: DVec2,
    ) -> Result<Option<Path>, LevelError> {
        match self {
            Self::Map(level) => level.path_for(agent, from, to),
            Self::World { level, .. } => level.path_for(agent, from, to),
        }
    }
}

/// A scene's walls and bodies with no particles, of which there could be millions. The other
/// sections' lines are blanked, so that an error in the rest keeps its line number.
fn world_without_particles(scene: &Scene) -> Result<World, vorofluid::Error> {
    let mut starts = Vec::new();
    for (key, value) in DeTable::parse(scene.text()).iter().flat_map(|top| top.get_ref().iter()) {
        let is_kept = SECTIONS.iter().any(|name| key.get_ref().trim().eq_ignore_ascii_case(name));
        visit_offsets(value, &mut |start| starts.push((start, is_kept)));
    }
    starts.sort_unstable();

    // Two sections never share a line, so a line belongs to the section whose value began last.
    let (mut starts, mut is_kept) = (starts.into_iter().peekable(), true);
    let (mut text, mut end) = (String::new(), 0);
    for line in scene.text().split_inclusive('\n') {
        end += line.len();
        while let Some(latest) = starts.next_if(|&(start, _)| start < end) {
            is_kept = latest.1;
        }
        text += if is_kept { line } else { "\n" };
    }
    Scene::parse(&text)?.build(Backend::cpu())
}

/// Calls `found` with the offset in the text of `value`, and of each value inside it.
fn visit_offsets(value: &Spanned<DeValue>, found: &mut impl FnMut(usize)) {
    found(value.span().start);
    match value.get_ref() {
        DeValue::Array(array) => array.iter().for_each(|inner| visit_offsets(inner, found)),
        DeValue::Table(table) => table.values().for_each(|inner| visit_offsets(inner, found)),
        _ => {}
    }
}
