//! The worlds that a release saves. Between them they hold every kind of state.

use crate::support::*;
use vorofluid::graph::{Retriangulation, Strategy};
use vorofluid::{
    BodyDef, Emitter, Error, Material, MaterialId, Matter, Shape, Track, Vec2, World, WorldDef,
};

type Outcome<T = ()> = Result<T, Error>;
type Maker = fn() -> Outcome<World>;

/// Each is saved as a snapshot. Those marked `true` are also captured as scenes.
pub const WORLDS: &[(&str, Maker, bool)] = &[
    ("asleep", asleep, false),
    ("bodies", bodies, true),
    ("bonds", bonds, true),
    ("empty", empty, false),
    ("far", far, true),
    ("flows", flows, true),
    ("gpu", gpu, false),
    ("materials", materials, true),
    ("pending", pending, false),
    ("still", still, false),
];

/// In `pending`: the user data of a particle, the force on it, and where a body is to go.
pub const PUSHED: u64 = 77;
pub const FORCE: Vec2 = Vec2::new(30.0, -10.0);
pub const TARGET: (Vec2, f32) = (Vec2::new(-1.1, 0.2), 0.4);

const SPACING: f32 = 0.05;

fn tank(width: f32, height: f32) -> WorldDef {
    WorldDef::new(SPACING).walls([0.0, 0.0], [width, height])
}

fn add(world: &mut World, mut material: Material, edit: fn(&mut Material)) -> Outcome<MaterialId> {
    edit(&mut material);
    world.add_material(material)
}

fn add_honey(world: &mut World) -> Outcome<MaterialId> {
    add(world, Material::liquid("honey"), |honey| {
        (honey.density, honey.viscosity, honey.colour) = (1400.0, 0.02, [0.9, 0.6, 0.1, 1.0]);
    })
}

fn add_jelly(world: &mut World) -> Outcome<MaterialId> {
    add(world, Material::solid("jelly"), |jelly| (jelly.stiffness, jelly.friction) = (5e4, 0.4))
}

fn add_sand(world: &mut World) -> Outcome<MaterialId> {
    add(world, Material::granular("sand"), |sand| sand.friction = 0.7)
}

fn run_until_asleep(world: &mut World) -> Outcome {
    while !world.is_at_rest() {
        assert!(world.time() < 120.0, "it never sleeps");
        world.step(0.1)?;
    }
    Ok(())
}

fn empty() -> Outcome<World> {
    Ok(Bench::Cpu.world(WorldDef::new(0.3).strategy(Strategy::REBUILD)))
}

/// Every kind of material in motion, and one that is not in use.
fn materials() -> Outcome<World> {
    let mut world = Bench::Cpu.world(tank(2.6, 1.2).compression(0.03).max_particles(5000));
    let mut water = world.material(WATER)?.clone();
    (water.density, water.colour) = (1025.0, [0.0, 0.3, 0.6, 0.8]);
    world.set_material(WATER, water)?;
    let (honey, jelly, sand) =
        (add_honey(&mut world)?, add_jelly(&mut world)?, add_sand(&mut world)?);
    let ink = add(&mut world, Material::liquid("ink"), |ink| ink.mixing = 5.0)?;
    let cream = add(&mut world, Material::liquid("crème"), |cream| {
        (cream.density, cream.surface_tension) = (800.0, 5.0);
    })?;
    world.add_material(Material::solid("unused"))?;
    for x in [0.6, 1.2, 1.8] {
        world.add_body(BodyDef::fixed(Shape::polyline([[x, 0.0], [x, 0.7]])))?;
    }
    world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.2]), WATER)?;
    world.fill(&Shape::circle([0.3, 0.5], 0.15), cream)?;
    for (x, colour) in [(0.6, [1.0, 0.0, 0.0, 1.0]), (0.9, [0.0, 0.0, 1.0, 0.5])] {
        world.fill(&Shape::rect([x, 0.0], [x + 0.3, 0.25]), Matter::new(ink).colour(colour))?;
    }
    world.fill(&Shape::rect([1.2, 0.0], [1.5, 0.4]), honey)?;
    world.fill(&Shape::polygon([[1.8, 0.0], [2.3, 0.0], [1.8, 0.45]]), sand)?;
    world.fill(&Shape::rect([2.3, 0.1], [2.55, 0.35]), Matter::new(jelly).spin(0.5))?;
    run(&mut world, 0.25);
    Ok(world)
}

/// Glass that has shattered, jelly that has been cut, and a whole block.
fn bonds() -> Outcome<World> {
    let mut world = Bench::Cpu.world(tank(3.0, 1.2).strategy(Strategy::HYBRID));
    let jelly = add_jelly(&mut world)?;
    let stone = add(&mut world, Material::solid("stone"), |stone| stone.density = 2000.0)?;
    let glass = add(&mut world, Material::solid("glass"), |glass| glass.breaking_strain = 0.02)?;
    world.add_body(BodyDef::fixed(Shape::polygon([[0.5, 0.0], [0.7, 0.0], [0.6, 0.15]])))?;
    world.fill(&Shape::rect([0.3, 0.2], [0.9, 0.5]), Matter::new(glass).velocity([0.0, -3.0]))?;
    let whole = crate::record::bonds(&world).len();
    world.fill(&Shape::rect([1.6, 0.0], [2.2, 0.25]), jelly)?;
    world.fill(&Shape::circle([2.65, 0.8], 0.17), Matter::new(stone).spin(3.0))?;
    run(&mut world, 0.2);
    let ends = crate::record::particles(&world).filter(|(_, own)| own.material == glass);
    let left = ends.map(|(_, own)| own.bonds).sum::<usize>() / 2;
    expect("share of the glass's bonds left", left as f32 / whole as f32, 0.1..0.95);
    for id in world.particles_in(&Shape::rect([1.87, 0.0], [1.93, 0.3]))? {
        world.break_bonds(id)?;
    }
    run(&mut world, 0.05);
    Ok(world)
}

/// Bodies of every kind and shape, in and above a pool.
fn bodies() -> Outcome<World> {
    let strategy = Strategy::INFLATION_AWARE.with_x(0.8).unwrap().with_padding(2).unwrap();
    let strategy = strategy.with_key_frames(50).unwrap();
    let strategy = strategy.with_retriangulation(Retriangulation::Cold).unwrap();
    let mut world = Bench::Cpu.world(tank(2.4, 2.0).slip(true).strategy(strategy));
    let removed = world.add_body(BodyDef::fixed(Shape::circle([1.0, 1.0], 0.1)))?;
    let stroke = Track::new().to(0.3, [0.1, 0.0], 0.1).to(0.6, [0.0, 0.0], 0.0);
    let hull = [[1.3, 0.25], [1.6, 0.25], [1.7, 0.45], [1.45, 0.35], [1.2, 0.45]];
    let defs = [
        BodyDef::fixed(Shape::rect([2.2, 0.0], [2.4, 0.1])).angle(0.2).friction(0.9),
        BodyDef::fixed(Shape::circle([1.0, 0.0], 0.08)).slip(true),
        BodyDef::fixed(Shape::polyline([[1.8, 0.0], [1.8, 0.1], [1.9, 0.15]])),
        BodyDef::kinematic(Shape::rect([0.1, 0.05], [0.2, 0.5]))
            .track(stroke.eased().repeated().starting_at(0.1)),
        BodyDef::kinematic(Shape::circle([0.3, 1.7], 0.1)).velocity([0.3, -0.1]),
        BodyDef::kinematic(Shape::polyline([[1.9, 1.6], [2.2, 1.6], [2.2, 1.8]])).spin(2.0),
        BodyDef::dynamic(Shape::rect([0.5, 0.25], [0.85, 0.37]), 500.0).angle(0.1).slip(true),
        BodyDef::dynamic(Shape::polygon(hull), 400.0).velocity([0.2, 0.0]).friction(0.3),
        BodyDef::dynamic(Shape::circle([1.05, 0.9], 0.08), 2000.0)
            .velocity([0.0, 3.0])
            .spin(-4.0)
            .restitution(0.4),
    ];
    for def in defs {
        world.add_body(def)?;
    }
    world.fill(&Shape::rect([0.0, 0.0], [2.4, 0.3]), WATER)?;
    run(&mut world, 0.15);
    // A track that starts late, and ends soon after the snapshot.
    let once = Track::new().to(0.2, [0.2, 0.1], 0.5).to(0.35, [0.3, -0.1], -0.5);
    let wedge = Shape::polygon([[1.2, 1.6], [1.4, 1.6], [1.3, 1.8]]);
    world.add_body(BodyDef::kinematic(wedge).angle(0.3).track(once))?;
    let last = world.add_body(BodyDef::fixed(Shape::circle([2.0, 1.0], 0.1)))?;
    world.remove_body(removed)?;
    world.remove_body(last)?;
    run(&mut world, 0.2);
    Ok(world)
}

/// Edits that no step has taken in yet, in a world with no gravity.
fn pending() -> Outcome<World> {
    let def = WorldDef::new(SPACING).gravity([0.0, 0.0]).strategy(Strategy::RANDOM);
    let mut world = Bench::Cpu.world(def);
    let jelly = add_jelly(&mut world)?;
    let swept = world.add_body(BodyDef::kinematic(Shape::rect([-1.1, -0.1], [-0.9, 0.1])))?;
    let struck = world.add_body(BodyDef::dynamic(Shape::circle([0.0, -1.0], 0.1), 700.0))?;
    world.fill(&Shape::circle([0.0, 0.0], 0.25), WATER)?;
    let pushed = world.spawn([2.0, 0.0], Matter::new(WATER).velocity([0.1, 0.0]))?;
    run(&mut world, 0.1);

    let ids = world.ids().to_vec();
    world.set_user_data(pushed, PUSHED)?;
    world.apply_force(pushed, FORCE)?;
    world.apply_force(ids[3], [0.0, 20.0])?;
    world.apply_force(ids[4], [5.0, 0.0])?;
    world.remove_particle(ids[4])?;
    world.set_velocity(ids[9], [0.5, 0.5])?;
    world.set_position(ids[12], [0.0, 2.0])?;
    world.fill(&Shape::rect([0.8, 0.8], [1.1, 1.0]), Matter::new(jelly).spin(1.0))?;
    world.move_body(swept, TARGET.0, TARGET.1)?;
    world.apply_body_impulse(struck, [10.0, 0.0], [0.0, -0.95])?;
    Ok(world)
}

/// Emitters, drains, regions, lifetimes and groups, with the newest of each kind removed.
fn flows() -> Outcome<World> {
    let mut world = Bench::Cpu.world(tank(2.4, 1.6).strategy(Strategy::TOLERANCE));
    let honey = add_honey(&mut world)?;
    let jet = |material, velocity: [f32; 2], user_data| {
        Matter::new(material).velocity(velocity).user_data(user_data)
    };
    let red = jet(WATER, [1.5, 0.0], 1).colour([1.0, 0.0, 0.0, 1.0]).lifetime(0.4);
    world.add_emitter(Emitter::new([0.1, 1.3], 0.15, red))?;
    world.add_emitter(Emitter::new([1.3, 1.4], 0.15, jet(honey, [0.0, -0.8], 2)))?;
    let mut timed = Emitter::new([1.8, 1.4], 0.2, jet(WATER, [0.0, -1.5], 3));
    timed.duration = 0.45;
    world.add_emitter(timed)?;
    world.add_emitter(Emitter::new([2.2, 1.4], 0.1, jet(WATER, [0.0, 0.0], 4)))?;
    world.add_drain(Shape::rect([2.25, 0.0], [2.4, 0.15]))?;
    world.add_drain(Shape::circle([0.0, 0.0], 0.12))?;
    world.add_region(Shape::rect([0.2, 0.8], [1.5, 1.25]))?;
    world.add_region(Shape::circle([1.2, 0.1], 0.3))?;
    world.fill(&Shape::rect([0.0, 0.0], [1.6, 0.15]), jet(WATER, [0.0, 0.0], 1 << 60))?;
    world.fill(&Shape::rect([1.6, 0.0], [2.4, 0.15]), Matter::new(WATER).lifetime(30.0))?;

    let area = Shape::circle([0.8, 0.5], 0.1);
    let group = world.fill(&area, WATER)?;
    world.remove_group(group)?;
    let emitter = world.add_emitter(timed)?;
    world.remove_emitter(emitter)?;
    let drain = world.add_drain(area.clone())?;
    world.remove_drain(drain)?;
    let region = world.add_region(area)?;
    world.remove_region(region)?;
    run(&mut world, 0.3);

    let [mortal, tinted, gone] =
        [0.5, 0.7, 0.9].map(|x| world.nearest([x, 0.05]).unwrap().unwrap());
    world.set_lifetime(mortal, 0.1)?;
    world.set_colour(tinted, [0.1, 0.9, 0.2, 0.3])?;
    world.remove_particle(gone)?;
    world.step(0.01)?;
    let newest = world.spawn([2.3, 1.0], WATER)?;
    world.remove_particle(newest)?;
    Ok(world)
}

fn asleep() -> Outcome<World> {
    let mut world = Bench::Cpu.tank(SPACING, [1.0, 1.0]);
    world.add_body(BodyDef::fixed(Shape::rect([0.0, 0.0], [0.2, 0.15])))?;
    world.add_body(BodyDef::dynamic(Shape::rect([0.6, 0.25], [0.9, 0.35]), 500.0))?;
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.3]), WATER)?;
    run_until_asleep(&mut world)?;
    Ok(world)
}

/// A pool 40 particles deep that has come to rest, and has been woken without a touch.
fn still() -> Outcome<World> {
    let mut world = Bench::Cpu.pool(SPACING, [0.4, 2.4], 2.0);
    run_until_asleep(&mut world)?;
    world.set_material(WATER, world.material(WATER)?.clone())?;
    world.step(0.05)?;
    Ok(world)
}

/// An open world whose origin has moved to a cup of water, beside which a body has fallen away.
fn far() -> Outcome<World> {
    let def = WorldDef::new(SPACING).gravity([0.0, -9.0]).strategy(Strategy::CIRCUMCIRCLE);
    let mut world = Bench::Cpu.world(def);
    let at = |x: f32, y: f32| Vec2::new(300.0 + x, y - 120.0);
    let cup = [at(0.0, 1.0), at(0.0, 0.0), at(0.8, 0.0), at(0.8, 1.0)];
    world.add_body(BodyDef::fixed(Shape::polyline(cup)))?;
    let stone = BodyDef::dynamic(Shape::rect(at(2.0, 0.0), at(2.2, 0.1)), 2500.0);
    world.add_body(stone.velocity([0.5, -20.0]).spin(1.0))?;
    world.fill(&Shape::rect(at(0.0, 0.0), at(0.6, 0.4)), WATER)?;
    run(&mut world, 2.0);
    Ok(world)
}

/// A little of everything, as the GPU back end leaves it.
fn gpu() -> Outcome<World> {
    let def = WorldDef::game(SPACING).walls([0.0, 0.0], [2.0, 1.2]).strategy(Strategy::FLIPS);
    let mut world = World::new(def, vorofluid::Backend::gpu())?;
    let (honey, jelly, sand) =
        (add_honey(&mut world)?, add_jelly(&mut world)?, add_sand(&mut world)?);
    world.add_body(BodyDef::dynamic(Shape::rect([0.3, 0.3], [0.6, 0.4]), 500.0))?;
    world.add_body(BodyDef::kinematic(Shape::polyline([[0.8, 0.15], [1.0, 0.15]])).spin(3.0))?;
    world.add_emitter(Emitter::new([1.2, 1.1], 0.15, Matter::new(honey).velocity([0.0, -0.8])))?;
    world.fill(&Shape::rect([0.0, 0.0], [1.4, 0.3]), WATER)?;
    world.fill(&Shape::rect([1.4, 0.0], [2.0, 0.2]), sand)?;
    world.fill(&Shape::rect([1.6, 0.25], [1.85, 0.45]), jelly)?;
    run(&mut world, 0.25);
    Ok(world)
}
