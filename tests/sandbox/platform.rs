//! Displays and devices that are missing, changing or too slow.

use crate::display::VirtualDisplay;
use crate::user::{TANK, User, is_water};
use std::process::Command;

#[test]
fn what_keeps_the_window_from_opening_is_named() {
    let display = VirtualDisplay::new();
    let failure = |command: &mut Command, status| {
        let output = command.output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{message}");
        message
    };
    let message = failure(display.vorofluid("playground").env_remove("DISPLAY"), 1);
    assert!(message.contains("no display") && message.contains("vorofluid run"), "{message}");
    assert!(!message.contains(".rs"), "{message}");

    let no_driver =
        ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].map(|name| (name, display.path("none")));
    let message = failure(display.vorofluid("playground").envs(no_driver), 1);
    assert!(message.contains("no GPU adapter") && message.contains("vorofluid run"), "{message}");

    assert!(failure(&mut display.vorofluid("playgrund"), 2).contains("\"playground\""));
}

#[test]
fn resizing_hiding_and_a_lost_device_lose_no_work_on_the_gpu_at_high_dpi() {
    let display = VirtualDisplay::new();
    display.write("tank.toml", TANK);
    let mut command = display.vorofluid("tank.toml --backend gpu");
    let mut user = User::start(&display, command.env("WINIT_X11_SCALE_FACTOR", "1.1"));
    let window = user.window.clone();
    display.xdotool(&format!("windowsize {window} 900 600"));
    user.find_tank();
    user.drag(&[[3.0, 1.5]]);
    user.wait_to_see("the drop", [3.0, 1.5], is_water);
    let before = user.save("before.snapshot");
    let centre = before.positions().iter().sum::<vorofluid::Vec2>() / before.len() as f32;
    assert!(centre.distance([3.0, 1.5].into()) < 0.05, "{centre}");

    display.xdotool(&format!("windowunmap --sync {window} windowmap --sync {window}"));
    display.xdotool(&format!("windowsize --sync {window} 1 1 windowsize --sync {window} 900 600"));
    display.xdotool(&format!("windowfocus --sync {window} key F5"));
    user.wait_for_message("restarted the graphics");
    assert_eq!(user.save("after.snapshot").positions(), before.positions());

    user.keys("space");
    user.wait_for_a_wet_floor();
    user.keys("F5");
    user.wait_for_message("restarted the graphics");
    assert_eq!(user.save("landed.snapshot").len(), before.len());
    user.keys("space ctrl+z");
    assert!(user.save("undone.snapshot").is_empty());
}

#[test]
fn a_scene_far_too_heavy_for_real_time_slows_down_and_still_answers() {
    let display = VirtualDisplay::new();
    let crushing = "gravity = [0.0, -1e7]\ncompression = 0.0001
        [[fill]]\nbox = [[0.0, 0.0], [4.0, 2.0]]";
    display.write("heavy.toml", &format!("{TANK}{crushing}").replace("0.08", "0.02"));
    let user = User::start(&display, &mut display.vorofluid("heavy.toml --backend cpu"));
    let mut world = user.save("heavy.snapshot");
    // A sixtieth of a second is billions of particle steps, so no frame can have waited for one.
    assert!(world.substeps_for(1.0 / 60.0) * world.len() as f64 > 5e9);
    assert!(world.time() > 0.0 && world.time() < 1.0 / 60.0, "{} s", world.time());
}
