//! What the public API shows of a world, as JSON, and how two such records are compared.
//!
//! Add keys freely: a record is compared only on those that it has.

use crate::support::{WATER, centre, mean};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use vorofluid::{
    Body, BodyDef, Emitter, GroupId, Material, Particle, ParticleId, Scene, Shape, Vec2, World,
};

/// How long each fixture is run on for, in seconds.
pub const RUN_ON: f32 = 0.25;

/// With its shortest digits, or as text if it is infinite, which JSON's numbers cannot be.
fn number(value: f32) -> Value {
    let text = value.to_string();
    if value.is_finite() { json!(text.parse::<f64>().unwrap()) } else { json!(text) }
}

fn vector(value: Vec2) -> Value {
    json!(value.to_array().map(number))
}

fn corners(corners: Option<(Vec2, Vec2)>) -> Value {
    json!(corners.map(|(low, high)| [low, high].map(vector)))
}

fn list<T>(items: impl IntoIterator<Item = T>, describe: impl FnMut(T) -> Value) -> Value {
    items.into_iter().map(describe).collect()
}

pub fn read<T: for<'a> Deserialize<'a>>(value: &Value) -> T {
    T::deserialize(value).unwrap_or_else(|error| panic!("{value}: {error}"))
}

pub fn particles(world: &World) -> impl Iterator<Item = (ParticleId, Particle)> {
    world.ids().iter().map(|&id| (id, world.particle(id).unwrap()))
}

fn sorted(mut ids: Vec<ParticleId>) -> Vec<ParticleId> {
    ids.sort();
    ids
}

/// All but the particles.
pub fn setting(world: &World) -> Value {
    let strategy = world.strategy();
    json!({
        "time": world.time(),
        "spacing": number(world.spacing()),
        "gravity": vector(world.gravity()),
        "walls": corners(world.walls()),
        "walls_slip": world.walls_slip(),
        "compression": number(world.compression()),
        "max_particles": world.max_particles(),
        "is_at_rest": world.is_at_rest(),
        "strategy": {
            "name": strategy.name(),
            "x": strategy.x(),
            "padding": strategy.padding(),
            "key_frames": strategy.key_frames(),
            "retriangulation": strategy.retriangulation(),
        },
        "materials": list(world.materials(), |(_, found)| material(found)),
        "bodies": list(world.bodies(), |(id, found)| body(id.number(), found)),
        "tracks": list(captured(world).obstacle, |obstacle| obstacle.track),
        "emitters": list(world.emitters(), |(id, found)| emitter(id.number(), found)),
        "drains": list(world.drains(), |(id, shape)| json!({ "id": id, "shape": shape })),
        "regions": list(world.regions(), |(id, shape)| {
            json!({ "id": id, "shape": shape, "inside": sorted(world.particles_in(shape).unwrap()) })
        }),
    })
}

fn material(material: &Material) -> Value {
    json!({
        "name": material.name,
        "kind": material.kind,
        "density": number(material.density),
        "colour": material.colour.map(number),
        "viscosity": number(material.viscosity),
        "surface_tension": number(material.surface_tension),
        "mixing": number(material.mixing),
        "stiffness": number(material.stiffness),
        "breaking_strain": number(material.breaking_strain),
        "friction": number(material.friction),
    })
}

fn body(id: u64, body: &Body) -> Value {
    json!({
        "id": id,
        "kind": body.kind(),
        "shape": body.shape(),
        "position": vector(body.position()),
        "angle": number(body.angle()),
        "velocity": vector(body.velocity()),
        "spin": number(body.spin()),
        "slip": body.slip(),
        "friction": number(body.friction()),
        "restitution": number(body.restitution()),
        "density": number(body.density()),
        "mass": number(body.mass()),
        "impulse": vector(body.impulse()),
        "angular_impulse": number(body.angular_impulse()),
    })
}

fn emitter(id: u64, emitter: &Emitter) -> Value {
    json!({
        "id": id,
        "position": vector(emitter.position),
        "width": number(emitter.width),
        "duration": number(emitter.duration),
        "matter": emitter.matter,
    })
}

/// Every particle, in the order of the world's lists.
pub fn contents(world: &World) -> Value {
    let each =
        |describe: fn(Particle) -> Value| list(particles(world), |(_, found)| describe(found));
    json!({
        "ids": world.ids(),
        "positions": list(world.positions().iter().copied(), vector),
        "velocities": list(world.velocities().iter().copied(), vector),
        "pressures": list(world.pressures().iter().copied(), number),
        "materials": world.particle_materials(),
        "colours": list(world.colours(), |colour| json!(colour.map(number))),
        "indices": each(|particle| json!(particle.index)),
        "masses": each(|particle| number(particle.mass)),
        "group_of_each": each(|particle| json!(particle.group)),
        "bond_counts": each(|particle| json!(particle.bonds)),
        "lifetimes": each(|particle| number(particle.lifetime)),
        "user_data": each(|particle| json!(particle.user_data)),
        "groups": list(world.groups(), |id| json!([id, sorted(world.group(id).unwrap())])),
        "bonds": list(bonds(world), |((a, b), length)| json!([a, b, number(length)])),
    })
}

/// What a fill comes to, however its particles are laid out.
pub fn fill(world: &World, group: GroupId) -> Value {
    let members = world.group(group).unwrap();
    let members: Vec<Particle> = members.iter().map(|&id| world.particle(id).unwrap()).collect();
    let middle = |of: fn(&Particle) -> Vec2| centre(&members.iter().map(of).collect::<Vec<_>>());
    let (at, first) = (middle(|member| member.position), members[0]);
    let spread = mean(members.iter().map(|member| member.position.distance_squared(at)));
    let moment =
        mean(members.iter().map(|member| (member.position - at).perp_dot(member.velocity)));
    json!({
        "count": members.len(),
        "centre": vector(at),
        "radius": number(spread.sqrt()),
        "velocity": vector(middle(|member| member.velocity)),
        "spin": number(moment / spread),
        "matter": {
            "material": first.material,
            "colour": first.colour.map(number),
            "lifetime": number(first.lifetime),
            "user_data": first.user_data,
            "is_bonded": members.iter().any(|member| member.bonds > 0),
        },
    })
}

/// The pairs of particles that touch, each with the lower id first.
pub fn touching(world: &World) -> Vec<(ParticleId, ParticleId)> {
    let pairs = |&a: &ParticleId| world.neighbours(a).unwrap().into_iter().map(move |b| (a, b));
    world.ids().iter().flat_map(pairs).filter(|(a, b)| a < b).collect()
}

/// The id that the next of each kind of thing gets. Finding out adds one of each.
pub fn next_ids(world: &mut World) -> Value {
    let mut places = world.positions().iter().copied().chain([Vec2::ZERO]);
    let at = places.find(|&at| world.is_free(at)).unwrap();
    let (area, width) = (Shape::circle(at, world.spacing()), world.spacing());
    json!({
        "group": world.spawn_group(&[(at, Vec2::ZERO)], WATER).unwrap(),
        "particle": world.ids().last(),
        "material": world.add_material(Material::liquid("one more")).unwrap(),
        "emitter": world.add_emitter(Emitter::new(at, width, WATER.into())).unwrap(),
        "drain": world.add_drain(area.clone()).unwrap(),
        "region": world.add_region(area.clone()).unwrap(),
        "body": world.add_body(BodyDef::fixed(area)).unwrap(),
    })
}

/// A scene's own keys, which its world does not keep.
pub fn heading(scene: &Scene) -> Value {
    json!({
        "description": scene.description(),
        "seconds": scene.seconds().map(number),
        "view": corners(scene.view()),
    })
}

/// What any sound solver should roughly agree on, [`RUN_ON`] seconds after `before` was recorded.
pub fn outcome(world: &World, before: &[ParticleId]) -> Value {
    let mut poured = BTreeMap::<u64, usize>::new();
    for (_, particle) in particles(world).filter(|(id, _)| !before.contains(id)) {
        *poured.entry(particle.user_data).or_default() += 1;
    }
    json!({
        "centre": (!world.is_empty()).then(|| vector(centre(world.positions()))),
        "poses": list(world.bodies(), |(_, body)| {
            json!([vector(body.position()), number(body.angle())])
        }),
        "poured_by_user_data": poured,
    })
}

/// The parts of a captured scene that no getter shows.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Captured {
    obstacle: Vec<CapturedObstacle>,
    fill: Vec<CapturedFill>,
}

#[derive(Deserialize)]
struct CapturedObstacle {
    #[serde(default)]
    track: Value,
}

#[derive(Deserialize)]
struct CapturedFill {
    material: String,
    #[serde(default)]
    bonds: Vec<(usize, usize, f32)>,
}

fn captured(world: &World) -> Captured {
    toml::from_str(Scene::capture(world).text()).unwrap()
}

/// Each bond's rest length, by its two particles with the lower id first.
pub fn bonds(world: &World) -> BTreeMap<(ParticleId, ParticleId), f32> {
    let mut bonds = BTreeMap::new();
    for fill in captured(world).fill {
        // A capture has one fill for each material, in the order of the world's lists.
        let material = world.find_material(&fill.material).unwrap();
        let members = particles(world).filter(|(_, particle)| particle.material == material);
        let ids: Vec<ParticleId> = members.map(|(id, _)| id).collect();
        for (a, b, length) in fill.bonds {
            bonds.insert((ids[a].min(ids[b]), ids[a].max(ids[b])), length);
        }
    }
    bonds
}

/// Checks that `found` has all that `recorded` has. Numbers may differ by an `f32`'s rounding.
#[track_caller]
pub fn assert_matches(path: &str, found: &Value, recorded: &Value) {
    match (found, recorded) {
        (Value::Object(found), Value::Object(recorded)) => {
            for (key, recorded) in recorded {
                let Some(found) = found.get(key) else { panic!("{path}.{key} is missing") };
                assert_matches(&format!("{path}.{key}"), found, recorded);
            }
        }
        (Value::Array(found), Value::Array(recorded)) => {
            assert_eq!(found.len(), recorded.len(), "the length of {path}");
            for (index, (found, recorded)) in found.iter().zip(recorded).enumerate() {
                assert_matches(&format!("{path}[{index}]"), found, recorded);
            }
        }
        _ if found.is_f64() && recorded.is_f64() => {
            let (found, recorded) = (read::<f64>(found), read::<f64>(recorded));
            let is_close = (found - recorded).abs() <= 5e-7 * recorded.abs() + 1e-12;
            assert!(is_close, "{path} is {found}, and was {recorded}");
        }
        _ => assert!(found == recorded, "{path} is {found}, and was {recorded}"),
    }
}
