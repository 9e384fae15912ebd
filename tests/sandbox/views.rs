//! The views and the camera.

use crate::display::{VirtualDisplay, wait_for};
use crate::user::{AIR, User, is_water};
use vorofluid::Vec2;
use vorofluid::render::{Camera, Picture, View};

fn is_route([red, green, blue]: [u8; 3]) -> bool {
    red > 200 && green > 170 && blue < 110
}

#[test]
fn each_view_on_the_screen_is_the_picture_that_run_would_draw() {
    let display = VirtualDisplay::new();
    let user = User::in_tank(&display);
    user.drag(&[[1.0, 0.4], [3.0, 0.4], [3.0, 0.6], [1.0, 0.6]]);
    let world = user.save("slab.snapshot");
    user.keys("p");
    user.wait_for_message("saved vorofluid-001.png");
    let file =
        std::io::BufReader::new(std::fs::File::open(display.path("vorofluid-001.png")).unwrap());
    let size: [u32; 2] = png::Decoder::new(file).read_info().unwrap().info().size().into();
    let camera = Camera::fit(Camera::area_of(&world), size);
    let ([left, top], [right, bottom]) = (user.pixel_of([0.7, 0.9]), user.pixel_of([3.3, 0.1]));
    // A snapshot does not hold the last repair, which the graph view highlights. So that view only
    // has to differ from the view before it.
    let mut shown = Vec::new();
    for &view in View::ALL {
        let picture = Picture::draw(&world, &camera, view);
        shown = wait_for(view.name(), || {
            let screen = display.screen();
            let places = (top..bottom).flat_map(|y| (left..right).map(move |x| [x, y]));
            let now: Vec<_> = places.clone().map(|place| screen.at(place)).collect();
            let expected = places.map(|[x, y]| picture.pixels()[y * size[0] as usize + x]);
            let is_off = |(a, b): &([u8; 3], &[u8; 3])| (0..3).any(|n| a[n].abs_diff(b[n]) > 6);
            let is_alike = expected.zip(&now).filter(is_off).count() < now.len() / 200;
            (is_alike || view == View::Graph && now != shown).then_some(now)
        });
        user.keys("v");
    }
}

#[test]
fn the_path_agent_replans_as_a_wall_is_drawn_and_follows_its_route() {
    let display = VirtualDisplay::new();
    let user = User::in_tank(&display);
    user.keys("0 3");
    user.wait_to_see("a straight route", [2.0, 1.5], is_route);
    user.hold(1, &[[2.0, -0.02], [2.0, 2.0]]);
    user.wait_to_see("a route over the unfinished wall", [2.0, 2.05], is_route);
    let [x, _] = user.pixel_of([2.0, 0.0]);
    display.xdotool(&format!("mousemove {x} 0"));
    user.release(1);
    user.wait_to_see("no way through", [0.29, 1.5], |[red, green, _]| red > 200 && green < 150);

    user.hold(3, &[[2.0, 0.5], [2.0, 0.7]]);
    user.release(3);
    user.wait_to_see("a route through the hole", [2.0, 0.76], is_route);
    user.keys("space");
    user.wait_to_see("the agent to leave", [0.29, 1.5], |colour| !is_route(colour));
}

#[test]
fn tools_land_under_the_pointer_after_zooming_and_panning() {
    let display = VirtualDisplay::new();
    let mut user = User::in_tank(&display);
    user.keys("minus");
    user.find_tank();
    user.hold(2, &[[2.0, 1.5], [2.5, 1.5]]);
    user.release(2);
    user.keys("5");
    user.drag(&[[2.5, 1.0]]);
    let ball = user.save("ball.snapshot").bodies().next().unwrap().1.position();
    assert!(ball.distance(Vec2::new(2.0, 1.0)) < 0.03, "{ball}");

    user.keys("f 1");
    user.find_tank();
    user.drag(&[[1.0, 1.0]]);
    user.wait_to_see("a drop", [1.0, 1.0], is_water);
    user.wait_to_see("air beside it", [1.0, 1.25], |colour| colour == AIR);
    let [x, y] = user.pixel_of([1.0, 1.0]);
    display.xdotool(&format!("mousemove {x} {y} click --repeat 8 --delay 1 4"));
    user.wait_to_see("the drop to grow round the pointer", [1.0, 1.25], is_water);
}
