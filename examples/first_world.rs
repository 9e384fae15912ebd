//! A dam break, drawn in the terminal: `cargo run --release --example first_world`

use vorofluid::{Backend, MaterialId, Shape, World, WorldDef};

fn main() -> Result<(), vorofluid::Error> {
    let tank = WorldDef::new(0.02).walls([0.0, 0.0], [2.0, 1.0]);
    let mut world = World::new(tank, Backend::auto())?;
    world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.8]), MaterialId::WATER)?;
    for _ in 0..300 {
        world.step(1.0 / 60.0)?;
        let mut screen = [[' '; 80]; 20];
        for position in world.positions() {
            screen[19 - (position.y * 20.0) as usize][(position.x * 40.0) as usize] = '█';
        }
        println!("\x1b[H\x1b[J{}", screen.map(String::from_iter).join("\n"));
        std::thread::sleep(std::time::Duration::from_millis(16));
    }
    Ok(())
}
