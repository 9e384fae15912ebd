//! The example as it is shown, with Mesa's software GL on a virtual display.

#![cfg(target_os = "linux")]

#[path = "../../common/screen.rs"]
mod screen;

use screen::{Frame, Screen, is_water, is_wood};
use std::ops::Range;

fn is_ink([red, green, _]: [i32; 3]) -> bool {
    red > 200 && green < 50
}

/// A metre is 200 pixels, so the pool's surface is at row 400 and the raft covers 9,600.
fn is_raft_at_surface(frame: &Frame) -> bool {
    let raft = |rows: Range<usize>| 800.0 * rows.len() as f32 * frame.share(0..800, rows, is_wood);
    raft(320..400) > 4000.0 && raft(320..450) > 9000.0
}

#[test]
fn the_raft_floats_and_the_pointer_pours_ink() {
    let mut screen = Screen::run(env!("CARGO_BIN_EXE_vorofluid-macroquad").as_ref(), [800, 600]);
    let landed = screen.wait_for("macroquad-landed", is_raft_at_surface);
    assert!(landed.share(0..800, 480..595, is_water) > 0.98);
    assert!(landed.share(0..800, 0..200, is_water) < 0.01);
    assert_eq!(landed.share(0..800, 0..600, is_ink), 0.0);

    screen.act("mousemove 200 100 mousedown 1");
    let pouring = screen.wait_for("macroquad-pouring", |frame| {
        frame.share(190..210, 110..210, is_ink) > 0.7
            && frame.share(100..300, 420..500, is_ink) > 0.1
    });
    assert_eq!(pouring.share(0..800, 0..90, is_ink), 0.0);
    screen.act("mouseup 1");
    screen.wait_for("macroquad-stopped", |frame| frame.share(150..250, 90..250, is_ink) == 0.0);
    screen.wait_for("macroquad-afloat", is_raft_at_surface);
    assert_eq!(screen.log(), "");
}
