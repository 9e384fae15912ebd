//! State that no getter shows survives too. Each test follows one of the worlds in `worlds.rs`.

use crate::fixture::Fixture;
use crate::record::particles;
use crate::support::*;
use crate::worlds::{FORCE, PUSHED, TARGET};
use vorofluid::{BodyKind, ParticleId, Shape, Vec2, World};

on_each_backend!(
    a_sleeping_pool_sleeps_on_until_it_is_touched,
    a_still_pool_gets_no_jolt,
    pending_forces_and_moves_act_for_one_step,
    a_nozzle_carries_its_thread_and_then_lets_go,
    colours_go_on_mixing,
    a_cup_far_away_holds_its_water_and_a_lost_body_falls_on,
);

fn open(name: &str, bench: Bench) -> impl Iterator<Item = World> {
    Fixture::named(name).into_iter().map(move |fixture| fixture.open(bench))
}

fn a_sleeping_pool_sleeps_on_until_it_is_touched(bench: Bench) {
    for mut world in open("asleep", bench) {
        let (raft, body) = world.bodies().last().unwrap();
        let (positions, afloat, mass) = (world.positions().to_vec(), body.position(), body.mass());
        run(&mut world, 1.0);
        assert!(world.is_at_rest() && world.positions() == positions);
        assert_eq!((world.body(raft).unwrap().position(), world.stats().substeps), (afloat, 0));

        world.apply_body_impulse(raft, [0.0, -0.3 * mass], afloat).unwrap();
        let dips = record(&mut world, 0.4, 24, |world| {
            (afloat.y - world.body(raft).unwrap().position().y) / world.spacing()
        });
        assert!(world.positions() != positions);
        expect("the raft's deepest dip in spacings", most(dips), 0.02..1.0);
    }
}

fn a_still_pool_gets_no_jolt(bench: Bench) {
    for mut world in open("still", bench) {
        assert!(!world.is_at_rest());
        let height = centre(world.positions()).y;
        let states = record(&mut world, 0.4, 48, |world| {
            (rms_speed(world), (centre(world.positions()).y - height).abs(), mean_pressure(world))
        });
        expect("the highest rms speed", most(states.iter().map(|state| state.0)), ..0.05);
        let shift = most(states.iter().map(|state| state.1)) / world.spacing();
        expect("the centre's largest shift in spacings", shift, ..0.1);
        let pressure = mean(states.iter().map(|state| state.2));
        expect("mean pressure over hydrostatic", pressure / (1000.0 * G * height), 0.85..1.15);
    }
}

fn mean_pressure(world: &World) -> f32 {
    mean(world.pressures().iter().copied())
}

fn pending_forces_and_moves_act_for_one_step(bench: Bench) {
    for mut world in open("pending", bench) {
        let (pushed, before) = particles(&world).find(|(_, own)| own.user_data == PUSHED).unwrap();
        let (swept, _) = world.bodies().find(|(_, own)| own.kind() == BodyKind::Kinematic).unwrap();
        assert!(world.body(swept).unwrap().position().distance(TARGET.0) > world.spacing());
        let (dt, velocity) = (0.05, |world: &World| world.particle(pushed).unwrap().velocity);
        let gain = FORCE / before.mass * dt;
        for _ in 0..2 {
            world.step(dt).unwrap();
            let error = (velocity(&world) - before.velocity).distance(gain) / gain.length();
            expect("error in the velocity gained", error, ..0.01);
            let body = world.body(swept).unwrap();
            expect("metres from the target", body.position().distance(TARGET.0), ..1e-4);
            expect("radians from the target", (body.angle() - TARGET.1).abs(), ..1e-4);
        }
    }
}

fn a_nozzle_carries_its_thread_and_then_lets_go(bench: Bench) {
    for mut world in open("flows", bench) {
        let honey = world.find_material("honey").unwrap();
        let nozzle = *world.emitters().find(|(_, own)| own.material() == honey).unwrap().1;
        let mouth = Shape::circle(nozzle.position, 1.5 * world.spacing());
        let held = world.particles_in(&mouth).unwrap();
        let slips = |world: &World| -> Vec<f32> {
            let velocity = |&id: &ParticleId| world.particle(id).unwrap().velocity;
            held.iter().map(|id| velocity(id).distance(nozzle.velocity())).collect()
        };
        // Falling freely, they would gain 0.2 m/s.
        world.step(0.02).unwrap();
        expect("the largest slip in the mouth", most(slips(&world)), ..0.02);
        run(&mut world, 0.4);
        expect("the mean slip once out of it", mean(slips(&world)), 0.05..);
    }
}

fn colours_go_on_mixing(bench: Bench) {
    for mut world in open("materials", bench) {
        let ink = world.find_material("ink").unwrap();
        let redness = |world: &World| {
            let inks = particles(world).filter(|(_, own)| own.material == ink);
            let reds: Vec<f32> = inks.map(|(_, own)| own.colour[0]).collect();
            let average = mean(reds.iter().copied());
            (average, mean(reds.iter().map(|red| (red - average).powi(2))))
        };
        let before = redness(&world);
        run(&mut world, 0.2);
        let after = redness(&world);
        expect("change in the mean red", (after.0 - before.0).abs(), ..1e-4);
        expect("share of its variance left", after.1 / before.1, ..0.9);
    }
}

fn a_cup_far_away_holds_its_water_and_a_lost_body_falls_on(bench: Bench) {
    for mut world in open("far", bench) {
        let (low, high) = world.bodies().next().unwrap().1.shape().bounds();
        let (lost, body) = world.bodies().last().unwrap();
        let (start, velocity) = (body.position(), body.velocity());
        expect("spacings fallen", (low.y - start.y) / world.spacing(), 1000.0..);
        run(&mut world, 0.25);
        assert!(world.positions().iter().all(|&at| at.clamp(low, high) == at));
        let fallen = start + 0.25 * (velocity + 0.125 * world.gravity());
        let gap: Vec2 = world.body(lost).unwrap().position() - fallen;
        expect("metres from a free fall", gap.length(), ..0.05);
    }
}
