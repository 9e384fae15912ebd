//! The most particles that each preset steps 60 times a second.

use crate::race::*;
use vorofluid::{Backend, WorldDef};

/// Whether the dam break's second second, the dearer one, takes under a second.
fn keeps_up(def: WorldDef) -> bool {
    let mut runner = Runner::new(tank(def, 2.0, Backend::cpu().threads(2)));
    (0..120).map(|_| runner.step(FRAME)).skip(60).sum::<f64>() < 1.0
}

pub fn run() {
    let defs = [WorldDef::new(0.01), WorldDef::game(0.01)];
    let [default, game] = race(defs.map(|def| tank(def, 2.0, Backend::cpu().threads(2))), 120);
    println!("  the game preset against the default: {:.2}×", default.seconds / game.seconds);
    for (name, preset) in
        [("default", WorldDef::new as fn(f32) -> WorldDef), ("game", WorldDef::game)]
    {
        let (mut enough, mut too_many) = (2_000, 64_000);
        while too_many > enough + enough / 20 {
            let particles = usize::isqrt(enough * too_many);
            *(if keeps_up(preset(spacing_for(particles))) { &mut enough } else { &mut too_many }) =
                particles;
        }
        println!("  {name}: {enough} particles at 60 frames a second");
    }
}
