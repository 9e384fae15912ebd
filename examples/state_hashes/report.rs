//! Running the scenes and the game, for a line of text each.

use super::game::{FRAME, FRAMES, Game};
use std::error::Error;
use std::fmt::Write;
use vorofluid::{Backend, Scene, World};

const FRAMES_PER_SNAPSHOT: u32 = 7;

/// Runs each scene for `seconds`, or to its end if that is sooner, and then the whole game. If it
/// `rolls_back`, the worlds are often resumed from snapshots, which must change nothing.
pub fn report(seconds: f32, rolls_back: bool) -> Result<String, Box<dyn Error>> {
    let backend = Backend::cpu().deterministic(true);
    let resume = |world: &mut World, frame: u32| {
        if rolls_back && frame.is_multiple_of(FRAMES_PER_SNAPSHOT) {
            *world = World::from_snapshot(&world.snapshot(), backend.clone())?;
        }
        Ok::<_, vorofluid::Error>(())
    };
    let mut text = String::new();
    for name in Scene::builtin_names() {
        let scene = Scene::builtin(name)?;
        let mut world = scene.build(backend.clone())?;
        for frame in 0..(seconds.min(scene.seconds().unwrap_or(2.0)) / FRAME).round() as u32 {
            resume(&mut world, frame)?;
            world.step(FRAME)?;
        }
        writeln!(text, "{:016x} {name}", world.state_hash())?;
    }

    let (game, mut world) = Game::new(backend.clone())?;
    for frame in 1..=FRAMES {
        resume(&mut world, frame)?;
        game.play(&mut world, frame)?;
        if frame.is_multiple_of(30) {
            let seen = crc32fast::hash(game.look(&world)?.as_bytes());
            writeln!(
                text,
                "{:016x} game at frame {frame}, which sees {seen:08x}",
                world.state_hash()
            )?;
        }
    }
    Ok(text)
}
