//! A small game for the terminal: row a crate over the waves, and past a waterfall that comes and
//! goes, without taking on too much water. With no terminal it plays itself and prints the result.
//!
//!     cargo run --release --example boat

use console::{Key, Term};
use std::error::Error;
use std::fmt::Write;
use std::time::{Duration, Instant};
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{
    Backend, BodyDef, BodyId, Crossing, Emitter, EmitterId, MaterialId, Matter, RegionId, Shape,
    Track, Vec2, World, WorldDef,
};

const FRAME: f32 = 1.0 / 30.0;
/// Places along the lake, in metres.
const START: Vec2 = Vec2::new(1.5, 0.75);
const WATERFALL: f32 = 3.7;
const HARBOUR: f32 = 5.5;
/// The oars' pull, in newtons.
const THRUST: f32 = 450.0;
/// The boat is swamped with more particles than this aboard.
const CAPACITY: i32 = 25;

struct Game {
    world: World,
    boat: BodyId,
    cargo: BodyId,
    waterfall: EmitterId,
    hold: RegionId,
    aboard: i32,
}

impl Game {
    fn new() -> Result<Self, vorofluid::Error> {
        let lake = WorldDef::new(0.05).walls([0.0, 0.0], [6.5, 2.2]).compression(0.05);
        let mut world = World::new(lake, Backend::cpu())?;
        let stroke = Track::new().to(0.9, [0.1, 0.0], 0.0).to(1.8, [0.0, 0.0], 0.0);
        let paddle = BodyDef::kinematic(Shape::rect([-0.3, -0.1], [0.05, 1.3]));
        world.add_body(paddle.track(stroke.eased().repeated()))?;

        let side = [[0.5, -0.15], [0.75, 0.3], [0.63, 0.3], [0.45, 0.0]].map(Vec2::from);
        let mirrored = side.into_iter().rev().map(|corner| corner * Vec2::new(-1.0, 1.0));
        let hull = Shape::polygon(side.into_iter().chain(mirrored).map(|corner| START + corner));
        let boat = world.add_body(BodyDef::dynamic(hull, 500.0))?;
        let cargo = Shape::rect(START + Vec2::new(-0.12, 0.0), START + Vec2::new(0.12, 0.24));
        let cargo = world.add_body(BodyDef::dynamic(cargo, 400.0))?;
        world.fill(&Shape::rect([0.0, 0.0], [6.5, 0.72]), MaterialId::WATER)?;

        // The waterfall's particles expire, so the lake keeps its level.
        let spray = Matter::new(MaterialId::WATER).velocity([0.0, -2.0]).lifetime(6.0);
        let waterfall = Emitter::new([WATERFALL, 2.1], 0.1, spray.colour([0.6, 0.85, 1.0, 1.0]));
        let waterfall = world.add_emitter(waterfall)?;
        let hold = world.add_region(Shape::circle(START, 0.1))?;
        Ok(Self { world, boat, cargo, waterfall, hold, aboard: 0 })
    }

    /// Seconds until the waterfall next pours, or below zero while it does.
    fn dry_spell(&self) -> f32 {
        3.0 - (self.world.time() as f32 + 3.0) % 5.5
    }

    /// Plays one frame with the oars at −1, 0 or 1. Returns the ending, if this is it.
    fn play(&mut self, oars: f32) -> Result<Option<&'static str>, vorofluid::Error> {
        let mut waterfall = *self.world.emitter(self.waterfall)?;
        waterfall.duration = if self.dry_spell() <= 0.0 { FRAME } else { 0.0 };
        self.world.set_emitter(self.waterfall, waterfall)?;

        let boat = self.world.body(self.boat)?;
        let (centre, ahead) = (boat.position(), Vec2::from_angle(boat.angle()));
        let hold = [[-0.45, 0.0], [0.45, 0.0], [0.6, 0.35], [-0.6, 0.35]];
        let hold = Shape::polygon(hold.map(|corner| centre + ahead.rotate(corner.into())));
        self.world.set_region(self.hold, hold)?;
        self.world.apply_body_impulse(self.boat, oars * THRUST * FRAME * ahead, centre)?;
        self.world.step(FRAME)?;

        for event in self.world.region_events() {
            self.aboard += if event.crossing == Crossing::Entered { 1 } else { -1 };
        }
        let cargo = self.world.body(self.cargo)?.position();
        Ok(if self.aboard > CAPACITY {
            Some("Swamped!")
        } else if cargo.distance(centre) > 0.8 {
            Some("Crate overboard!")
        } else {
            (centre.x > HARBOUR).then_some("Delivered!")
        })
    }

    /// Draws two pixels in each character: the upper as its foreground, the lower as background.
    fn draw(&self, columns: u32) -> String {
        let camera = Camera::fit(Camera::area_of(&self.world), [columns, columns / 6 * 2]);
        let picture = Picture::draw(&self.world, &camera, View::Liquid);
        let mut text = String::from("\x1b[H");
        for rows in picture.pixels().chunks(2 * columns as usize) {
            for ([r, g, b], [r2, g2, b2]) in rows.iter().zip(&rows[columns as usize..]) {
                _ = write!(text, "\x1b[38;2;{r};{g};{b};48;2;{r2};{g2};{b2}m▀");
            }
            text += "\x1b[0m\r\n";
        }
        text + &format!("← → row, ↓ rest, Q quits.  Water aboard: {}/{CAPACITY} ", self.aboard)
    }
}

/// Plays with no input: waits short of the waterfall until it stops, and then rows through.
fn play_alone(mut game: Game) -> Result<(), Box<dyn Error>> {
    let mut is_dashing = false;
    while game.world.time() < 60.0 {
        let boat = game.world.body(game.boat)?;
        is_dashing |= game.dry_spell() > 2.9 || game.dry_spell() < -2.0;
        let holding = WATERFALL - 1.5 - boat.position().x - boat.velocity().x;
        if let Some(ending) = game.play(if is_dashing { 1.0 } else { holding.signum() })? {
            println!("{ending} {:.1} s, {} particles aboard", game.world.time(), game.aboard);
            return Ok(());
        }
    }
    Err("the boat never reached the harbour".into())
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut game, terminal) = (Game::new()?, Term::stdout());
    if !terminal.is_term() {
        return play_alone(game);
    }
    // Reading a key blocks, and holds the terminal raw until it returns: so only Q ends the game.
    let (sender, strokes) = std::sync::mpsc::channel();
    let keyboard = std::thread::spawn(move || {
        loop {
            _ = match Term::stdout().read_key_raw() {
                Ok(Key::ArrowLeft) => sender.send(-1.0),
                Ok(Key::ArrowRight) => sender.send(1.0),
                Ok(Key::Char('q' | 'Q') | Key::Escape | Key::CtrlC) | Err(_) => return,
                Ok(_) => sender.send(0.0),
            };
        }
    });
    terminal.clear_screen()?;
    let (mut oars, mut ending) = (0.0, None);
    while !keyboard.is_finished() {
        let next_frame = Instant::now() + Duration::from_secs_f32(FRAME);
        oars = strokes.try_iter().last().unwrap_or(oars);
        if ending.is_none() {
            ending = game.play(oars)?;
            let (rows, columns) = terminal.size();
            let columns = u32::from(columns).min(6 * u32::from(rows.saturating_sub(2))).max(12);
            terminal.write_str(&(game.draw(columns) + ending.unwrap_or_default()))?;
        }
        std::thread::sleep(next_frame.saturating_duration_since(Instant::now()));
    }
    Ok(terminal.write_line("")?)
}
