//! Files in and out, and that no mishap with them loses the world.

use crate::display::VirtualDisplay;
use crate::other_program::OtherProgram;
use crate::user::{AIR, TANK, User, is_water};

fn pool() -> String {
    format!("{TANK}[[fill]]\nbox = [[0.0, 0.0], [4.0, 0.4]]\n")
}

#[test]
fn a_scene_follows_its_file_and_a_bad_one_changes_nothing() {
    let display = VirtualDisplay::new();
    let user = User::in_tank(&display);
    user.drag(&[[2.0, 1.5]]);
    user.wait_to_see("the drop", [2.0, 1.5], is_water);
    display.write("tank.toml", &format!("{TANK}gravty = [0.0, 0.0]\n"));
    assert!(user.wait_for_message("error: tank.toml").contains("line 5"));
    user.wait_to_see("the error", [2.0, 2.7], |colour| colour != AIR);
    user.wait_to_see("the drop", [2.0, 1.5], is_water);

    display.write("tank.toml", &pool());
    user.wait_for_message("reloaded tank.toml");
    user.wait_to_see("the pool", [2.0, 0.2], is_water);
    user.keys("ctrl+z");
    user.wait_to_see("the drop again", [2.0, 1.5], is_water);

    let whole = user.save("whole.snapshot").snapshot();
    std::fs::write(display.path("cut.snapshot"), &whole[..whole.len() / 2]).unwrap();
    for (name, cause) in [("cut.snapshot", "damaged"), ("absent.toml", "cannot read")] {
        user.name_file("ctrl+o", name);
        user.wait_for_message(cause);
    }
    user.name_file("ctrl+s", "nowhere/a.toml");
    user.wait_for_message("cannot write nowhere/a.toml");
    user.keys("Escape");
    assert_eq!(user.save("after.snapshot").positions(), user.read("whole.snapshot").positions());

    display.write("a pool.toml", &pool());
    OtherProgram::new(&display).drop_file(&user.window, &display.path("a pool.toml"));
    user.wait_for_title("a pool.toml");
    user.wait_to_see("the dropped pool", [2.0, 0.2], is_water);
}

#[test]
fn replacing_a_file_and_quitting_with_edits_each_ask_first() {
    let display = VirtualDisplay::new();
    let mut user = User::in_tank(&display);
    user.drag(&[[2.0, 1.5]]);
    user.name_file("ctrl+s", "tank");
    user.keys("Escape ctrl+q Escape p");
    user.wait_for_message("saved vorofluid-001.png");
    assert!(user.read("tank.toml").is_empty());

    user.name_file("ctrl+s", "tank");
    user.keys("Return");
    user.wait_for_message("saved tank.toml");
    assert!(!user.read("tank.toml").is_empty());
    user.drag(&[[1.0, 1.5]]);
    user.wait_for_title("tank.toml*");
    user.keys("ctrl+q ctrl+q");
    assert_eq!(user.wait_for_exit(), Some(0));
}

#[test]
fn pictures_are_whole_and_an_interrupt_keeps_the_recording_and_the_world() {
    let display = VirtualDisplay::new();
    let mut user = User::in_tank(&display);
    display.write("vorofluid-001.png", "mine");
    user.drag(&[[2.0, 2.0]]);
    user.keys("p g space");
    user.wait_for_message("saved vorofluid-002.png");
    user.wait_for_a_wet_floor();
    user.interrupt();
    user.wait_for_message("saved vorofluid-001.gif");
    user.wait_for_message("interrupted");
    assert_eq!(user.wait_for_exit(), Some(1));
    assert!(!user.read("vorofluid-001.snapshot").is_empty());

    let open = |name| std::io::BufReader::new(std::fs::File::open(display.path(name)).unwrap());
    assert_eq!(std::fs::read(display.path("vorofluid-001.png")).unwrap(), b"mine");
    let mut picture = png::Decoder::new(open("vorofluid-002.png")).read_info().unwrap();
    let mut bytes = vec![0; picture.output_buffer_size().unwrap()];
    let ([x, y], row) =
        (user.pixel_of([2.0, 2.0]), picture.next_frame(&mut bytes).unwrap().line_size);
    assert!(is_water(bytes[y * row + 3 * x..][..3].try_into().unwrap()));

    let frames = gif::Decoder::new(open("vorofluid-001.gif")).unwrap().into_iter();
    let delays: Vec<u16> = frames.map(|frame| frame.unwrap().delay).collect();
    assert!(delays.len() >= 3 && delays.iter().sum::<u16>() >= 20, "{delays:?}");
}
