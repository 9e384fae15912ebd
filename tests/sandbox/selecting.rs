//! Selecting things, and changing, moving and deleting them.

use crate::display::VirtualDisplay;
use crate::user::{AIR, User, assert_near, is_water, is_wood};
use vorofluid::{BodyKind, MaterialId};

#[test]
fn a_body_is_changed_while_it_runs_and_a_bad_number_changes_nothing() {
    // The pixel positions of the panel's controls, in a window of the default size.
    const DENSITY: &str = "1056 295";
    const FIXED: &str = "1058 270";

    let display = VirtualDisplay::new();
    let things = "[[body]]\nbox = [[1.6, 0.8], [2.4, 1.3]]\ndensity = 500.0
        [[fill]]\nbox = [[0.0, 0.0], [4.0, 1.0]]";
    let user = User::at_start_of(&display, things);
    user.keys("e");
    user.drag(&[[2.0, 1.0]]);
    user.type_number(DENSITY, "-5");
    user.wait_for_message("error: density must be from");
    assert!(!user.title().contains('*'));

    user.keys("space");
    user.type_number(DENSITY, "6000");
    user.wait_to_see("it to sink", [2.0, 0.2], |colour| !is_water(colour));
    user.click(FIXED);
    let fixed = user.save("fixed.snapshot");
    assert_eq!(fixed.bodies().next().unwrap().1.kind(), BodyKind::Fixed);
    user.keys("space ctrl+z");
    assert_eq!(user.save("sunk.snapshot").bodies().next().unwrap().1.density(), 6000.0);
    user.keys("ctrl+z");
    assert_eq!(user.save("afloat.snapshot").bodies().next().unwrap().1.density(), 500.0);
}

#[test]
fn every_kind_of_thing_is_changed_moved_and_deleted() {
    // Numbers in the panel, in a window of the default size.
    const FIRST_ROW: &str = "1056 269";
    const EMITTER_SPEED: &str = "1056 345";
    const MOTOR: &str = "934 269";

    let display = VirtualDisplay::new();
    let things = "
        [[body]]\nname = 'wheel'\ncircle = { center = [0.6, 2.0], radius = 0.3 }\ndensity = 500.0
        [[joint]]\nkind = 'hinge'\na = 'wheel'\nanchor = [0.6, 2.0]
        [[emitter]]\nposition = [2.0, 2.5]\nwidth = 0.2\nvelocity = [0.0, -1.0]
        [[drain]]\nbox = [[3.0, 0.0], [3.4, 0.4]]
        [[field]]\nkind = 'radial'\ncenter = [3.0, 2.0]\nstrength = -5.0
        circle = { center = [3.0, 2.0], radius = 0.4 }
        [[fill]]\nbox = [[0.0, 0.0], [1.0, 0.4]]";
    let user = User::at_start_of(&display, things);
    user.keys("e");
    user.drag(&[[0.6, 2.0]]);
    user.click(MOTOR);
    for (point, place, number) in [
        ([2.0, 2.6], EMITTER_SPEED, "3"),
        ([3.2, 0.2], FIRST_ROW, "0.8"),
        ([3.0, 2.0], FIRST_ROW, "7"),
        ([0.5, 0.2], FIRST_ROW, "1500"),
    ] {
        user.drag(&[point]);
        user.type_number(place, number);
    }
    user.drag(&[[0.6, 2.2], [1.0, 1.7]]);
    user.wait_to_see("the wheel in its new place", [1.1, 1.38], is_wood);
    user.drag(&[[1.0, 1.7], [1.0, 3.02], [-0.1, 1.7]]);
    user.wait_for_message("outside the walls");
    user.drag(&[[3.0, 2.0], [3.3, 2.3]]);

    let world = user.save("changed.snapshot");
    let (hinge, joint) = world.joints().next().unwrap();
    assert!(world.joint_settings(hinge).unwrap().max_force > 0.0);
    joint.anchors.into_iter().for_each(|anchor| assert_near(anchor, [1.0, 1.5]));
    assert_near(world.emitters().next().unwrap().1.velocity(), [0.0, -3.0]);
    assert_near(world.drains().next().unwrap().1.bounds().1, [3.6, 0.6]);
    let field = world.fields().next().unwrap().1;
    assert_eq!(field.strength(), 7.0);
    assert_near(field.centre(), [3.3, 2.3]);
    assert_near(field.area().unwrap().bounds().0, [2.9, 1.9]);
    assert_eq!(world.material(MaterialId::WATER).unwrap().density, 1500.0);

    // The field is still selected. A second click on the axle goes on to the wheel under it.
    user.keys("Delete");
    user.drag(&[[1.0, 1.5]]);
    for point in [[1.0, 1.5], [2.0, 2.6], [3.2, 0.2], [0.5, 0.2]] {
        user.drag(&[point]);
        user.keys("Delete");
    }
    let bare = user.save("bare.snapshot");
    let things = bare.bodies().count() + bare.emitters().count() + bare.drains().count();
    assert_eq!((things, bare.fields().count(), bare.len()), (0, 0, 0));
    user.wait_to_see("no wheel", [1.1, 1.38], |colour| colour == AIR);
    user.keys("ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z");
    let undone = user.save("undone.snapshot");
    assert!(undone.joints().eq(world.joints()) && undone.fields().eq(world.fields()));
    assert_eq!(undone.positions(), world.positions());
}
