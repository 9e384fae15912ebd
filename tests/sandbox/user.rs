//! Drives a running sandbox as a user would, with positions given in the world's metres.

use crate::display::{HEIGHT, Process, TIMEOUT, VirtualDisplay, WIDTH, wait_for};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use vorofluid::{Backend, Scene, Shape, Vec2, World};

/// An empty tank of 4 m by 3 m. Every scene in these tests has its walls.
pub const TANK: &str = "version = 1\n[world]\nspacing = 0.08\nwalls = [[0.0, 0.0], [4.0, 3.0]]\n";
const OUTSIDE_WALLS: [u8; 3] = [43, 48, 61];
pub const AIR: [u8; 3] = [19, 23, 32];

pub fn is_water([red, _, blue]: [u8; 3]) -> bool {
    blue > 180 && blue > red.saturating_add(40)
}

pub fn is_wood([red, _, blue]: [u8; 3]) -> bool {
    red > 180 && blue < 110
}

#[track_caller]
pub fn assert_near(point: Vec2, expected: [f32; 2]) {
    assert!(point.distance(expected.into()) < 0.03, "{point} is not at {expected:?}");
}

pub fn count_in(world: &World, corner: [f32; 2], opposite: [f32; 2]) -> usize {
    world.particles_in(&Shape::rect(corner, opposite)).unwrap().len()
}

pub struct User<'a> {
    pub display: &'a VirtualDisplay,
    pub window: String,
    process: Process,
    messages: Receiver<String>,
    /// The tank's lower left corner on the screen, and pixels to a metre.
    corner: Vec2,
    scale: f32,
}

impl<'a> User<'a> {
    /// Opens the empty tank, paused.
    pub fn in_tank(display: &'a VirtualDisplay) -> Self {
        display.write("tank.toml", TANK);
        Self::start(display, &mut display.vorofluid("tank.toml --backend cpu"))
    }

    /// Opens the tank with `things` in it, paused before its first step.
    pub fn at_start_of(display: &'a VirtualDisplay, things: &str) -> Self {
        let user = Self::in_tank(display);
        display.write("things.toml", &format!("{TANK}{things}"));
        user.open("things.toml");
        user
    }

    /// Waits for the window, and pauses it.
    pub fn start(display: &'a VirtualDisplay, command: &mut Command) -> Self {
        display.xdotool("mousemove 0 0");
        let mut process = Process(command.stderr(Stdio::piped()).spawn().unwrap());
        let (lines, (sender, messages)) = (process.0.stderr.take().unwrap(), channel());
        std::thread::spawn(move || {
            BufReader::new(lines).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        let window = wait_for("the window", || {
            if process.0.try_wait().unwrap().is_some() {
                panic!("the sandbox ended: {:?}", messages.iter().collect::<Vec<_>>());
            }
            display.try_xdotool("search --onlyvisible --name .-.vorofluid")
        });
        display.xdotool(&format!("windowfocus --sync {window} key space"));
        let mut user = Self { display, window, process, messages, corner: Vec2::ZERO, scale: 0.0 };
        user.wait_for_title("(paused)");
        user.find_tank();
        user
    }

    /// Finds the tank on the screen by its top row of air, waiting until its size has changed.
    pub fn find_tank(&mut self) {
        (self.corner, self.scale) = wait_for("the tank", || {
            let screen = self.display.screen();
            let width = |y| (0..WIDTH).filter(|&x| screen.at([x, y]) == AIR).count();
            let top = (0..HEIGHT).find(|&y| width(y) > 100)?;
            let left = (0..WIDTH).find(|&x| screen.at([x, top]) == AIR)?;
            let right = (0..WIDTH).rfind(|&x| screen.at([x, top]) == AIR)?;
            let scale = (right + 1 - left) as f32 / 4.0;
            let corner = Vec2::new(left as f32, top as f32 + 3.0 * scale);
            // A frame caught during a resize has its floor at the wrong height for its width.
            let is_beyond =
                |y: f32| (y as usize) < HEIGHT && screen.at([left, y as usize]) == OUTSIDE_WALLS;
            let is_consistent = is_beyond(corner.y + 2.0) && !is_beyond(corner.y - 3.0);
            (is_consistent && scale != self.scale).then_some((corner, scale))
        });
    }

    pub fn pixel_of(&self, [x, y]: [f32; 2]) -> [usize; 2] {
        (self.corner + self.scale * Vec2::new(x, -y)).to_array().map(|part| part as usize)
    }

    pub fn keys(&self, keys: &str) {
        self.display.xdotool(&format!("key {keys}"));
    }

    fn moves(&self, points: &[[f32; 2]]) -> String {
        let pixels = points.iter().map(|&point| self.pixel_of(point));
        pixels.map(|[x, y]| format!(" mousemove {x} {y} ")).collect()
    }

    /// Presses `button` at the first point, and goes through the rest with it down.
    pub fn hold(&self, button: u8, points: &[[f32; 2]]) {
        let (first, rest) = (self.moves(&points[..1]), self.moves(&points[1..]));
        self.display.xdotool(&format!("{first} mousedown {button} {rest}"));
    }

    /// Releases `button`, and moves the pointer away so that the brush's outline hides nothing.
    pub fn release(&self, button: u8) {
        self.display.xdotool(&format!("mouseup {button} mousemove 0 0"));
    }

    pub fn drag(&self, points: &[[f32; 2]]) {
        self.hold(1, points);
        self.release(1);
    }

    /// Clicks at a pixel, given as "X Y".
    pub fn click(&self, place: &str) {
        self.display.xdotool(&format!("mousemove {place} click 1"));
    }

    /// Types over the number of a slider.
    pub fn type_number(&self, place: &str, number: &str) {
        self.click(place);
        self.display.xdotool(&format!("type --delay 1 -- {number}"));
        self.keys("Return");
    }

    /// Answers the file dialog that `key` opens.
    pub fn name_file(&self, key: &str, name: &str) {
        self.display.xdotool(&format!("key {key} type --delay 1 {name}"));
        self.keys("Return");
    }

    pub fn open(&self, name: &str) {
        self.name_file("ctrl+o", name);
        self.wait_for_message(&format!("opened {name}"));
    }

    /// Saves, and returns the world that is in the file.
    pub fn save(&self, name: &str) -> World {
        self.name_file("ctrl+s", name);
        self.wait_for_message(&format!("saved {name}"));
        self.read(name)
    }

    /// Saves, under names that start with `stem`, until the world's clock has reached `seconds`.
    pub fn wait_for_time(&self, seconds: f64, stem: &str) {
        let mut saves = (0..).map(|number| self.save(&format!("{stem}{number}.snapshot")));
        wait_for("the steps", || saves.next().filter(|world| world.time() > seconds - 1e-9));
    }

    pub fn read(&self, name: &str) -> World {
        if name.ends_with(".toml") {
            Scene::load(self.display.path(name)).unwrap().build(Backend::cpu()).unwrap()
        } else {
            World::load(self.display.path(name), Backend::cpu()).unwrap()
        }
    }

    /// The next line on standard error with `text` in it. An error before it fails the test.
    #[track_caller]
    pub fn wait_for_message(&self, text: &str) -> String {
        loop {
            let Ok(line) = self.messages.recv_timeout(TIMEOUT) else {
                panic!("the sandbox never said \"{text}\"")
            };
            if line.contains(text) {
                return line;
            }
            assert!(!line.starts_with("error: ") || line.contains("XDG_RUNTIME_DIR"), "{line}");
            assert!(!line.contains("panicked"), "{line}");
        }
    }

    pub fn title(&self) -> String {
        self.display.xdotool(&format!("getwindowname {}", self.window))
    }

    #[track_caller]
    pub fn wait_for_title(&self, text: &str) {
        wait_for(text, || self.title().contains(text).then_some(()));
    }

    #[track_caller]
    pub fn wait_to_see(&self, what: &str, point: [f32; 2], is_it: impl Fn([u8; 3]) -> bool) {
        wait_for(what, || is_it(self.display.screen().at(self.pixel_of(point))).then_some(()));
    }

    /// Waits for water anywhere on the floor, since a drop that has landed does not stay put.
    pub fn wait_for_a_wet_floor(&self) {
        let ([left, y], [right, _]) = (self.pixel_of([0.0, 0.03]), self.pixel_of([4.0, 0.03]));
        wait_for("water on the floor", || {
            let screen = self.display.screen();
            (left..right).find(|&x| is_water(screen.at([x, y])))
        });
    }

    pub fn wait_for_exit(&mut self) -> Option<i32> {
        wait_for("the sandbox to end", || self.process.0.try_wait().unwrap()).code()
    }

    pub fn interrupt(&self) {
        let signal = format!("kill -INT {}", self.process.0.id());
        assert!(self.display.command("sh").args(["-c", &signal]).status().unwrap().success());
    }
}
