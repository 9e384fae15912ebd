//! Scene files as people save and type them.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{Backend, Error, Scene, World};

const PLAIN: &str = r##"version = 1
[world]
spacing = 0.125
walls = [[0.0, 0.0], [4.0, 3.0]]
[[material]]
name = "crème"
kind = "liquid"
surface_tension = 2.0
colour = "#ffcc00"
[[obstacle]]
polygon = [[2.0, 0.0], [3.0, 0.0], [3.0, 1.0]]
[[body]]
circle = { center = [1.0, 2.0], radius = 0.5 }
density = 500.0
[[fill]]
material = "crème"
box = [[0.0, 0.0], [3.0, 1.0]]
"##;

fn edited(from: &str, to: &str) -> String {
    assert!(PLAIN.contains(from), "{from}");
    PLAIN.replace(from, to)
}

#[track_caller]
fn assert_is_plain(world: Result<World, Error>) {
    let (world, plain) = (world.unwrap(), build(PLAIN).unwrap());
    assert!(world.materials().eq(plain.materials()) && world.walls() == plain.walls());
    assert_same(&world, &plain);
}

#[test]
fn any_encoding_and_line_ending_gives_the_same_world() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let (windows, folder) = (edited("\n", "\r\n"), tempfile::tempdir().unwrap());
    let marked = format!("\u{feff}{windows}");
    let files = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.chars().map(|letter| letter as u8).collect(),
        marked.clone().into(),
        edited("\n", "\r").into(),
        PLAIN.trim_end().into(),
    ];
    for bytes in files {
        let path = folder.path().join("scène 1.toml");
        std::fs::write(&path, bytes).unwrap();
        assert_is_plain(Scene::load(&path).and_then(|scene| scene.build(Backend::cpu())));
    }
    assert_is_plain(build(&marked));
}

#[test]
fn another_code_page_is_refused_in_a_name_but_not_in_a_comment() {
    let folder = tempfile::tempdir().unwrap();
    let load = |parts: &[&[u8]]| {
        std::fs::write(folder.path().join("scene.toml"), parts.concat()).unwrap();
        Scene::load(folder.path().join("scene.toml"))
    };
    let foreign: [&[u8]; 4] = [
        &encoding_rs::GBK.encode("蜂蜜").0,
        &encoding_rs::SHIFT_JIS.encode("表示").0,
        &encoding_rs::WINDOWS_1251.encode("сок").0,
        b"cr\xc3\xa8me and a stray \xff",
    ];
    for name in foreign {
        assert_refused(load(&[b"\ndescription = '", name, b"'"]), "line 2: this is in an unknown");
        assert_eq!(load(&[b"seconds = 1 # ", name]).unwrap().seconds(), Some(1.0));
    }
    let western = "Größe “é” – 20 °C";
    let scene = load(&[b"description = '", &encoding_rs::WINDOWS_1252.encode(western).0, b"'"]);
    assert_eq!(scene.unwrap().description(), western);
}

#[test]
fn any_way_of_typing_it_gives_the_same_world() {
    let edits = [
        (".0", ""),
        ("version = 1\n", ""),
        ("version = 1", "version = 1.0"),
        ("500.0", "5e2"),
        ("material = \"crème\"", "Material = \" CRÈME\""),
        ("[world]\nspacing", "[WORLD]\nSpacing"),
        ("\"liquid\"", "'Liquid'"),
        ("surface_tension", "surface-tension"),
        ("colour = \"#ffcc00\"", "color = \"#FC0\""),
        ("\"#ffcc00\"", "[1, 0.8, 0]"),
        ("center", "centre"),
        ("[[fill]]", "[fill]"),
        ("[[0.0, 0.0], [4.0, 3.0]]", "[[4.0, 0.0], [0.0, 3.0]]"),
        ("[[0.0, 0.0], [3.0, 1.0]]", "[[3.0, 1.0], [0.0, 0.0]]"),
        ("[[2.0, 0.0], [3.0, 0.0], [3.0, 1.0]]", "[[3.0, 1.0], [3.0, 0.0], [2.0, 0.0]]"),
        ("[3.0, 0.0], [3.0, 1.0]]", "[3.0, 0.0], [3.0, 0.0], [3.0, 1.0], [2.0, 0.0]]"),
    ];
    edits.into_iter().for_each(|(from, to)| assert_is_plain(build(&edited(from, to))));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let mistakes = [
        ("version = 1", "version = 2\nfoam = 1", "line 1: version is 2, and this release reads"),
        (
            "[world]",
            "[wrold]",
            r#"line 2: unknown key "wrold" in the scene; the nearest is "world""#,
        ),
        (
            "spacing",
            "spaceing",
            r#"line 3: unknown key "spaceing" in world; the nearest is "spacing""#,
        ),
        ("spacing = 0.125\n", "", r#"line 2: world needs "spacing""#),
        ("0.125", "0,125", "line 3: `spacing = 0,125` is not valid TOML: write a decimal with a"),
        ("0.125", "\"1 cm\"", r#"line 3: spacing must be a number, not "1 cm""#),
        ("0.125", "nan", "line 3: spacing must be a number, not nan"),
        ("0.125", "-1", "line 3: spacing must be from"),
        ("0.125", "0.125\nSpacing = 1", r#"line 4: "Spacing" is in world twice"#),
        ("[[0.0, 0.0], [4.0, 3.0]]", "[0, 0, 4, 3]", "line 4: walls must be [[x, y], ...]"),
        ("[4.0, 3.0]", "[4.0, 3.0, 1.0]", "line 4: walls must be [x, y], not [4.0, 3.0, 1.0]"),
        ("\"liquid\"", "“liquid”", "line 7: `kind = “liquid”` is not valid TOML: use straight"),
        ("liquid", "grains", r#"line 7: kind "grains" is unknown; the nearest is "granular""#),
        ("kind = \"liquid\"", "stiffness = 1e4", "line 7: stiffness does nothing in a liquid"),
        ("= 2.0", "= -2.0", "line 8: surface_tension must be from 0"),
        ("\"#ffcc00\"", "[255, 204, 0]", "line 9: colour must be from 0 to 1, not 255"),
        ("[3.0, 0.0], [3.0, 1.0]", "[3, 1], [3, 0], [2, 2]", "line 11: a box or polygon must not"),
        ("radius = 0.5", "radius = 0", "line 13: radius must be above 0"),
        ("density = 500.0\n", "", r#"line 12: body needs "density""#),
        (
            "al = \"crème",
            "al = \"cream",
            r#"line 16: material "cream" is unknown; the nearest is "crème""#,
        ),
        ("box = [[0.0, 0.0], [3.0, 1.0]]", "", "line 15: fill needs a shape"),
        ("[0.0, 0.0], [3.0, 1.0]]", "[0, 1], [3, 1]]", "line 17: box has no area"),
        ("box =", "polyline =", "line 17: a polyline has no area"),
    ];
    for (from, to, message) in mistakes {
        assert_refused(build(&edited(from, to)), message);
    }
    assert_refused(Scene::builtin("dambreak"), r#"the nearest is "dam-break""#);
}

#[test]
fn a_message_quotes_the_users_text_briefly_and_inertly() {
    let name = format!("\\u001b[2J{}", "x".repeat(100_000));
    let message =
        build(&edited("al = \"crème", &format!("al = \"{name}"))).unwrap_err().to_string();
    assert!(message.len() < 200 && !message.contains(char::is_control), "{message}");
}

#[test]
fn a_version_1_scene_still_means_the_same() {
    let (scene, world) = (Scene::parse(EVERYTHING).unwrap(), everything(Bench::Cpu));
    assert_eq!((scene.seconds(), scene.view()), (Some(0.5), world.walls()));
    let materials = world.materials().map(|(id, own)| (&*own.name, positions_of(&world, id).len()));
    assert_eq!(
        materials.collect::<Vec<_>>(),
        [("water", 86), ("crème", 40), ("jelly", 26), ("sand", 19)]
    );
    let (_, hull) = world.bodies().last().unwrap();
    assert_eq!((hull.density(), hull.angle(), hull.velocity().x), (500.0, 0.1, 0.1));
    let (_, jet) = world.emitters().next().unwrap();
    assert_eq!((jet.width, jet.duration, jet.velocity().y), (0.1, 2.0, -1.0));
    let last = world.particle(*world.ids().last().unwrap()).unwrap();
    assert_eq!((last.bonds, last.lifetime, last.user_data), (1, 5.0, 2));
}

#[test]
fn every_scene_file_is_built_in_and_starts() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes")).unwrap();
    let names = files.map(|file| file.unwrap().path().file_stem().unwrap().display().to_string());
    assert_eq!(sorted(names.collect()), sorted(Scene::builtin_names().collect()));
    for name in Scene::builtin_names() {
        let scene = Scene::builtin(&name.to_uppercase()).unwrap();
        let mut world = scene.build(Bench::Cpu.backend()).unwrap();
        assert!(!world.is_empty() || world.emitters().count() > 0, "{name}");
        assert!(!scene.description().is_empty() && scene.seconds().is_some(), "{name}");
        record(&mut world, 1e-3, 1, |_| ());
    }
}
