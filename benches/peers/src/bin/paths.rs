//! Path queries beside polyanya, on generated levels and any Moving AI maps named as arguments.

use fastrand::Rng;
use std::collections::HashMap;
use std::hint::black_box;
use vorofluid::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Agent, Level};
use vorofluid_peers::{best_seconds, timed};

const REPEATS: usize = 9;
const QUERIES: usize = 300;

/// `side`² turned squares, one in each unit cell.
fn scattered(side: u32) -> Level {
    let mut random = Rng::with_seed(1);
    let mut level = Level::new(DVec2::ZERO, DVec2::splat(f64::from(side))).unwrap();
    for cell in 0..side * side {
        let place = DVec2::new(f64::from(cell % side), f64::from(cell / side)) + 0.5;
        let nudge = (DVec2::new(random.f64(), random.f64()) - 0.5) * 0.25;
        let square = Constraint::rect([-0.25; 2], [0.25; 2]);
        level.add_obstacle(square.transformed(random.f64() * 2.0, place + nudge)).unwrap();
    }
    level
}

/// 16 by 16 rooms on a grid, with a door somewhere in each wall.
fn rooms() -> Level {
    let mut random = Rng::with_seed(1);
    let mut cells = [['.'; 129]; 129];
    for (line, room) in (0..=128).step_by(8).flat_map(|line| (0..16).map(move |room| (line, room)))
    {
        let doors = [(); 2].map(|()| if line % 128 == 0 { 9 } else { random.usize(2..7) });
        for at in 0..=8 {
            cells[line][8 * room + at] = if at == doors[0] { '.' } else { '@' };
            cells[8 * room + at][line] = if at == doors[1] { '.' } else { '@' };
        }
    }
    let rows = cells.map(String::from_iter).join("\n");
    Level::from_moving_ai(&format!("type octile\nheight 129\nwidth 129\nmap\n{rows}")).unwrap()
}

/// The same triangles for polyanya, baked: as they are, and merged into convex polygons.
fn polyanya_meshes(level: &Level) -> [polyanya::Mesh; 2] {
    let (mut vertices, mut indices) = (Vec::new(), HashMap::new());
    let mut index = |corner: DVec2| {
        *indices.entry(corner.to_array().map(f64::to_bits)).or_insert_with(|| {
            vertices.push(corner.as_vec2());
            vertices.len() - 1
        })
    };
    let triangles = level.free_triangles().map(|corners| corners.map(&mut index)).collect();
    let mut plain = polyanya::Mesh::try_from(polyanya::Trimesh { vertices, triangles }).unwrap();
    let mut merged = plain.clone();
    merged.unbake();
    while merged.merge_polygons() {}
    plain.bake();
    merged.bake();
    [plain, merged]
}

fn compare(name: &str, mut level: Level) {
    let (mut random, (low, high)) = (Rng::with_seed(2), level.bounds());
    let anywhere = || low + (high - low) * DVec2::new(random.f64(), random.f64());
    let free = std::iter::repeat_with(anywhere).filter(|&at| level.is_free(at).unwrap());
    let ends: Vec<DVec2> = free.take(2 * QUERIES).collect();
    let queries: &[[DVec2; 2]] = ends.as_chunks().0;
    let meshes = polyanya_meshes(&level);
    let area = level.add_area(Constraint::rect(low.lerp(high, 0.3), low.lerp(high, 0.7)));

    let ours = |agent: &Agent, [from, to]: [DVec2; 2]| {
        level.path_for(agent, from, to).unwrap().map_or(0.0, |path| path.length())
    };
    let theirs = |mesh: &polyanya::Mesh, [from, to]: [DVec2; 2]| {
        mesh.path(from.as_vec2(), to.as_vec2()).map_or(0.0, |path| f64::from(path.length))
    };
    let micros = |queries: &[[DVec2; 2]], length: &dyn Fn([DVec2; 2]) -> f64| {
        let all = || queries.iter().map(|&query| length(black_box(query))).sum::<f64>();
        timed(all).1 * 1e6 / queries.len() as f64
    };
    let point = Agent::default();
    let agrees =
        |query: &&[DVec2; 2]| (ours(&point, **query) - theirs(&meshes[1], **query)).abs() < 1e-3;
    let agreeing = queries.iter().filter(agrees).count();
    // Taking turns spreads other load on the machine over all three.
    let mut best = [f64::INFINITY; 3];
    for _ in 0..REPEATS {
        let times = [
            micros(queries, &|query| ours(&point, query)),
            micros(queries, &|query| theirs(&meshes[0], query)),
            micros(queries, &|query| theirs(&meshes[1], query)),
        ];
        best = std::array::from_fn(|at| best[at].min(times[at]));
    }
    let (time, peer) = (best[0], best[1].min(best[2]));
    let [disc, weighted] = [Agent::new(0.1), Agent::default().weight(area.unwrap(), 3.0)]
        .map(|agent| best_seconds(3, || micros(&queries[..30], &|query| ours(&agent, query))));
    println!(
        "{name:<14} {time:>9.1} {peer:>9.1} {:>6.2} {agreeing:>5}/{QUERIES} {disc:>9.0} {weighted:>9.0}",
        time / peer
    );
}

fn main() {
    println!("µs a query     vorofluid  polyanya  ratio  agreeing    radius  weighted");
    compare("100 squares", scattered(10));
    compare("1024 squares", scattered(32));
    compare("256 rooms", rooms());
    for file in std::env::args_os().skip(1).map(std::path::PathBuf::from) {
        let level = Level::from_moving_ai(&std::fs::read_to_string(&file).unwrap()).unwrap();
        compare(&file.file_name().unwrap().to_string_lossy(), level);
    }
}
