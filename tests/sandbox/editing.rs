//! The tools, undo and the controls.

use crate::display::{VirtualDisplay, wait_for};
use crate::user::{AIR, TANK, User, assert_near, count_in, is_water, is_wood};
use vorofluid::{BodyKind, Vec2, World};

fn walls(world: &World) -> Vec<Vec<Vec2>> {
    let shapes = world.bodies().map(|(_, body)| body.shape());
    shapes.filter(|shape| !shape.is_filled()).map(|shape| shape.outline()).collect()
}

#[test]
fn pour_draw_a_wall_undo_save_and_reopen() {
    let display = VirtualDisplay::new();
    let mut user = User::in_tank(&display);
    user.keys("3");
    user.drag(&[[1.0, -0.02], [1.1, 1.0], [1.0, 3.02]]);
    user.keys("1 space");
    user.hold(1, &[[0.5, 1.2]]);
    user.wait_to_see("the pool to reach the wall", [0.9, 0.3], is_water);
    user.release(1);
    user.keys("space");
    let poured = user.save("poured.snapshot");
    assert!(poured.len() > 25);
    assert_eq!(count_in(&poured, [0.0, 0.0], [1.1, 3.0]), poured.len(), "the wall leaks");
    assert_eq!(walls(&poured)[0].len(), 3);
    assert_near(walls(&poured)[0][1], [1.1, 1.0]);

    user.keys("3");
    user.drag(&[[2.0, 1.0], [3.0, 1.0]]);
    user.wait_to_see("the second wall", [2.5, 1.0], |colour| colour != AIR);
    user.keys("ctrl+z");
    user.wait_to_see("it to go", [2.5, 1.0], |colour| colour == AIR);
    let undone = user.save("undone.toml");
    assert_eq!((walls(&undone).len(), undone.len()), (1, poured.len()));
    user.keys("ctrl+y");
    assert_eq!(walls(&user.save("redone.toml")).len(), 2);
    user.keys("ctrl+z ctrl+z");
    assert!(user.save("before-pouring.toml").is_empty());

    user.open("poured.snapshot");
    let reopened = user.save("reopened.snapshot");
    assert_eq!((reopened.positions(), reopened.time()), (poured.positions(), poured.time()));
    user.keys("ctrl+q");
    assert_eq!(user.wait_for_exit(), Some(0));

    let user = User::start(&display, &mut display.vorofluid("redone.toml"));
    user.wait_to_see("the saved wall", [2.5, 1.0], |colour| colour != AIR);
    assert_eq!(user.save("again.toml").len(), poured.len());
}

#[test]
fn each_tool_puts_its_thing_where_it_is_used_and_the_eraser_removes_it() {
    let display = VirtualDisplay::new();
    let user = User::in_tank(&display);
    let strokes: [(&str, &[[f32; 2]]); 7] = [
        ("3", &[[0.2, 1.0], [3.8, 1.0]]),
        ("4", &[[0.3, 1.5], [0.9, 1.8]]),
        ("5", &[[1.5, 1.6], [1.8, 1.6]]),
        ("6", &[[2.5, 2.0], [3.0, 2.0]]),
        ("7", &[[3.0, 0.2], [3.6, 0.5]]),
        ("m m m m 1", &[[0.4, 0.4], [1.0, 0.4]]),
        ("m", &[[1.6, 0.4], [2.0, 0.4], [2.4, 0.6]]),
    ];
    for (keys, points) in strokes {
        user.keys(keys);
        user.drag(points);
    }
    let world = user.save("made.snapshot");
    let bodies: Vec<_> = world.bodies().map(|(_, body)| body).collect();
    assert_eq!([bodies[1].kind(), bodies[2].kind()], [BodyKind::Dynamic; 2]);
    assert_near(bodies[1].shape().bounds().1, [0.9, 1.8]);
    assert_near(bodies[2].shape().bounds().0, [1.2, 1.3]);
    let emitter = world.emitters().next().unwrap().1;
    assert_near(emitter.position, [2.5, 2.0]);
    assert_near(emitter.velocity().normalize(), [1.0, 0.0]);
    assert_near(world.drains().next().unwrap().1.bounds().0, [3.0, 0.2]);
    let [sand, jelly] = ["sand", "jelly"].map(|name| world.find_material(name).unwrap());
    for particle in world.ids().iter().map(|&id| world.particle(id).unwrap()) {
        let is_jelly = particle.position.x > 1.3;
        assert_eq!(particle.material, if is_jelly { jelly } else { sand });
        assert_eq!(particle.bonds > 0, is_jelly);
    }
    assert_eq!(world.blobs().len(), 2);

    user.hold(3, &[[0.6, 1.6], [1.5, 1.6], [2.5, 2.0], [3.3, 0.4], [0.2, 0.4]]);
    user.release(3);
    let erased = user.save("erased.snapshot");
    assert_eq!((erased.emitters().count(), erased.drains().count()), (0, 0));
    assert!(erased.len() < world.len() / 2);
    // The stroke crossed the wall at x = 3.
    let pieces = walls(&erased);
    assert_eq!((erased.bodies().count(), pieces.len()), (2, 2));
    assert!((2.8..2.95).contains(&pieces[0][1].x) && (3.05..3.2).contains(&pieces[1][0].x));
}

#[test]
fn grab_lifts_a_box_and_water_and_push_parts_water() {
    let display = VirtualDisplay::new();
    let things = "gravity = [0.0, 0.0]
        [[body]]\nbox = [[0.3, 0.3], [0.9, 0.7]]\ndensity = 500.0
        [[fill]]\ncircle = { center = [2.0, 0.5], radius = 0.2 }
        [[fill]]\ncircle = { center = [3.3, 0.7], radius = 0.2 }";
    display.write("things.toml", &format!("{TANK}{things}"));
    let user = User::start(&display, &mut display.vorofluid("things.toml"));
    user.keys("8 space");
    user.hold(1, &[[0.6, 0.5], [0.6, 2.0]]);
    user.wait_to_see("the box to rise", [0.7, 2.05], is_wood);
    user.release(1);
    user.hold(1, &[[2.0, 0.5], [2.0, 2.0]]);
    user.wait_to_see("the water to rise", [2.0, 2.0], is_water);
    user.release(1);
    user.keys("9");
    user.hold(1, &[[3.3, 0.7]]);
    user.wait_to_see("the water to part", [3.3, 0.7], |colour| colour == AIR);
}

#[test]
fn steps_slow_motion_and_reset_keep_exact_time() {
    let display = VirtualDisplay::new();
    let user = User::in_tank(&display);
    user.drag(&[[2.0, 2.0]]);
    user.keys("r");
    user.wait_for_message("reset tank.toml");
    user.keys("period period period s period");
    // A slow machine spreads the steps over several frames.
    let mut saves = (0..).map(|number| user.save(&format!("{number}.snapshot")));
    let world = wait_for("the steps", || saves.next().filter(|world| world.time() > 3.2 / 60.0));
    assert!(world.is_empty());
    assert!((world.time() - 3.25 / 60.0).abs() < 1e-9, "{} s", world.time());
    user.keys("ctrl+z");
    assert!(!user.save("before-reset.snapshot").is_empty());
}

#[test]
fn the_panel_changes_the_world_and_not_what_lies_under_its_menus() {
    // The pixel positions of the panel's controls, in a window of the default size.
    const DENSITY: &str = "1010 314";
    const WORLD_TAB: &str = "1124 48";
    const GRAVITY_ACROSS: &str = "1010 98";
    const FOAM: &str = "979 219";
    const STRATEGIES: &str = "1000 335";
    const THIRD_STRATEGY: &str = "1000 410";
    const MIDDLE_OF_X: &str = "979 359";
    const SCENES: &str = "1000 20";
    const FIRST_SCENE: &str = "190 150";

    let display = VirtualDisplay::new();
    let user = User::in_tank(&display);
    // The click on the tank only closes the menu.
    let engine = [STRATEGIES, THIRD_STRATEGY, MIDDLE_OF_X, STRATEGIES, "400 300"];
    [DENSITY, WORLD_TAB, FOAM, GRAVITY_ACROSS]
        .into_iter()
        .chain(engine)
        .for_each(|it| user.click(it));
    let world = user.save("tuned.toml");
    assert!(world.is_empty());
    assert!(world.materials().next().unwrap().1.density > 2000.0);
    assert!(world.gravity().x > 5.0 && world.gravity().y == -9.81, "{}", world.gravity());
    assert!(world.foam_amount() > 1.0);
    assert_eq!(world.strategy().name(), "random");
    assert!((world.strategy().x().unwrap() - 0.5).abs() < 0.05, "{:?}", world.strategy());

    user.click(SCENES);
    user.click(FIRST_SCENE);
    user.wait_for_message(&format!("opened {}", vorofluid::Scene::builtin_names().next().unwrap()));
    user.keys("ctrl+z ctrl+z ctrl+z");
    let undone = user.save("undone.toml");
    assert_eq!((undone.gravity(), undone.strategy()), (world.gravity(), Default::default()));
}
