//! `Backend::deterministic` and the state hash, as a lockstep or rollback game uses them.
//! `scripts/check-platforms` compares one platform with another.

use crate::game::{FRAME, Game};
use vorofluid::{Backend, BodyDef, MaterialId, Shape, World, WorldDef};

/// The game's hash at each frame, with `meddle` called before it.
#[cfg(feature = "deterministic")]
fn hashes(threads: usize, mut meddle: impl FnMut(&Game, &mut World, u32)) -> Vec<u64> {
    let (game, mut world) = Game::new(portable().threads(threads)).unwrap();
    let play = |frame| {
        meddle(&game, &mut world, frame);
        game.play(&mut world, frame).unwrap();
        world.state_hash()
    };
    (1..=60).map(play).collect()
}

fn portable() -> Backend {
    Backend::cpu().deterministic(true)
}

#[cfg(feature = "deterministic")]
#[test]
fn a_peer_that_rolls_back_a_wrong_guess_stays_in_step() {
    let rolling_back = hashes(3, |game, world, frame| {
        if frame % 9 == 1 {
            let (saved, hash) = (world.snapshot(), world.state_hash());
            world.explode([1.0, 0.3], 0.5, 2.0).unwrap();
            game.play(world, frame).unwrap();
            *world = World::from_snapshot(&saved, portable().threads(2)).unwrap();
            assert_eq!(world.state_hash(), hash);
        }
    });
    assert_eq!(rolling_back, hashes(1, |_, _, _| {}));
}

#[cfg(feature = "deterministic")]
#[test]
fn a_peer_that_looks_or_draws_differently_stays_in_step() {
    let curious = hashes(1, |game, world, frame| {
        world.set_foam_amount(0.0).unwrap();
        if frame % 5 == 0 {
            game.look(world).unwrap();
            world.set_colour(world.ids()[0], [0.5; 4]).unwrap();
            _ = (world.substeps_for(1.0), world.warnings(), vorofluid::Scene::capture(world));
        }
    });
    assert_eq!(curious, hashes(1, |_, _, _| {}));
}

#[test]
fn the_hash_tells_apart_worlds_that_differ_by_one_bit() {
    const NEXT: f32 = 1f32.next_up();
    let hash_after = |edit: fn(&mut World)| {
        let mut world = World::new(WorldDef::new(0.25), Backend::cpu()).unwrap();
        world.spawn([0.0, 0.0], MaterialId::WATER).unwrap();
        let ball = BodyDef::dynamic(Shape::circle([3.0, 0.0], 1.0), 500.0);
        world.add_body(ball.spin(1.0)).unwrap();
        world.set_velocity(world.ids()[0], [1.0, 0.0]).unwrap();
        edit(&mut world);
        world.state_hash()
    };
    let edits: [fn(&mut World); 5] = [
        |_| {},
        |world| world.set_velocity(world.ids()[0], [0.0, 1.0]).unwrap(),
        |world| world.set_velocity(world.ids()[0], [NEXT, 0.0]).unwrap(),
        |world| {
            let ball = world.bodies().next().unwrap().0;
            world.set_body_velocity(ball, [0.0, 0.0], NEXT).unwrap();
        },
        |world| world.step(FRAME).unwrap(),
    ];
    let distinct = std::collections::BTreeSet::from(edits.map(hash_after));
    assert_eq!(distinct.len(), edits.len());
    let negative_zero =
        hash_after(|world| world.set_velocity(world.ids()[0], [1.0, -0.0]).unwrap());
    assert_eq!(negative_zero, hash_after(edits[0]));
}

#[test]
fn the_setting_is_refused_where_it_cannot_be_kept() {
    let refusal = |backend| Game::new(backend).err().map(|error| error.to_string());
    let on_gpu = refusal(Backend::gpu().deterministic(true)).unwrap();
    if cfg!(feature = "deterministic") {
        assert!(on_gpu.contains("needs the CPU back end"), "{on_gpu}");
        assert_eq!(refusal(Backend::auto().deterministic(true)), None);
    } else {
        assert!(refusal(portable()).unwrap().contains("`deterministic` feature"));
    }
}
