//! What `path` answers for scenes and maps.

use crate::support::{Folder, MAP, ROOM, path, utf16};
use std::f64::consts::PI;

#[test]
fn the_shortest_path_goes_over_a_wall() {
    let route = path("a.toml", ROOM, "--from 0,1 --to 8,1 --json").route();
    assert_eq!(
        (route.length, route.points),
        (Some(10.0), vec![[0.0, 1.0], [4.0, 4.0], [8.0, 1.0]])
    );
    let readable = path("a.toml", ROOM, "--from 0,1 --to 8,1");
    assert_eq!(readable.text(), "length 10 through 3 points:\n  0, 1\n  4, 4\n  8, 1\n");
}

#[test]
fn a_disc_rolls_round_the_end_of_a_wall() {
    let route = path("a.toml", ROOM, "--from 3.5,1 --to 4.5,1 --radius 0.5 --json").route();
    assert!((route.length.unwrap() - (6.0 + 0.5 * PI)).abs() < 1e-9);
}

#[test]
fn no_path_is_a_success_that_says_why() {
    let scene = format!("{ROOM}[[obstacle]]\nbox = [[6, 0], [7, 5]]\n");
    for (options, reason) in [
        ("--from -1,1 --to 1,1", "the start is outside the level"),
        ("--from 1,1 --to 6.5,1", "the goal is inside an obstacle"),
        ("--from 1,1 --to 3.9,1 --radius 0.2", "the goal is within 0.2 of a wall"),
        ("--from 1,1 --to 5,1 --radius 0.6", "too narrow for a radius of 0.6"),
        ("--from 1,1 --to 7.5,1", "walled off"),
    ] {
        assert!(path("a.toml", &scene, options).text().contains(reason), "{reason}");
        let answer = path("a.toml", &scene, &format!("{options} --json"));
        assert_eq!(answer.text(), "{\"length\":null,\"points\":[]}\n");
    }
}

#[test]
fn an_open_world_takes_negative_coordinates_anywhere() {
    let scene = "[world]\nspacing = 0.1\n[[obstacle]]\npolyline = [[-10, -50], [-10, 10]]\n";
    for ends in ["--from -50,-20 --to 30,-20", "--from=30,-20 --to=(-5e1,-20)"] {
        assert_eq!(path("a.toml", scene, &format!("{ends} --json")).route().length, Some(100.0));
    }
}

#[test]
fn moving_obstacles_block_and_free_bodies_do_on_request() {
    let length = |table: &str, options: &str| {
        let scene = format!("{ROOM}{table}\nbox = [[1, 0], [2, 5]]\n");
        path("a.toml", scene, &format!("--from 0,1 --to 3,1 --json {options}")).route().length
    };
    assert_eq!(length("[[obstacle]]\nspin = 1.0", ""), None);
    assert_eq!(length("[[body]]\ndensity = 500", ""), Some(3.0));
    assert_eq!(length("[[body]]\ndensity = 500", "--bodies"), None);
}

#[test]
fn fills_are_not_spawned_and_errors_after_them_keep_their_lines() {
    let world = "[world]\nspacing = 0.001\nwalls = [[0, 0], [8, 5]]\n";
    let fill = "[[Fill]]\npolygon = [\n[0, 0], [8, 0],\n[8, 5],\n]\n";
    let wall = "[[obstacle]]\npolyline = [\n[4, 0], [4, 4]\n]\n";
    let inline = "fill = [\n{ box = [[0, 0], [8, 5]] },\n]\n";
    let round = "[[fill]]\n[fill.circle]\ncenter = [4, 2]\nradius = 2\n";
    for parts in [[world, fill, wall, fill], [inline, wall, world, ""], [round, wall, round, world]]
    {
        let folder = Folder::with("a.toml", parts.concat());
        folder.run("run a.toml --backend cpu").assert_refused("particles");
        assert_eq!(folder.run("path a.toml --from 0,1 --to 8,1 --json").route().length, Some(10.0));
    }
    let mistyped = [world, fill, &wall.replace("polyline", "polylin")].concat();
    path("a.toml", mistyped, "--from 0,1 --to 8,1").assert_refused("a.toml, line 10");
}

#[test]
fn a_built_in_scene_is_a_level() {
    let folder = Folder::with("unused", "");
    assert_eq!(folder.run("path dam-break --from 0,0 --to 0,0.5 --json").route().length, Some(0.5));
    folder.run("path dam-brake --from 0,0 --to 1,1").assert_refused("nearest is \"dam-break\"");
}

#[test]
fn a_snapshot_is_a_level() {
    let folder = Folder::with("a.toml", ROOM);
    let world = vorofluid::Scene::parse(ROOM).unwrap().build(vorofluid::Backend::cpu()).unwrap();
    world.save(folder.path("a.snapshot")).unwrap();
    assert_eq!(folder.run("path a.snapshot --from 0,1 --to 8,1 --json").route().length, Some(10.0));
}

#[test]
fn a_map_reads_the_same_however_it_was_saved() {
    for (name, file) in [
        ("a.map", MAP.into()),
        ("a.txt", MAP.replace('\n', "\r\n").into_bytes()),
        ("A.MAP", utf16(&format!("\u{feff}{MAP}"), u16::to_le_bytes)),
        ("a.map", "\nType octile\nWidth\t3\n\nHeight 2\nMAP\n .@. \n\n ...".into()),
    ] {
        assert_eq!(path(name, file, "--from 1,0 --to 2,0 --json").route().length, Some(3.0));
    }
}

#[test]
fn a_bad_or_oversized_level_is_refused() {
    let ends = "--from 0,0 --to 1,1";
    path("a.map", MAP.replace('@', "?"), ends).assert_refused("a.map, line 5, column 2");
    path("a.map", ROOM, ends).assert_refused("line 1: expected `type octile`");
    path("a.map", MAP.replace('3', "99999999"), ends).assert_refused("than the limit of 25000000");
    let board = format!("{}\n{}\n", ".@".repeat(750), "@.".repeat(750)).repeat(750);
    let board = format!("type octile\nheight 1500\nwidth 1500\nmap\n{board}");
    path("a.map", board, ends).assert_refused("the limit of 2000000 corners");
    path("a.toml", ROOM.replace("version = 1", "version = 2"), ends).assert_refused("version is 2");

    let mut random = fastrand::Rng::with_seed(1);
    let scribble = Vec::from_iter((0..10_000).map(|_| [random.f32(), random.f32()]));
    let scene = format!("{ROOM}[[obstacle]]\npolyline = {scribble:?}\n");
    path("a.toml", scene, ends).assert_refused("its segments cross about");
}

#[test]
fn bad_arguments_are_refused() {
    for bad in ["1", "1,2,3", "a,b", "nan,0", "1e61,0"] {
        path("a.toml", ROOM, &format!("--from {bad} --to 1,1")).assert_refused("two numbers");
    }
    for bad in ["-1", "nan", "inf", "0,5"] {
        let options = format!("--from 1,1 --to 2,2 --radius {bad}");
        path("a.toml", ROOM, &options).assert_refused("a number from 0");
    }
    path("a.toml", ROOM, "--from 1,1").assert_refused("--to");
}
