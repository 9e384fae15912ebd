//! Bodies against one another, the obstacles and the walls. Contacts are solved on the host, so
//! one back end is enough.

use crate::support::*;
use std::f32::consts::PI;
use vorofluid::{Body, BodyDef, BodyId, Scene, Shape, Vec2, World, WorldDef};

const FRAME: f32 = 1.0 / 60.0;

fn crate_at(corner: impl Into<Vec2>, side: f32, density: f32) -> BodyDef {
    let corner = corner.into();
    BodyDef::dynamic(Shape::rect(corner, corner + side), density)
}

fn body(world: &World, id: BodyId) -> &Body {
    world.body(id).unwrap()
}

/// Returns the top one of a stack of crates, which have these densities from the floor up.
fn stack(spacing: f32, side: f32, densities: &[f32]) -> (World, BodyId) {
    let mut world = Bench::Cpu.tank(spacing, [12.0 * side; 2]);
    let mut top = None;
    for (level, &density) in densities.iter().enumerate() {
        top = world.add_body(crate_at([6.0 * side, level as f32 * side], side, density)).ok();
    }
    (world, top.unwrap())
}

/// How far the top of a stack of half-metre crates has sunk after 3 s in rapier alone.
fn sag_in_plain_rapier(densities: &[f32]) -> f32 {
    use rapier2d::prelude::*;
    let mut world = PhysicsWorld::new();
    world.insert_collider(ColliderBuilder::cuboid(5.0, 1.0).translation(-Vec2::Y), None);
    let mut top = None;
    for (level, &density) in densities.iter().enumerate() {
        let at = Vec2::new(0.0, 0.25 + 0.5 * level as f32);
        let collider = ColliderBuilder::cuboid(0.25, 0.25).density(density);
        top = Some((world.insert(RigidBodyBuilder::dynamic().translation(at), collider).0, at));
    }
    (0..180).for_each(|_| world.step());
    top.map(|(handle, at)| at.y - world.bodies[handle].translation().y).unwrap()
}

#[test]
fn stacks_stand_as_in_plain_rapier_with_steps_of_any_length() {
    for densities in [&[500.0; 10][..], &[500.0, 20_000.0]] {
        let plain = sag_in_plain_rapier(densities);
        for (spacing, dt) in [(0.03, FRAME), (0.03, 1e-3), (0.03, 0.5), (0.2, FRAME), (0.2, 0.1)] {
            let (mut world, top) = stack(spacing, 0.5, densities);
            let start = body(&world, top).position();
            record(&mut world, 3.0, (3.0 / dt) as usize, |_| ());
            let moved = body(&world, top).position().distance(start);
            let what = format!("{} crates, {spacing} m, {dt} s: metres moved", densities.len());
            expect(&what, moved, ..plain);
            assert!(world.is_at_rest(), "{what}");
        }
    }
}

#[test]
fn a_tiny_stack_is_as_firm_as_a_large_one() {
    let (mut world, top) = stack(3e-4, 0.005, &[500.0; 10]);
    let start = body(&world, top).position();
    run(&mut world, 0.3);
    let moved = body(&world, top).position().distance(start) / 0.005;
    expect("crates moved", moved, ..sag_in_plain_rapier(&[500.0; 10]) / 0.5);
}

#[test]
fn a_short_step_does_not_kick_a_stack() {
    for (frames, short) in [(12, 1e-3), (12, 1e-4), (12, 1e-7), (12, 1e-15), (90, 1e-4)] {
        let (mut world, top) = stack(0.03, 0.5, &[500.0; 8]);
        run(&mut world, frames as f32 * FRAME);
        // This wakes a stack that has gone to sleep.
        world.add_body(BodyDef::fixed(Shape::circle([0.5, 5.0], 0.1))).unwrap();
        let height = body(&world, top).position().y;
        for dt in [short, FRAME, FRAME].repeat(10) {
            world.step(dt).unwrap();
            let top = body(&world, top);
            assert!(top.velocity().length() < 0.03, "{} m/s after {short} s", top.velocity());
            assert!((top.position().y - height).abs() < 2e-3, "{} after {short} s", top.position());
        }
    }
}

fn motions(world: &World) -> Vec<(Vec2, f32, Vec2, f32)> {
    let motion = |of: &Body| (of.position(), of.angle(), of.velocity(), of.spin());
    world.bodies().map(|(_, body)| motion(body)).collect()
}

#[test]
fn a_tumbling_pile_resumes_to_the_bit() {
    let mut world = Bench::Cpu.tank(0.05, [3.0, 6.0]);
    world.add_body(BodyDef::fixed(Shape::polyline([[0.0, 1.0], [1.0, 0.3], [2.0, 0.2]]))).unwrap();
    world.add_body(BodyDef::kinematic(Shape::circle([2.5, 0.3], 0.2)).spin(2.0)).unwrap();
    for k in 0..16 {
        let at = Vec2::new(0.3 + 0.55 * (k % 4) as f32, 1.2 + 0.5 * (k / 4) as f32);
        let ball = BodyDef::dynamic(Shape::circle(at, 0.15), 800.0).restitution(0.5);
        world.add_body(if k % 3 == 0 { ball } else { crate_at(at, 0.3, 500.0) }).unwrap();
    }
    for _ in 0..6 {
        let mut copy = World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap();
        for dt in [FRAME, 1e-4, 0.05].repeat(6) {
            world.step(dt).unwrap();
            copy.step(dt).unwrap();
        }
        assert_eq!(motions(&copy), motions(&world));
    }
}

/// Floors whose top is the line y = 0 from x = 0 to 12.
fn seamed_floors() -> Vec<(&'static str, Vec<BodyDef>)> {
    let tiles = |side: f32, overlap: f32, rows: usize| {
        let corner = move |k: usize| side * Vec2::new((k / rows) as f32, -((k % rows) as f32));
        let tile = move |at: Vec2| Shape::rect(at, at + Vec2::new(side + overlap, -side));
        (0..rows * (12.0 / side) as usize).map(corner).map(tile)
    };
    let line = || (0..=40).map(|k| Vec2::new(0.3 * k as f32, 0.0));
    let teeth = (0..=40).rev().map(|k| Vec2::new(0.3 * k as f32, -0.2 - 0.3 * (k % 2) as f32));
    let shelf = [Shape::polyline([[0.0, 0.0], [3.0, 0.0]]), Shape::rect([3.0, -1.0], [12.0, 0.0])];
    vec![
        ("tiles", tiles(0.5, 0.0, 2).map(BodyDef::fixed).collect()),
        ("small tiles", tiles(0.06, 0.0, 2).map(BodyDef::fixed).collect()),
        ("overlapping tiles", tiles(0.5, 0.1, 1).map(BodyDef::fixed).collect()),
        ("tiles a hair apart", tiles(0.5, -1e-4, 1).map(BodyDef::fixed).collect()),
        ("kinematic tiles", tiles(0.5, 0.0, 1).map(BodyDef::kinematic).collect()),
        ("a polyline", vec![BodyDef::fixed(Shape::polyline(line()))]),
        ("a comb", vec![BodyDef::fixed(Shape::polygon(line().chain(teeth)))]),
        ("a shelf and a block", shelf.map(BodyDef::fixed).to_vec()),
    ]
}

fn open_world(obstacles: impl IntoIterator<Item = BodyDef>) -> World {
    let mut world = Bench::Cpu.world(WorldDef::new(0.05));
    obstacles.into_iter().for_each(|def| _ = world.add_body(def).unwrap());
    world
}

#[test]
fn a_crate_slides_and_a_ball_rolls_over_seams_as_over_one_slab() {
    for (name, floor) in seamed_floors() {
        let slider = crate_at([0.6, 0.0], 0.5, 500.0).friction(0.05);
        let roller = BodyDef::dynamic(Shape::circle([0.85, 0.2], 0.2), 500.0).spin(-20.0);
        for (def, slowing) in [(slider, 0.05 * G), (roller, 0.0)] {
            let mut world = open_world(floor.iter().map(|def| def.clone().friction(0.05)));
            let id = world.add_body(def.velocity([4.0, 0.0])).unwrap();
            let start = body(&world, id).position();
            let hops = record(&mut world, 2.0, 120, |it| (body(it, id).position() - start).y.abs());
            let way = (body(&world, id).position() - start).x / (8.0 - 2.0 * slowing);
            expect(&format!("{name}: way over theory"), way, 0.995..1.005);
            expect(&format!("{name}: highest hop"), most(hops), ..1e-3);
        }
    }
}

#[test]
fn the_seams_of_a_concave_sledge_do_not_catch_on_pegs() {
    let pegs = (7..16).map(|k| Shape::circle([0.25 * k as f32, -0.05], 0.05));
    let mut world = open_world(pegs.map(|peg| BodyDef::fixed(peg).friction(0.0)));
    let top = (0..=16).rev().map(|k| [0.25 * k as f32, 0.1 + 0.2 * (k % 2) as f32]);
    let sledge = Shape::polygon((0..=16).map(|k| [0.25 * k as f32, 0.0]).chain(top));
    let sledge = BodyDef::dynamic(sledge, 500.0).friction(0.0).velocity([2.0, 0.0]);
    let sledge = world.add_body(sledge).unwrap();
    run(&mut world, 0.7);
    expect("its speed", body(&world, sledge).velocity().x, 1.995..2.005);
}

#[test]
fn a_fast_crate_does_not_cut_into_a_ramp_at_its_foot() {
    let wedge = Shape::polygon([[3.0, 0.0], [6.0, 0.0], [6.0, 1.5]]);
    for ramp in [wedge, Shape::polyline([[3.0, 0.0], [6.0, 1.5]])] {
        let mut world = Bench::Cpu.tank(0.05, [8.0, 4.0]);
        world.add_body(BodyDef::fixed(ramp).friction(0.0)).unwrap();
        let def = crate_at([2.013, 0.0], 0.5, 500.0).friction(0.0).velocity([5.0, 0.0]);
        let id = world.add_body(def).unwrap();
        let depth = |at: &Vec2| (0.5 * (at.x - 3.0) - at.y) / 1.25f32.sqrt();
        let corners = record(&mut world, 0.4, 48, |it| body(it, id).shape().outline()).concat();
        expect("its deepest", most(corners.iter().map(depth)), ..2e-3);
        expect("its height", body(&world, id).position().y, 0.4..);
    }
}

#[test]
fn real_steps_and_walls_still_stop_a_crate() {
    let obstacles = [
        Shape::rect([3.0, 0.0], [3.5, 0.5]),
        Shape::rect([3.0, -0.5], [3.5, 0.01]),
        Shape::polyline([[3.0, 0.0], [3.0, 1.0]]),
        Shape::polyline([[3.0, 0.0], [3.01, 1.0]]),
    ];
    for obstacle in obstacles {
        let floor = seamed_floors().swap_remove(0).1.into_iter().chain([BodyDef::fixed(obstacle)]);
        let mut world = open_world(floor.map(|def| def.friction(0.0)));
        let plank = BodyDef::dynamic(Shape::rect([1.0, 0.0], [2.0, 0.05]), 500.0);
        let id = world.add_body(plank.friction(0.0).velocity([2.0, 0.0])).unwrap();
        let fronts = record(&mut world, 0.7, 42, |it| body(it, id).shape().bounds().1.x);
        expect("how far it gets", most(fronts), 2.99..3.005);
    }
}

#[test]
fn a_ball_keeps_its_energy_through_a_bowl_of_segments() {
    let arc = (0..=128).map(|k| 2.0 * Vec2::from_angle(PI + PI * k as f32 / 128.0));
    let mut world = open_world([BodyDef::fixed(Shape::polyline(arc)).friction(0.0)]);
    let start = 1.8 * Vec2::from_angle(-0.75 * PI);
    let ball = BodyDef::dynamic(Shape::circle(start, 0.2), 500.0).friction(0.0);
    let ball = world.add_body(ball).unwrap();
    let path = record(&mut world, 1.8, 108, |it| body(it, ball).position());
    let height = most(path.iter().filter(|at| at.x > 0.0).map(|at| at.y));
    // Each of the 64 corners takes the share sin²(π/128) of its kinetic energy.
    expect("the share of its height regained", (height + 1.8) / (start.y + 1.8), 0.95..1.0);
    expect("its deepest", most(path.iter().map(|at| at.length())), ..1.801);
}

#[test]
fn a_crate_sunk_in_tiles_comes_out_on_top() {
    let mut world = open_world(seamed_floors().swap_remove(0).1);
    let id = world.add_body(crate_at([2.25, -0.3], 0.5, 500.0)).unwrap();
    run(&mut world, 2.0);
    expect("its miss", body(&world, id).position().distance(Vec2::new(2.5, 0.25)), ..0.01);
}

fn hall() -> WorldDef {
    WorldDef::new(0.03).walls([0.0, 0.0], [40.0, 4.0])
}

#[test]
fn a_ball_bounces_by_the_greater_restitution() {
    for (own, of_wall) in [(1.0, 0.0), (0.0, 1.0), (0.8, 0.3), (0.2, 0.5f32)] {
        for drop in [1.0, 0.313] {
            let mut world = Bench::Cpu.world(hall().wall_restitution(of_wall));
            let ball = BodyDef::dynamic(Shape::circle([1.0, 0.1 + drop], 0.1), 500.0);
            let ball = world.add_body(ball.restitution(own)).unwrap();
            let flight = record(&mut world, 4.0, 240, |it| {
                let ball = body(it, ball);
                let (height, rising) = (ball.position().y - 0.1, ball.velocity().y);
                (rising, height + 0.5 * rising * rising / G)
            });
            let first = flight.iter().find(|(rising, _)| *rising > 0.0).unwrap().1;
            let restitution = of_wall.max(own);
            // It may turn a substep's travel above the floor.
            let early = (2.0 * G * drop).sqrt() / 480.0 * (1.0 - restitution.powi(2));
            expect("metres above theory", first - drop * restitution.powi(2), -1e-3..1e-3 + early);
            if restitution == 1.0 {
                expect("after 4 s", flight[239].1 / drop, 0.998..1.002);
            }
        }
    }
}

#[test]
fn bouncy_bodies_come_to_rest() {
    let mut world = Bench::Cpu.world(hall().wall_restitution(0.7));
    world.add_body(BodyDef::dynamic(Shape::circle([1.0, 0.6], 0.1), 500.0)).unwrap();
    world.add_body(crate_at([3.0, 0.5], 0.3, 500.0).angle(0.3)).unwrap();
    run(&mut world, 5.0);
    assert!(world.is_at_rest(), "{:?}", motions(&world));
}

#[test]
fn a_crate_slows_by_the_geometric_mean_of_the_frictions() {
    for (own, of_wall, slip) in [
        (0.1, 0.4, false),
        (0.0, 0.5, false),
        (0.5, 0.0, false),
        (0.3, 0.3, false),
        (0.5, 0.5, true),
    ] {
        let mut world = Bench::Cpu.world(hall().wall_friction(of_wall).slip(slip));
        let def = crate_at([1.0, 0.0], 0.5, 500.0).friction(own).velocity([4.0, 0.0]);
        let id = world.add_body(def).unwrap();
        run(&mut world, 1.0);
        let friction = if slip { 0.0 } else { f32::sqrt(own * of_wall) };
        let found = (4.0 - body(&world, id).velocity().x) / G;
        expect("friction less theory", found - friction, -0.003..0.003);
    }
}

#[test]
fn the_walls_keys_are_checked_captured_and_saved() {
    let build = |keys: &str| {
        let text = format!("[world]\nspacing = 0.1\nwalls = [[0, 0], [1, 1]]\n{keys}");
        Scene::parse(&text)?.build(Bench::Cpu.backend())
    };
    let world = build("wall_friction = 0.25\nwall_restitution = 0.75").unwrap();
    let captured = Scene::capture(&world).build(Bench::Cpu.backend()).unwrap();
    let resumed = World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap();
    for world in [world, captured, resumed] {
        assert_eq!((world.wall_friction(), world.wall_restitution()), (0.25, 0.75));
    }
    for (key, value) in [("wall_friction", -1.0), ("wall_restitution", 1.5)] {
        let error = build(&format!("{key} = {value}")).unwrap_err().to_string();
        assert!(error.contains(key) && error.contains("line 4"), "{error}");
    }
}

#[test]
fn a_fast_wheel_keeps_its_spin_and_rolls_as_theory_says() {
    for (radius, spin) in [(0.01, 900.0), (0.03, 300.0), (0.2, 60.0)] {
        let wheel = |height| BodyDef::dynamic(Shape::circle([1.0, height], radius), 500.0);
        let mut world = Bench::Cpu.world(hall());
        let [flying, rolling] =
            [3.0, radius].map(|height| world.add_body(wheel(height).spin(-spin)).unwrap());
        run(&mut world, 0.5);
        expect("spin kept", -body(&world, flying).spin() / spin, 0.999..1.001);
        expect("angle over theory", -body(&world, flying).angle() / (0.5 * spin), 0.999..1.001);
        world.remove_body(flying).unwrap();
        run(&mut world, 0.5);
        // A disc keeps its angular momentum about the floor, and so a third of its spin.
        let (start, angle) = (body(&world, rolling).position(), body(&world, rolling).angle());
        run(&mut world, 0.5);
        let wheel = body(&world, rolling);
        expect("speed over theory", wheel.velocity().x / (spin * radius / 3.0), 0.98..1.02);
        let unrolled = (angle - wheel.angle()) * radius;
        expect("way over the rim's", (wheel.position() - start).x / unrolled, 0.98..1.02);
    }
}

#[test]
fn a_ball_does_not_sleep_where_it_turns_on_a_ramp() {
    for (slope, dt) in [(0.05f32, FRAME), (0.05, 0.5), (0.005, FRAME), (0.005, 0.25)] {
        let down = Vec2::new(1.0, -slope).normalize();
        let ramp = Shape::polygon([-4.0 * down, 20.0 * down, Vec2::new(-4.0, -2.0)]);
        let mut world = open_world([BodyDef::fixed(ramp)]);
        // It turns after 2 s.
        let pull = -2.0 / 3.0 * G * down.y;
        let ball = BodyDef::dynamic(Shape::circle(0.2 * down.perp(), 0.2), 500.0);
        let ball = world.add_body(ball.velocity(-2.0 * pull * down).spin(10.0 * pull)).unwrap();
        record(&mut world, 6.0, (6.0 / dt).round() as usize, |_| ());
        let way = body(&world, ball).position().dot(down);
        expect("way over theory", way / (6.0 * pull), 0.98..1.02);
    }
}

#[test]
fn a_ball_swings_on_in_a_wide_bowl() {
    let arc = (-60..=60).map(|k| 0.02 * k as f32).map(|x| [x, x * x / 20.0]);
    let mut world = open_world([BodyDef::fixed(Shape::polyline(arc))]);
    let ball = BodyDef::dynamic(Shape::circle([0.3, 0.2046], 0.2), 500.0);
    let ball = world.add_body(ball).unwrap();
    let path = record(&mut world, 10.0, 600, |it| body(it, ball).position().x);
    let theory = 2.0 * PI * (1.5 * (10.0 - 0.2) / G).sqrt();
    expect("period over theory", period(&path, FRAME) / theory, 0.98..1.02);
}

#[test]
fn a_slow_ball_rolls_on_and_what_friction_holds_sleeps() {
    let mut world = Bench::Cpu.world(hall());
    let ball = BodyDef::dynamic(Shape::circle([1.0, 0.2], 0.2), 500.0);
    let ball = world.add_body(ball.velocity([0.005, 0.0]).spin(-0.025)).unwrap();
    run(&mut world, 4.0);
    expect("its way", body(&world, ball).position().x - 1.0, 0.019..0.021);

    let mut world = Bench::Cpu.world(hall().gravity([0.3 * G, -G]));
    world.add_body(crate_at([30.0, 0.0], 0.5, 500.0)).unwrap();
    run(&mut world, 1.5);
    assert!(world.is_at_rest(), "on a slope");
}

#[test]
fn a_heap_of_crates_goes_to_sleep() {
    for corner in [Vec2::ZERO, Vec2::new(500.0, -300.0)] {
        let def = WorldDef::new(0.03).walls(corner, corner + Vec2::new(2.0, 5.0));
        let mut world = Bench::Cpu.world(def);
        for k in 0..20 {
            let at = corner + Vec2::new(0.15 + 0.45 * (k % 4) as f32, 0.2 + 0.5 * (k / 4) as f32);
            world.add_body(crate_at(at, 0.3, 500.0).angle(k as f32)).unwrap();
        }
        while !world.is_at_rest() && world.time() < 8.0 {
            world.step(FRAME).unwrap();
        }
        expect("seconds to rest", world.time() as f32, ..8.0);
    }
}

/// A resumed world lays its obstacles out afresh, so it checks every edit made in place.
#[test]
fn a_map_that_is_dug_and_built_under_water_resumes_to_the_bit() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut world = Bench::Cpu.world(WorldDef::game(0.1));
    let tile = |x: i32, y: i32| {
        let corner = 0.3 * Vec2::new(x as f32, y as f32);
        BodyDef::fixed(Shape::rect(corner, corner + 0.3))
    };
    let mut tiles: Vec<_> = (-40..40).map(|k| tile(k >> 2, (k & 3) - 4)).collect();
    tiles.push(BodyDef::fixed(Shape::polyline([[-1.0, 0.4], [0.0, 0.3]])));
    let mut tiles: Vec<_> = tiles.into_iter().map(|def| world.add_body(def).unwrap()).collect();
    world.add_body(crate_at([1.2, 0.1], 0.4, 500.0)).unwrap();
    world.fill(&Shape::rect([-1.0, 0.0], [1.0, 0.7]), WATER).unwrap();
    for round in 0..24 {
        for _ in 0..4 {
            world.remove_body(tiles.swap_remove(random.usize(..tiles.len()))).unwrap();
        }
        let (x, y) = (random.i32(-12..12), random.i32(-9..0));
        let peg = BodyDef::fixed(Shape::circle([0.3 * x as f32, 0.3 * y as f32], 0.1));
        tiles.push(world.add_body(if round % 4 == 0 { peg } else { tile(x, y) }).unwrap());
        if round % 6 == 5 {
            world.place_body(tiles[0], [0.1 * x as f32, -0.2], 0.5).unwrap();
            world.set_gravity([random.f32(), -G]).unwrap();
        }
        let mut copy = World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap();
        for world in [&mut world, &mut copy] {
            run(world, 2.0 * FRAME);
        }
        assert_eq!((world.positions(), motions(&world)), (copy.positions(), motions(&copy)));
    }
}

#[test]
fn obstacles_of_every_size_are_found_until_they_are_removed() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut point = || 40.0 * Vec2::new(random.f32(), random.f32()) - 20.0;
    let mut world = open_world([]);
    let mut discs: Vec<_> = (0..120)
        .map(|k| Shape::circle(point(), 0.01 * 1.05f32.powi(k)))
        .map(|disc| (world.add_body(BodyDef::fixed(disc.clone())).unwrap(), disc))
        .collect();
    while discs.len() > 1 {
        let corners = discs.iter().flat_map(|(_, disc)| {
            let (low, high) = disc.bounds();
            [0.1, 0.16, 0.84, 0.9].map(|share| low.lerp(high, share))
        });
        for at in corners {
            assert_eq!(world.is_free(at), !discs.iter().any(|(_, disc)| disc.contains(at)), "{at}");
        }
        for (id, _) in discs.split_off(discs.len() / 2) {
            world.remove_body(id).unwrap();
        }
    }
}

#[test]
fn a_sleeping_crate_falls_through_a_hole_dug_under_it() {
    let mut world = open_world(seamed_floors().swap_remove(0).1);
    let id = world.add_body(crate_at([2.05, 0.0], 0.4, 500.0)).unwrap();
    run(&mut world, 1.0);
    assert!(world.is_at_rest());
    let under = world.bodies().find(|(_, it)| it.shape().contains([2.25, -0.25])).unwrap().0;
    world.remove_body(under).unwrap();
    run(&mut world, 1.0);
    expect("its height", body(&world, id).position().y, -0.301..-0.299);
}

#[test]
fn odd_shapes_thrown_at_jagged_ground_stay_out_of_it() {
    let ell = [[0.0, 0.0], [2.0, 0.0], [2.0, 0.5], [0.5, 0.5], [0.5, 2.0], [0.0, 2.0]];
    let mut deepest = 0.0f32;
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let top: Vec<_> = (0..=20).map(|k| Vec2::new(0.3 * k as f32, 0.7 * random.f32())).collect();
        let solid = |top: &[Vec2]| {
            let feet = [top[top.len() - 1], top[0]].map(|end| end.with_y(-1.0));
            Shape::polygon(top.iter().copied().chain(feet))
        };
        let (surface, ground) = (Shape::polyline(top.clone()), solid(&top));
        let obstacles = match seed % 3 {
            0 => vec![surface.clone()],
            1 => vec![ground.clone()],
            _ => top.windows(2).map(solid).collect(),
        };
        let mut world = Bench::Cpu.world(WorldDef::new(0.05).walls([0.0, -1.0], [6.0, 8.0]));
        obstacles.into_iter().for_each(|it| _ = world.add_body(BodyDef::fixed(it)).unwrap());
        let throw = |k: usize| {
            let (at, size) = (Vec2::new(0.5 + 0.7 * k as f32, 1.5), 0.03 + 0.15 * random.f32());
            let corners = if k.is_multiple_of(2) { &ell[..] } else { &[ell[0], ell[1], ell[5]] };
            let shape = Shape::polygon(corners.iter().map(|&it| at + size * Vec2::from(it)));
            let def = BodyDef::dynamic(shape, 500.0).angle(6.0 * random.f32());
            let velocity = [16.0 * random.f32() - 8.0, -12.0 * random.f32()];
            world.add_body(def.velocity(velocity).friction(random.f32())).unwrap()
        };
        let thrown: Vec<_> = (0..8).map(throw).collect();
        let corners = record(&mut world, 1.5, 90, |it| {
            thrown.iter().flat_map(|&id| body(it, id).shape().outline()).collect::<Vec<_>>()
        });
        let buried = corners.into_iter().flatten().filter(|&at| ground.contains(at));
        deepest = buried.map(|at| surface.distance(at)).fold(deepest, f32::max);
    }
    expect("the deepest corner, in spacings", deepest / 0.05, ..0.5);
}
