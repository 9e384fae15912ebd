use vorofluid::{Backend, MaterialId, Shape, Vec2, World, WorldDef};

pub const G: f32 = 9.81;
pub const WATER: MaterialId = MaterialId::WATER;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bench {
    Cpu,
    #[cfg(feature = "gpu")]
    Gpu,
}

impl Bench {
    pub fn backend(self) -> Backend {
        match self {
            // The tests run side by side already.
            Self::Cpu => Backend::cpu().threads(1),
            #[cfg(feature = "gpu")]
            Self::Gpu => Backend::gpu(),
        }
    }

    pub fn world(self, def: WorldDef) -> World {
        World::new(def, self.backend()).unwrap()
    }

    /// A closed box with its lower left corner at the origin.
    pub fn tank(self, spacing: f32, size: [f32; 2]) -> World {
        self.world(WorldDef::new(spacing).walls([0.0, 0.0], size))
    }

    /// A tank filled to `depth`.
    pub fn pool(self, spacing: f32, size: [f32; 2], depth: f32) -> World {
        let mut world = self.tank(spacing, size);
        world.fill(&Shape::rect([0.0, 0.0], [size[0], depth]), WATER).unwrap();
        world
    }

    /// Saves rows of x, what was measured and what is expected, for `scripts/plot_validation.py`.
    pub fn plot(self, name: &str, rows: impl Iterator<Item = [f32; 3]>) {
        if let Some(folder) = std::env::var_os("VOROFLUID_SERIES").filter(|_| self == Self::Cpu) {
            let lines: Vec<_> =
                rows.map(|[x, ours, theirs]| format!("{x},{ours},{theirs}\n")).collect();
            std::fs::write(
                std::path::Path::new(&folder).join(format!("{name}.csv")),
                lines.concat(),
            )
            .unwrap();
        }
    }

    /// `full`, or `reduced` where the shaders run, which is usually in software.
    pub fn size<T>(self, full: T, reduced: T) -> T {
        if self == Self::Cpu { full } else { reduced }
    }
}

/// Steps for `seconds` in `count` steps, and measures the world after each.
pub fn record<T>(
    world: &mut World,
    seconds: f32,
    count: usize,
    mut measure: impl FnMut(&World) -> T,
) -> Vec<T> {
    let mut step = |_| {
        world.step(seconds / count as f32).unwrap();
        assert!(
            world.positions().iter().chain(world.velocities()).all(|vector| vector.is_finite())
        );
        measure(world)
    };
    (0..count).map(&mut step).collect()
}

/// Steps for `seconds` at 60 frames a second.
pub fn run(world: &mut World, seconds: f32) {
    record(world, seconds, (60.0 * seconds).ceil() as usize, |_| ());
}

pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let (sum, count) = values
        .into_iter()
        .fold((0.0, 0), |(sum, count), value| (sum + f64::from(value), count + 1));
    assert!(count > 0, "nothing to average");
    (sum / f64::from(count)) as f32
}

pub fn most(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().reduce(f32::max).unwrap()
}

pub fn centre(points: &[Vec2]) -> Vec2 {
    Vec2::new(mean(points.iter().map(|point| point.x)), mean(points.iter().map(|point| point.y)))
}

pub fn top_speed(world: &World) -> f32 {
    most(world.velocities().iter().map(|velocity| velocity.length()))
}

pub fn rms_speed(world: &World) -> f32 {
    mean(world.velocities().iter().map(|velocity| velocity.length_squared())).sqrt()
}

/// Kinetic and potential, for each unit of mass, in a world of one material.
pub fn energy(world: &World) -> f32 {
    0.5 * rms_speed(world).powi(2) - world.gravity().dot(centre(world.positions()))
}

pub fn positions_of(world: &World, material: MaterialId) -> Vec<Vec2> {
    let all = world.positions().iter().zip(world.particle_materials());
    all.filter(|&(_, &own)| own == material).map(|(&position, _)| position).collect()
}

/// Of a level pool of `points` on a floor at y = 0.
pub fn depth_of<'a>(points: impl IntoIterator<Item = &'a Vec2>) -> f32 {
    2.0 * mean(points.into_iter().map(|point| point.y))
}

/// The default settings, and those for games.
pub const PRESETS: [fn(f32) -> WorldDef; 2] = [WorldDef::new, WorldDef::game];

pub fn assert_inside_walls(world: &World) {
    let (low, high) = world.walls().unwrap();
    let stray = world.positions().iter().find(|position| position.clamp(low, high) != **position);
    assert_eq!(stray, None, "outside the walls at {} s", world.time());
}

/// The least-squares slope of y against x.
pub fn slope(points: &[Vec2]) -> f32 {
    let middle = centre(points);
    let offsets = || points.iter().map(|&point| point - middle);
    mean(offsets().map(|offset| offset.x * offset.y))
        / mean(offsets().map(|offset| offset.x * offset.x))
}

/// The period of a signal that swings about zero, sampled every `interval`.
pub fn period(signal: &[f32], interval: f32) -> f32 {
    let pairs =
        signal.windows(2).enumerate().filter(|(_, pair)| (pair[0] < 0.0) != (pair[1] < 0.0));
    let zeros: Vec<f32> =
        pairs.map(|(at, pair)| at as f32 + pair[0] / (pair[0] - pair[1])).collect();
    assert!(zeros.len() >= 3, "it barely swings: {signal:?}");
    let halves = (zeros.len() - 1) / 2 * 2;
    2.0 * interval * (zeros[halves] - zeros[0]) / halves as f32
}

/// Prints a figure, and checks that it is in `range`.
#[track_caller]
pub fn expect(what: &str, figure: f32, range: impl std::ops::RangeBounds<f32> + std::fmt::Debug) {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    println!("{test}: {what} = {figure:.4}");
    assert!(range.contains(&figure), "{what} is {figure}, outside {range:?}");
}

/// Rows for [`Bench::plot`]: a signal with `samples` to the theoretical period, and a cosine.
pub fn beside_cosine(signal: &[f32], samples: f32) -> impl Iterator<Item = [f32; 3]> {
    (1..).zip(signal).map(move |(at, value)| {
        let periods = at as f32 / samples;
        [periods, value / signal[0], (std::f32::consts::TAU * periods).cos()]
    })
}

/// Positive for an outline that winds counter-clockwise.
pub fn signed_area(outline: &[Vec2]) -> f32 {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(a, b)| 0.5 * a.perp_dot(*b)).sum()
}
