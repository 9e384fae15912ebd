//! Early warning for air traffic, after chapter 10 of Vomáčka's dissertation.
//!
//! A turning radar reports each aircraft's noisy position and velocity. The reports steer a kinetic
//! triangulation, and after each turn a copy of it is run ahead to find the pairs that will come too
//! close in the plane. Those that will also be too close in altitude raise a warning. A check of
//! all pairs must agree, or the example fails.
//!
//!     cargo run --release --no-default-features --example early_warning [-- TOLERANCE]

use std::collections::BTreeMap;
use std::error::Error;
use std::f64::consts::TAU;
use std::process::ExitCode;
use vorofluid::DVec2;
use vorofluid::kinetic::{KineticError, KineticTriangulation, PointId, Settings};

const AIRCRAFT: usize = 300;
/// The radar is at the origin. Metres and seconds throughout.
const RADAR_RANGE: f64 = 300_000.0;
const RADAR_PERIOD: f64 = 5.0;
const RADAR_TURNS: u32 = 120;
/// The greatest error of a reported position, as a share of its range.
const POSITION_NOISE: f64 = 0.001;
const VELOCITY_NOISE: f64 = 2.0;
/// τ: a track stays on its own course while reports are within this share of their range of it.
const DEFAULT_TOLERANCE: f64 = 0.003;
/// Five nautical miles and a thousand feet.
const SEPARATION: f64 = 9_260.0;
const VERTICAL_SEPARATION: f64 = 304.8;
const LOOK_AHEAD: f64 = 120.0;

/// A straight course through a place at a time.
#[derive(Clone, Copy)]
struct Course {
    time: f64,
    position: DVec2,
    velocity: DVec2,
    altitude: f64,
    climb: f64,
}

impl Course {
    fn at(&self, time: f64) -> Self {
        let position = self.position + self.velocity * (time - self.time);
        Self { time, position, altitude: self.altitude + self.climb * (time - self.time), ..*self }
    }
}

/// The truth, which only the radar sees.
struct Aircraft {
    course: Course,
    /// In radians a second.
    turn_rate: f64,
}

fn spread(random: &mut fastrand::Rng, reach: f64) -> f64 {
    (2.0 * random.f64() - 1.0) * reach
}

fn in_disc(random: &mut fastrand::Rng, radius: f64) -> DVec2 {
    DVec2::from_angle(random.f64() * TAU) * radius * random.f64().sqrt()
}

impl Aircraft {
    /// Most hold a heading and a flight level; some are turning, climbing or descending.
    fn new(random: &mut fastrand::Rng) -> Self {
        let course = Course {
            time: 0.0,
            position: in_disc(random, RADAR_RANGE),
            velocity: DVec2::from_angle(random.f64() * TAU) * (220.0 + spread(random, 40.0)),
            altitude: f64::from(random.u32(10..20)) * 2.0 * VERTICAL_SEPARATION,
            climb: if random.f64() < 0.2 { spread(random, 8.0) } else { 0.0 },
        };
        Self { course, turn_rate: if random.f64() < 0.3 { spread(random, 0.02) } else { 0.0 } }
    }

    /// When the beam passes the aircraft in the turn that begins at `start`.
    fn time_seen(&self, start: f64) -> f64 {
        start + RADAR_PERIOD * (self.course.position.to_angle() / TAU + 0.5)
    }

    fn report(&mut self, time: f64, random: &mut fastrand::Rng) -> Course {
        let half_turn = DVec2::from_angle(0.5 * self.turn_rate * (time - self.course.time));
        self.course.velocity = half_turn.rotate(self.course.velocity);
        self.course = self.course.at(time);
        self.course.velocity = half_turn.rotate(self.course.velocity);
        let Course { position, velocity, .. } = self.course;
        Course {
            position: position + in_disc(random, POSITION_NOISE * position.length()),
            velocity: velocity + in_disc(random, VELOCITY_NOISE),
            ..self.course
        }
    }
}

/// For pairs of aircraft, the lower number first, the time at which they come too close.
type Conflicts = BTreeMap<(usize, usize), f64>;

/// Aircraft are numbered by their points' indices: a point put back takes the index it had.
struct Controller {
    mesh: KineticTriangulation,
    points: Vec<PointId>,
    /// The same courses as the mesh's, with altitudes.
    tracks: Vec<Course>,
    tolerance: f64,
    reinsertions: usize,
}

impl Controller {
    fn new(tracks: Vec<Course>, tolerance: f64) -> Result<Self, KineticError> {
        // Every velocity is replaced within a turn, so later flips are not worth computing.
        let settings = Settings::default().radius(SEPARATION / 2.0).horizon(RADAR_PERIOD);
        let points = tracks.iter().map(|track| (track.position, track.velocity));
        let mesh = KineticTriangulation::from_points(settings, points)?;
        Ok(Self { points: mesh.points().collect(), mesh, tracks, tolerance, reinsertions: 0 })
    }

    /// Aircraft do not bounce: their discs pass through each other.
    fn wait_until(&mut self, time: f64) -> Result<(), KineticError> {
        while self.mesh.advance_to_collision(time)?.is_some() {}
        Ok(())
    }

    fn receive(&mut self, aircraft: usize, report: Course) -> Result<(), KineticError> {
        self.wait_until(report.time)?;
        let expected = self.tracks[aircraft].at(report.time).position;
        if expected.distance(report.position) <= self.tolerance * report.position.length() {
            self.mesh.set_velocity(self.points[aircraft], report.velocity)?;
            self.tracks[aircraft] = Course { position: expected, ..report };
        } else {
            self.mesh.remove(self.points[aircraft])?;
            self.points[aircraft] = self.mesh.insert(report.position, report.velocity)?;
            self.tracks[aircraft] = report;
            self.reinsertions += 1;
        }
        Ok(())
    }

    fn conflicts_in_the_plane(&self) -> Result<Conflicts, KineticError> {
        let (now, mut conflicts) = (self.mesh.time(), Conflicts::new());
        for &point in &self.points {
            let later = self.mesh.overlaps(point)?.filter(|&other| point < other);
            conflicts.extend(later.map(|other| ((point.index(), other.index()), now)));
        }
        let mut future = self.mesh.clone();
        while let Some(hit) = future.advance_to_collision(now + LOOK_AHEAD)? {
            if let Some(other) = hit.other() {
                conflicts.entry((hit.point().index(), other.index())).or_insert(hit.time());
            }
        }
        Ok(conflicts)
    }

    /// The conflicts during which the altitudes are too close as well, from when they are.
    fn warnings(&self, conflicts: &Conflicts) -> Conflicts {
        let now = self.mesh.time();
        let in_space = |(&(a, b), &start): (&(usize, usize), &f64)| {
            let [first, second] = [a, b].map(|aircraft| self.tracks[aircraft].at(now));
            let [_, parted] = too_close_in_the_plane(first, second)?;
            let [level, apart] = too_close_in_altitude(first, second)?;
            let from = start.max(level);
            (from <= parted.min(apart).min(now + LOOK_AHEAD)).then_some(((a, b), from))
        };
        conflicts.iter().filter_map(in_space).collect()
    }
}

/// The times between which `offset`, as it is at `now`, is shorter than `limit`.
fn within(limit: f64, offset: DVec2, velocity: DVec2, now: f64) -> Option<[f64; 2]> {
    if velocity == DVec2::ZERO {
        return (offset.length() < limit).then_some([f64::NEG_INFINITY, f64::INFINITY]);
    }
    let closest = -offset.dot(velocity) / velocity.length_squared();
    let miss = (offset + closest * velocity).length();
    let half = (limit * limit - miss * miss).sqrt() / velocity.length();
    (miss < limit).then_some([now + closest - half, now + closest + half])
}

fn too_close_in_the_plane(a: Course, b: Course) -> Option<[f64; 2]> {
    within(SEPARATION, b.position - a.position, b.velocity - a.velocity, a.time)
}

fn too_close_in_altitude(a: Course, b: Course) -> Option<[f64; 2]> {
    let (offset, climb) = (b.altitude - a.altitude, b.climb - a.climb);
    within(VERTICAL_SEPARATION, DVec2::Y * offset, DVec2::Y * climb, a.time)
}

/// The conflicts in the plane and the warnings, found without the triangulation.
fn check_all_pairs(tracks: &[Course], now: f64) -> [Conflicts; 2] {
    let both = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
        Some([a.max(c), b.min(d)]).filter(|[from, until]| from <= until)
    };
    let [mut conflicts, mut warnings] = [Conflicts::new(), Conflicts::new()];
    for (a, b) in (0..tracks.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let (first, second) = (tracks[a].at(now), tracks[b].at(now));
        let near = too_close_in_the_plane(first, second);
        if let Some(near) = near.and_then(|near| both(near, [now, now + LOOK_AHEAD])) {
            conflicts.insert((a, b), near[0]);
            let level = too_close_in_altitude(first, second).and_then(|level| both(level, near));
            warnings.extend(level.map(|[from, _]| ((a, b), from)));
        }
    }
    [conflicts, warnings]
}

fn compare(what: &str, found: &Conflicts, expected: &Conflicts) -> Result<(), String> {
    for pair in found.keys().chain(expected.keys()) {
        match (found.get(pair), expected.get(pair)) {
            (Some(time), Some(expected)) if (time - expected).abs() < 1e-6 => {}
            (time, expected) => {
                return Err(format!(
                    "{what} of {pair:?} is at {time:?}; all pairs say {expected:?}"
                ));
            }
        }
    }
    Ok(())
}

fn run(tolerance: f64) -> Result<(), Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut fleet: Vec<_> = (0..AIRCRAFT).map(|_| Aircraft::new(&mut random)).collect();
    let tracks = fleet.iter_mut().map(|aircraft| aircraft.report(0.0, &mut random)).collect();
    let mut controller = Controller::new(tracks, tolerance)?;
    let (mut conflict_count, mut warning_count, mut announced) = (0, 0, Conflicts::new());

    for turn in 0..RADAR_TURNS {
        let start = f64::from(turn) * RADAR_PERIOD;
        let mut sightings: Vec<_> = fleet.iter().map(|one| one.time_seen(start)).zip(0..).collect();
        sightings.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (time, aircraft) in sightings {
            controller.receive(aircraft, fleet[aircraft].report(time, &mut random))?;
        }
        let now = start + RADAR_PERIOD;
        controller.wait_until(now)?;

        let conflicts = controller.conflicts_in_the_plane()?;
        let warnings = controller.warnings(&conflicts);
        let [all_conflicts, all_warnings] = check_all_pairs(&controller.tracks, now);
        compare("the conflict", &conflicts, &all_conflicts)?;
        compare("the warning", &warnings, &all_warnings)?;
        conflict_count += conflicts.len();
        warning_count += warnings.len();
        for ((a, b), time) in warnings {
            if announced.insert((a, b), time).is_none() {
                println!("{now:4} s: {a:3} and {b:3} lose separation in {:3.0} s", time - now);
            }
        }
    }

    let counts = controller.mesh.stats();
    println!(
        "{} reports, of which {} were beyond the tolerance of {tolerance} and moved their track",
        AIRCRAFT * RADAR_TURNS as usize,
        controller.reinsertions
    );
    println!(
        "{} events computed, {} run, {} discarded",
        counts.computed, counts.run, counts.discarded
    );
    println!(
        "{conflict_count} conflicts in the plane and {warning_count} warnings: all pairs agree"
    );
    Ok(())
}

fn main() -> ExitCode {
    let tolerance = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => Some(DEFAULT_TOLERANCE),
        [text] => text.parse().ok().filter(|share| (0.0..=1.0).contains(share)),
        _ => None,
    };
    let Some(tolerance) = tolerance else {
        eprintln!("error: the only argument is the tolerance, a share of the range from 0 to 1");
        return ExitCode::from(2);
    };
    if let Err(error) = run(tolerance) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[test]
fn its_warnings_are_those_of_all_pairs() {
    run(DEFAULT_TOLERANCE).unwrap();
}

#[test]
fn a_missed_extra_or_late_warning_fails_it() {
    let [none, early, late] =
        [None, Some(1.0), Some(1.001)].map(|time| Conflicts::from_iter(time.map(|t| ((0, 1), t))));
    for (found, expected) in [(&none, &early), (&early, &none), (&late, &early)] {
        assert!(compare("the warning", found, expected).is_err());
    }
}
