//! Joints, motors, layers, fields, blasts and digging.

use crate::display::VirtualDisplay;
use crate::user::{AIR, User, assert_near, count_in, is_water, is_wood};
use vorofluid::{FieldKind, JointKind, Vec2, World};

fn run(world: &mut World, seconds: f32) {
    (0..(60.0 * seconds) as u32).for_each(|_| world.step(1.0 / 60.0).unwrap());
}

#[test]
fn a_cart_is_built_and_drives_off_and_each_joint_is_one_undo() {
    let display = VirtualDisplay::new();
    let things = "
        [[body]]\nname = 'cart'\nbox = [[0.3, 0.27], [1.3, 0.45]]\ndensity = 500.0
        [[body]]\ncircle = { center = [0.45, 0.2], radius = 0.2 }\ndensity = 500.0
        [[body]]\ncircle = { center = [1.15, 0.3], radius = 0.2 }\ndensity = 500.0
        [[body]]\nbox = [[0.3, 1.8], [0.7, 2.2]]\ndensity = 500.0
        [[body]]\nbox = [[1.3, 1.8], [1.7, 2.2]]\ndensity = 500.0
        [[body]]\nbox = [[2.3, 1.8], [2.7, 2.2]]\ndensity = 500.0
        [[body]]\nbox = [[3.3, 1.8], [3.7, 2.2]]\ndensity = 500.0";
    let user = User::at_start_of(&display, things);
    // Both clicks are a little off the axles, and the first axle is below the cart.
    let strokes: [(&str, &[[f32; 2]]); 7] = [
        ("o", &[[0.47, 0.19]]),
        ("j", &[[1.17, 0.31]]),
        ("j", &[[0.6, 2.1]]),
        ("j", &[[1.5, 2.0], [2.0, 2.0]]),
        ("j", &[[2.5, 2.8], [2.5, 2.0]]),
        ("j", &[[3.5, 2.0], [3.5, 2.8]]),
        ("j", &[[2.0, 1.0]]),
    ];
    for (keys, points) in strokes {
        user.keys(keys);
        user.drag(points);
    }
    user.wait_for_message("Start on a free body");
    let mut world = user.save("rigged.toml");
    let (cart, joints) = (world.find_body("cart"), world.joints().map(|(_, it)| it));
    let joints: Vec<_> = joints.collect();
    use JointKind::{Hinge, Rope, Slider, Spring, Weld};
    assert!(joints.iter().map(|it| it.kind).eq([Hinge, Hinge, Weld, Slider, Rope, Spring]));
    assert!(joints.iter().map(|it| it.b).eq([cart, cart, None, None, None, None]));
    assert!(joints[0].anchors[0].distance(Vec2::new(0.45, 0.2)) < 1e-4, "it is off centre");
    assert_near(joints[4].anchors[1], [2.5, 2.8]);

    run(&mut world, 1.5);
    let places: Vec<_> = world.bodies().map(|(_, body)| body.position()).collect();
    assert!(places[0].x > 1.8, "the cart is at {}", places[0]);
    places[3..6].iter().zip([0.5, 1.5, 2.5]).for_each(|(&at, x)| assert_near(at, [x, 2.0]));
    assert!((1.65..1.95).contains(&places[6].y), "the spring's load is at {}", places[6]);

    // The click that joined nothing is no undo step.
    user.keys("ctrl+z ctrl+z o");
    user.drag(&[[0.45, 0.1]]);
    let reversed = user.save("reversed.snapshot");
    assert_eq!(reversed.joints().count(), 4);
    let motor = reversed.joints().next().unwrap().0;
    assert!(reversed.joint_settings(motor).unwrap().speed > 0.0);
    user.keys("ctrl+z");
    assert!(user.save("forwards.snapshot").joint_settings(motor).unwrap().speed < 0.0);
}

#[test]
fn a_wall_lets_through_only_what_the_layer_tool_says_even_after_it_is_cut() {
    let display = VirtualDisplay::new();
    let things = "
        [[material]]\nname = 'oil'\ndensity = 800.0
        [[obstacle]]\npolyline = [[0.0, 1.0], [4.0, 1.0]]
        [[obstacle]]\nbox = [[1.0, 1.0], [1.2, 2.0]]
        [[body]]\nbox = [[2.0, 1.3], [2.4, 1.7]]\ndensity = 500.0
        [[body]]\nbox = [[2.8, 1.3], [3.2, 1.7]]\ndensity = 500.0
        [[fill]]\nbox = [[0.0, 1.1], [0.4, 1.4]]
        [[fill]]\nbox = [[0.6, 1.1], [1.0, 1.4]]\nmaterial = 'oil'";
    let user = User::at_start_of(&display, things);
    user.keys("l");
    user.drag(&[[1.6, 1.0]]);
    user.drag(&[[2.2, 1.5], [2.2, 1.0]]);
    user.hold(3, &[[3.7, 1.0]]);
    user.release(3);
    let mut world = user.save("sieve.toml");
    assert_eq!(world.bodies().count(), 5);
    // Long enough for the splash, which passes up through the sieve too, to come down.
    run(&mut world, 3.0);
    let water = world.find_material("water").unwrap();
    for (at, &material) in world.positions().iter().zip(world.particle_materials()) {
        assert_eq!(at.y < 1.0, material == water, "{material:?} at {at}");
    }
    let crates = world.bodies().map(|(_, body)| body).filter(|body| body.mass() > 0.0);
    assert!(crates.map(|body| body.position().y < 1.0).eq([true, false]));

    user.keys("ctrl+z ctrl+z ctrl+z");
    let mut undone = user.save("undone.snapshot");
    run(&mut undone, 0.5);
    assert_eq!(count_in(&undone, [0.0, 0.0], [4.0, 0.95]), 0);
}

#[test]
fn fields_wind_blasts_and_digging_act_where_they_are_used() {
    let display = VirtualDisplay::new();
    let things = "
        [[obstacle]]\nbox = [[2.4, 0.0], [4.0, 1.0]]
        [[body]]\nbox = [[1.6, 0.0], [1.9, 0.3]]\ndensity = 500.0
        [[fill]]\ncircle = { center = [0.6, 1.4], radius = 0.2 }";
    let user = User::at_start_of(&display, things);
    user.keys("a");
    user.drag(&[[0.6, 2.0], [0.6, 1.1]]);
    user.keys("a a");
    user.drag(&[[2.2, 2.5], [2.6, 2.5]]);
    user.keys("w");
    user.drag(&[[3.8, 2.0], [2.8, 2.0]]);
    user.keys("d");
    user.drag(&[[3.0, 1.2], [3.0, 0.5], [3.6, 0.5]]);
    user.wait_to_see("the tunnel", [3.3, 0.5], |colour| colour == AIR);
    user.keys("x");
    user.drag(&[[1.55, 0.02]]);

    let world = user.save("forces.toml");
    let fields: Vec<_> = world.fields().map(|(_, field)| field).collect();
    assert!(fields.iter().map(|it| it.kind()).eq([
        FieldKind::Radial,
        FieldKind::Vortex,
        FieldKind::Wind
    ]));
    assert_near(fields[1].area().unwrap().bounds().0, [1.8, 2.1]);
    assert_near(fields[2].vector().unwrap().normalize(), [-1.0, 0.0]);
    assert_near(fields[2].centre(), [3.3, 2.0]);
    let thrown = |world: &World| world.bodies().map(|(_, body)| body.velocity()).sum::<Vec2>();
    assert!(thrown(&world).min_element() > 1.0, "{}", thrown(&world));

    user.keys("ctrl+z ctrl+z ctrl+z");
    let undone = user.save("undone.snapshot");
    assert_eq!((undone.bodies().count(), undone.fields().count()), (2, 2));
    assert_eq!(thrown(&undone), Vec2::ZERO);
    user.keys("space");
    user.wait_to_see("the water to rise", [0.6, 1.9], is_water);
    user.wait_to_see("the box to stay", [1.75, 0.15], is_wood);
}
