//! Rewinding, with undo and unsaved work.

use crate::display::VirtualDisplay;
use crate::user::{AIR, User, is_water};

const DROP: &str = "[[fill]]\ncircle = { center = [2.0, 2.5], radius = 0.2 }";

/// Lets the drop fall, pauses, and draws a wall.
fn play_and_edit(user: &User) {
    user.keys("space");
    user.wait_for_a_wet_floor();
    user.keys("space 3");
    user.drag(&[[0.5, 1.5], [1.0, 1.5]]);
}

#[test]
fn the_world_goes_on_from_an_earlier_moment_and_undo_brings_the_present_back() {
    const START_OF_TIMELINE: &str = "10 679";

    let display = VirtualDisplay::new();
    let user = User::at_start_of(&display, DROP);
    play_and_edit(&user);
    let present = user.save("present.snapshot");

    user.click(START_OF_TIMELINE);
    user.wait_to_see("the drop at its start", [2.0, 2.5], is_water);
    user.wait_to_see("no wall", [0.75, 1.5], |colour| colour == AIR);
    user.wait_for_title("present.snapshot*");
    // Looking at the past and coming back changes nothing.
    user.keys("End comma comma period period");
    user.wait_for_title("present.snapshot (paused)");
    user.keys("Home ctrl+z");
    assert!(user.save("back.snapshot").snapshot() == present.snapshot());

    user.keys("Home period");
    let earlier = user.save("earlier.snapshot");
    assert!(earlier.time() > 0.0 && earlier.time() < present.time(), "{} s", earlier.time());
    user.keys("space");
    user.wait_for_a_wet_floor();
    user.keys("space End");
    assert_eq!(user.save("later.snapshot").bodies().count(), 0);

    user.keys("ctrl+z");
    assert!(user.save("undone.snapshot").snapshot() == present.snapshot());
    // The moments of the run that was undone are gone, and those before it remain.
    user.keys("comma");
    assert_eq!(user.save("first.snapshot").time(), 0.0);
}

#[test]
fn what_was_built_in_a_pause_can_be_tried_again_from_there() {
    let display = VirtualDisplay::new();
    let user = User::at_start_of(&display, DROP);
    // Two steps are far less than the usual time between moments.
    user.keys("period");
    user.wait_for_time(1.0 / 60.0, "stepped");
    user.keys("5");
    user.drag(&[[1.0, 1.5]]);
    user.keys("period");
    user.wait_for_time(2.0 / 60.0, "tried");
    user.keys("comma");
    let built = user.save("built.snapshot");
    assert_eq!(built.bodies().next().map(|(_, ball)| ball.velocity().y), Some(0.0));
}

#[test]
fn edits_that_lie_ahead_are_still_unsaved_work() {
    let display = VirtualDisplay::new();
    let mut user = User::at_start_of(&display, DROP);
    play_and_edit(&user);
    user.keys("Home ctrl+q Escape p");
    user.wait_for_message("saved vorofluid-001.png");
    user.wait_to_see("the drop at its start", [2.0, 2.5], is_water);
    user.interrupt();
    assert_eq!(user.wait_for_exit(), Some(1));
    assert_eq!(user.read("vorofluid-001.snapshot").bodies().count(), 1);
}
