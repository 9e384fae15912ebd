//! The gallery, and the clipboard in text boxes.

use crate::display::{VirtualDisplay, wait_for};
use crate::other_program::OtherProgram;
use crate::user::{User, is_water};
use vorofluid::Scene;

#[test]
fn the_gallery_shows_pictures_and_opens_a_scene_by_a_click_or_a_search() {
    // In the first card, in a window of the default size.
    const FIRST_CARD: [usize; 2] = [190, 150];

    let display = VirtualDisplay::new();
    let mut user = User::in_tank(&display);
    user.drag(&[[2.0, 1.5]]);
    display.xdotool("key b type --delay 1 sloshing");
    wait_for("its picture", || is_water(display.screen().at(FIRST_CARD)).then_some(()));
    user.click(&format!("{} {}", FIRST_CARD[0], FIRST_CARD[1]));
    user.wait_for_message("opened sloshing");

    let last = Scene::builtin_names().last().unwrap();
    user.name_file("b", last);
    user.wait_for_message(&format!("opened {last}"));
    user.keys("ctrl+z ctrl+z");
    user.wait_for_title("tank.toml*");
    user.wait_to_see("the drop", [2.0, 1.5], is_water);
    user.keys("b ctrl+q ctrl+q");
    assert_eq!(user.wait_for_exit(), Some(0));
}

#[test]
fn text_is_pasted_from_another_program_and_copied_to_it() {
    let display = VirtualDisplay::new();
    let (user, other) = (User::in_tank(&display), OtherProgram::new(&display));
    other.own("CLIPBOARD");
    user.keys("ctrl+s ctrl+v");
    other.hand_over("pasted.snapshot");
    user.keys("Return");
    user.wait_for_message("saved pasted.snapshot");

    display.xdotool("key ctrl+o type --delay 1 copied");
    user.keys("ctrl+a ctrl+c");
    assert_eq!(other.paste(), "copied");
}
