//! The example as it is shown, with a software Vulkan driver on a virtual display.

use crate::screen::{Screen, is_water, is_wood};

#[test]
fn the_example_is_short() {
    assert!(include_str!("../../examples/pool.rs").lines().count() < 60);
}

#[test]
fn the_example_turns_its_paddle_floats_its_crates_and_a_click_splashes() {
    // `cargo test` builds the examples beside the folder of the tests.
    let example =
        std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples/pool");
    // The pool's surface is at row 520, and the crates start at rows 230 to 290.
    let mut screen = Screen::run(&example, [1280, 720]);
    screen.wait_for("bevy-turned", |frame| frame.share(310..330, 220..240, is_wood) > 0.2);
    let afloat = screen.wait_for("bevy-afloat", |frame| {
        let has_jet = frame.share(90..120, 70..95, is_water) > 0.8;
        let has_crates = frame.share(480..1280, 440..560, is_wood) > 0.18;
        let is_calm = frame.share(700..1100, 0..400, is_water) == 0.0;
        has_jet && has_crates && is_calm && frame.share(0..1280, 620..715, is_water) > 0.9
    });
    assert_eq!(afloat.share(560..1280, 0..350, is_wood), 0.0);
    assert!(afloat.share(312..328, 312..328, is_wood) > 0.9, "the paddle stays on its axle");

    screen.act("mousemove 900 640 click 1");
    // The crates' own splash is far smaller.
    screen.wait_for("bevy-splash", |frame| frame.share(700..1100, 0..400, is_water) > 0.08);
    assert!(!screen.log().contains("ERROR"), "{}", screen.log());
}
