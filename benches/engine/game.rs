//! The most particles that each preset steps 60 times a second.

use crate::race::*;
use vorofluid::{Backend, WorldDef};

/// Whether 19 frames in 20 of the dam break's two seconds take under 1/60 s.
fn keeps_up(def: WorldDef) -> bool {
    let mut runner = Runner::new(tank(def, 2.0, Backend::cpu().threads(2)));
    (0..120).filter(|_| runner.step(FRAME) > FRAME).take(7).count() <= 6
}

pub fn run() {
    for (name, preset) in
        [("default", WorldDef::new as fn(f32) -> WorldDef), ("game", WorldDef::game)]
    {
        let (mut enough, mut too_many) = (1_000, 256_000);
        while too_many > enough + enough / 20 {
            let particles = usize::isqrt(enough * too_many);
            *(if keeps_up(preset(spacing_for(particles))) { &mut enough } else { &mut too_many }) =
                particles;
        }
        println!("  {name}: {enough} particles at 60 frames a second");
    }
}
