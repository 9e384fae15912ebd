//! Programs may keep our public types in files of their own, so their serde forms stay.
//!
//! A type may gain a field, if it can be read without it.

use crate::fixture::{new_path, releases};
use crate::record::{assert_matches, read};
use crate::support::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use vorofluid::graph::{Retriangulation, Strategy};
use vorofluid::*;

struct Sample {
    name: &'static str,
    written: Value,
    /// Reads a value as the sample's type, and writes it again.
    reread: fn(&Value) -> Value,
}

fn sample<T: Serialize + DeserializeOwned>(name: &'static str, value: T) -> Sample {
    Sample { name, written: json!(value), reread: |value| json!(read::<T>(value)) }
}

/// Add samples, but never edit one. All numbers are finite, since JSON has no others.
fn samples() -> Result<Vec<Sample>, Error> {
    let tuned = Strategy::INFLATION_AWARE.with_x(0.5).unwrap().with_padding(2).unwrap();
    let tuned = tuned.with_key_frames(30).unwrap();
    let tuned = tuned.with_retriangulation(Retriangulation::Cold).unwrap();
    let def = WorldDef::new(0.125).gravity([1.0, -8.0]).walls([0.0, -1.0], [8.0, 4.0]);
    let def = def.slip(true).compression(0.0625).max_particles(900).strategy(tuned);
    let mut world = Bench::Cpu.world(def.clone());

    let mut material = Material::solid("glass");
    (material.density, material.colour) = (2500.0, [0.25, 0.5, 0.75, 1.0]);
    (material.viscosity, material.surface_tension, material.mixing) = (0.5, 2.0, 3.0);
    (material.stiffness, material.breaking_strain, material.friction) = (1e6, 0.125, 0.25);
    let glass = world.add_material(material.clone())?;
    let matter = Matter::new(glass).velocity([1.0, 2.0]).spin(3.0).colour([0.5; 4]);
    let matter = matter.lifetime(4.0).user_data(5);
    let mut emitter = Emitter::new([1.0, 3.0], 0.5, matter);
    emitter.duration = 6.0;

    let track = Track::new().to(0.5, [1.0, 0.5], 0.25).to(1.0, [0.0, 0.0], 0.0);
    let track = track.eased().repeated().starting_at(1.0);
    let circle = Shape::circle([1.0, 2.0], 0.5);
    let polygon = Shape::rect([3.0, 0.0], [4.0, 0.5]);
    let polyline = Shape::polyline([[5.0, 0.0], [5.0, 1.0], [6.0, 1.0]]);
    let free = BodyDef::dynamic(polygon.clone(), 500.0).angle(0.5).velocity([1.0, 2.0]).spin(3.0);
    world.add_body(free.slip(true).friction(0.25).restitution(0.75))?;
    world.add_body(BodyDef::fixed(polyline.clone()))?;
    world.add_body(BodyDef::kinematic(circle.clone()).track(track.clone()))?;
    let swept = world.add_body(BodyDef::kinematic(circle.clone()))?;
    world.move_body(swept, [2.0, 2.0], 0.5)?;

    Ok(vec![
        sample("WorldDef", def),
        sample("Strategy", Strategy::all().take(10).chain([tuned]).collect::<Vec<_>>()),
        sample("Retriangulation", [Retriangulation::Warm, Retriangulation::Cold]),
        sample("Material", material),
        sample("MaterialKind", [MaterialKind::Liquid, MaterialKind::Solid, MaterialKind::Granular]),
        sample("Matter", matter),
        sample("Emitter", emitter),
        sample("Track", track),
        sample("Shape", [circle.clone(), polygon, polyline]),
        sample("Body", world.bodies().map(|(_, body)| body.clone()).collect::<Vec<_>>()),
        sample("BodyKind", [BodyKind::Fixed, BodyKind::Kinematic, BodyKind::Dynamic]),
        sample("MaterialId", glass),
        sample("BodyId", swept),
        sample("ParticleId", world.spawn([7.0, 3.0], WATER)?),
        sample("GroupId", world.fill(&Shape::circle([7.0, 2.0], 0.3), WATER)?),
        sample("EmitterId", world.add_emitter(emitter)?),
        sample("DrainId", world.add_drain(circle.clone())?),
        sample("RegionId", world.add_region(circle)?),
    ])
}

#[test]
fn public_types_are_read_and_written_as_released() {
    let samples = samples().unwrap();
    for release in releases() {
        let text = std::fs::read_to_string(release.join("serialised.json")).unwrap();
        for (name, recorded) in serde_json::from_str::<Map<String, Value>>(&text).unwrap() {
            let sample = samples.iter().find(|sample| sample.name == name).unwrap();
            assert_matches(&name, &sample.written, &recorded);
            assert_matches(&format!("reread {name}"), &(sample.reread)(&recorded), &recorded);
        }
    }
}

#[test]
#[ignore = "writes a release's fixtures"]
fn write_serialised_forms() {
    let line = |sample: Sample| format!("  \"{}\": {}", sample.name, sample.written);
    let lines: Vec<String> = samples().unwrap().into_iter().map(line).collect();
    std::fs::write(new_path("serialised.json"), format!("{{\n{}\n}}\n", lines.join(",\n")))
        .unwrap();
}
