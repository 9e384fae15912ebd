//! Playing the game through.

use crate::game::{Game, State};
use vorofluid::Vec2;

/// From the foot of the mill cave to the cellar.
const RACE: &[[f32; 2]] = &[[1.9, 0.95], [2.65, 0.6]];
/// From the pond onto the wheel's left side.
const CHUTE: &[[f32; 2]] = &[[1.7, 1.65], [1.65, 1.95], [1.2, 2.25]];

/// Drags the spade along each of `strokes` at 2 m/s, and plays on for up to `seconds` in all.
fn play(strokes: &[&[[f32; 2]]], seconds: f64) -> Game {
    let (mut game, dt) = (Game::new().unwrap(), 1.0 / 60.0);
    for leg in strokes.iter().flat_map(|stroke| stroke.windows(2)) {
        let (mut at, end) = (Vec2::from(leg[0]), Vec2::from(leg[1]));
        while at != end {
            let next = at.move_towards(end, 2.0 * dt);
            game.dig(std::mem::replace(&mut at, next), next).unwrap();
            game.step(dt).unwrap();
        }
    }
    while game.state == State::Playing && game.world.time() < seconds {
        game.step(dt).unwrap();
    }
    println!("after {:.1} s: {}", game.world.time(), game.status().unwrap());
    game
}

#[test]
fn water_led_over_the_wheel_wins() {
    assert_eq!(play(&[RACE, CHUTE], 10.0).state, State::Won);
}

#[test]
fn with_no_digging_nothing_happens() {
    let game = play(&[], 20.0);
    assert_eq!(game.state, State::Playing);
    assert!(game.world.is_at_rest() && game.world.positions().iter().all(|at| at.y > 2.2));
}

#[test]
fn the_gate_stops_water_that_has_missed_the_wheel() {
    let game = play(&[&[[2.75, 0.9], [2.7, 1.9], [1.2, 2.25]]], 6.0);
    assert_eq!(game.state, State::Playing);
    assert!(game.world.positions().iter().any(|at| at.x > 2.95));
    assert!(game.world.positions().iter().all(|at| at.x < 3.1));
}

#[test]
fn digging_into_the_crack_loses() {
    assert_eq!(play(&[&[[0.9, 1.7], [0.9, 2.3]]], 10.0).state, State::Lost);
}
