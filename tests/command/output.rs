//! What a run writes and prints.

use crate::runs::*;
use crate::support::Folder;
use serde_json::Value;
use vorofluid::render::View;
use vorofluid::{Backend, Scene};

fn summary(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(folder.run(&format!("{arguments} --json")).text()).unwrap()
}

#[test]
fn frames_hold_what_the_library_computes() {
    let folder = pond();
    folder.run(&format!("{RUN} --out out")).text();
    let files = contents(&folder, "out");
    assert!(files.keys().eq([
        "bodies.csv",
        "frame_00000.csv",
        "frame_00001.csv",
        "frame_00002.csv"
    ]));
    let mut world = Scene::parse(POND).unwrap().build(Backend::cpu()).unwrap();
    let bodies = rows(&files["bodies.csv"]);
    assert_eq!((bodies.len(), bodies[0].join(",")), (4, "frame,body,x,y,angle".into()));
    let numbers =
        |cells: &[String]| -> Vec<f32> { cells.iter().map(|cell| cell.parse().unwrap()).collect() };
    for frame in 0..3 {
        let table = rows(&files[&format!("frame_0000{frame}.csv")]);
        assert_eq!(table[0].join(","), "id,x,y,vx,vy,pressure,material");
        assert_eq!(table.len(), 1 + world.len());
        for (row, &id) in table[1..].iter().zip(world.ids()) {
            let own = world.particle(id).unwrap();
            let (at, velocity) = (own.position, own.velocity);
            let expected = [id.number() as f32, at.x, at.y, velocity.x, velocity.y, own.pressure];
            assert_eq!((numbers(&row[..6]), &*row[6]), (expected.to_vec(), "water"));
        }
        let (_, raft) = world.bodies().last().unwrap();
        let pose = [frame as f32, 0.0, raft.position().x, raft.position().y, raft.angle()];
        assert_eq!(numbers(&bodies[frame + 1]), pose);
        world.step(0.05).unwrap();
    }
}

#[test]
fn pictures_and_series_cover_every_frame() {
    let folder = pond();
    folder.run(&format!("{RUN} --seconds 0.22 --out out --format PNG,gif,vtk")).text();
    let files = contents(&folder, "out");
    assert_eq!(files.len(), 2 * 5 + 2);
    assert_eq!(gif_delays(&files["animation.gif"]), [5; 5]);
    let picture = png::Decoder::new(std::io::Cursor::new(&files["frame_00004.png"]));
    assert_eq!(picture.read_info().unwrap().info().size(), (64, 39));
    let series = folder.read("out/frames.pvd");
    assert_eq!(series.matches("<DataSet").count(), 5);
    assert!(series.contains(r#"timestep="0.2" file="frame_00004.vtu""#));
    let particles = &summary(&folder, RUN)["particles"];
    assert!(
        folder.read("out/frame_00004.vtu").contains(&format!("NumberOfPoints=\"{particles}\""))
    );
}

#[test]
fn a_gif_keeps_its_pace_at_any_frame_rate() {
    let folder = pond();
    folder.run("run pond.toml --seconds 0.2 --fps 200 --size 16 --out out --format gif").text();
    let delays = gif_delays(&contents(&folder, "out")["animation.gif"]);
    assert!(delays.iter().all(|&delay| delay >= 2));
    assert!((19..=21).contains(&delays.iter().sum::<u16>()), "{delays:?}");
}

#[test]
fn a_materials_name_stays_text() {
    let name = r#"=1+1, "<b>" & ../é"#;
    let scene = format!("{POND}material = '{name}'\n[[material]]\nname = '{name}'");
    let folder = Folder::with("pond.toml", scene);
    folder.run(&format!("{RUN} --seconds 0 --out out --format csv,vtk")).text();
    let files = contents(&folder, "out");
    assert_eq!(rows(&files["frame_00000.csv"])[1][6], format!("'{name}"));
    assert!(!folder.read("out/frame_00000.vtu").contains("<b>"));
    assert_eq!((files.len(), folder.file_count()), (4, 2));
}

#[test]
fn the_summary_has_every_counter_and_no_out_writes_nothing() {
    let folder = pond();
    let json = summary(&folder, &format!("{RUN} --seconds 0.12 --format gif"));
    assert_eq!(folder.file_count(), 1);
    let mut world = Scene::parse(POND).unwrap().build(Backend::cpu().threads(1)).unwrap();
    [0.05, 0.05, 0.02].into_iter().for_each(|dt| world.step(dt).unwrap());
    let (stats, graph) = (world.stats(), &json["graph"]);
    assert!(json["particles"] == world.len() && json["simulated_seconds"] == 0.12);
    assert!(json["backend"] == "cpu" && json["adapter"] == world.adapter());
    assert!(json["substeps"] == stats.substeps && graph["strategy"] == world.strategy().name());
    assert!(graph["updates"] == stats.graph_updates && graph["rebuilds"] == stats.graph_rebuilds);
    assert!(graph["rings_sent"] == stats.rings_sent && json["gpu"].is_null());
    assert!(
        [&json["wall_seconds"], &json["solver_seconds"], &graph["seconds"]].map(Value::is_f64)
            == [true; 3]
    );
}

#[test]
fn the_summary_counts_merges() {
    let scene = format!("{POND}[graph]\nretriangulation = 'cold'");
    let json = summary(&Folder::with("pond.toml", &scene), &format!("{RUN} --seconds 0.1"));
    let mut world = Scene::parse(&scene).unwrap().build(Backend::cpu().threads(1)).unwrap();
    [0.05, 0.05].into_iter().for_each(|dt| world.step(dt).unwrap());
    assert!(world.stats().graph_merges > 0);
    assert_eq!(json["graph"]["merges"], world.stats().graph_merges);
}

#[test]
fn pictures_show_the_view_that_is_asked_for() {
    let folder = pond();
    let picture = |view: &View| {
        let name = view.name();
        folder.run(&format!("{RUN} --format png --view {name} --out {name}")).text();
        contents(&folder, name).remove("frame_00002.png").unwrap()
    };
    let pictures: std::collections::HashSet<_> = View::ALL.iter().map(picture).collect();
    assert_eq!(pictures.len(), View::ALL.len());
}

#[cfg(feature = "gpu")]
#[test]
fn the_summary_counts_the_gpus_traffic() {
    let json = summary(&pond(), "run pond.toml --backend gpu --fps 20");
    let gpu = &json["gpu"];
    assert!(json["backend"] == "gpu" && gpu["stalls"].as_u64() <= gpu["waits"].as_u64());
    for key in ["dispatches", "waits", "bytes_uploaded", "bytes_downloaded"] {
        let total = gpu[key].as_f64().unwrap();
        assert!(total > 0.0 && gpu["per_frame"][key] == total / 2.0, "{gpu}");
    }
    let passes = gpu.get("pass_seconds").unwrap();
    assert!(passes.is_null() || ["cell", "body", "force"].iter().all(|&key| passes[key].is_f64()));
}

#[test]
fn a_built_in_scene_is_listed_and_prints_as_a_file_that_runs() {
    let folder = pond();
    let listing = folder.run("scenes");
    let listed = listing.text().lines().filter_map(|line| line.split(' ').next());
    assert!(listed.eq(Scene::builtin_names()));
    std::fs::write(folder.path("mine.toml"), folder.run("scenes Sloshing").text()).unwrap();
    folder.run("run mine.toml --backend cpu --seconds 0 --out a").text();
    folder.run("run sloshing --backend cpu --seconds 0 --out b").text();
    assert_same_output(&folder, "a", "b");
}
