//! A wave on a grid of discs. One column moves, and hands its velocity on at each collision, as in
//! Newton's cradle. The height is a Gaussian curve around the moving column.

use super::set_up::in_square;
use crate::experiment::{Experiment, Outcome};
use crate::svg::Svg;
use crate::{Fallible, timing};
use glam::{DVec2, DVec3};
use vorofluid::kinetic::{Event, KineticTriangulation, Settings};

pub const EXPERIMENT: Experiment = Experiment {
    name: "wave",
    source: "Vomáčka's thesis §6.5 and dissertation chapter 8",
    finding: "the grid looks like a wave that runs from wall to wall. It gives no figures.",
    run,
};

const SIZE: DVec2 = DVec2::new(100.0, 50.0);
const COLUMNS: usize = 50;
const ROWS: usize = 20;
const JITTER: f64 = 0.5;
const SPEED: f64 = 5.0;
/// The Gaussian's height and standard deviation.
const HEIGHT: f64 = 10.0;
const WIDTH: f64 = 5.0;
/// The thesis gives none. This leaves a gap between any two discs at the start.
const RADIUS: f64 = 0.25;

struct Wave {
    mesh: KineticTriangulation,
    /// Row by row.
    starts: Vec<DVec2>,
    collisions: usize,
}

impl Wave {
    fn new() -> Fallible<Self> {
        let mut random = fastrand::Rng::with_seed(1);
        let cell = SIZE / DVec2::new(COLUMNS as f64, ROWS as f64);
        let discs = Vec::from_iter((0..COLUMNS * ROWS).map(|at| {
            let site = (DVec2::new((at % COLUMNS) as f64, (at / COLUMNS) as f64) + 0.5) * cell;
            match at % COLUMNS {
                0 => (site, SPEED * DVec2::X),
                _ => (site + JITTER * in_square(&mut random).with_y(0.0), DVec2::ZERO),
            }
        }));
        let starts = discs.iter().map(|disc| disc.0).collect();
        let settings = Settings::default().radius(RADIUS).walls(DVec2::ZERO, SIZE);
        Ok(Self {
            mesh: KineticTriangulation::from_points(settings, discs)?,
            starts,
            collisions: 0,
        })
    }

    fn advance_to(&mut self, time: f64) -> Fallible<()> {
        let events = self.mesh.advance_to(time)?;
        self.collisions += events.iter().filter(|e| matches!(e, Event::Collision(_))).count();
        Ok(())
    }

    fn positions(&self) -> Fallible<Vec<DVec2>> {
        Ok(self.mesh.points().map(|point| self.mesh.position(point)).collect::<Result<_, _>>()?)
    }

    /// The mean x of the moving discs.
    fn crest(&self) -> Fallible<f64> {
        let (mut moment, mut total_speed) = (0.0, 0.0);
        for point in self.mesh.points() {
            let speed = self.mesh.velocity(point)?.length();
            moment += speed * self.mesh.position(point)?.x;
            total_speed += speed;
        }
        Ok(moment / total_speed)
    }

    /// The furthest that a disc is from where theory puts it. With the discs' diameters cut out of
    /// a row, swapping velocities is the same as one point passing through all the others.
    fn error(&self) -> Fallible<f64> {
        let cut = |column: usize| RADIUS * (2 * column + 1) as f64;
        let length = SIZE.x - 2.0 * RADIUS * COLUMNS as f64;
        let mut expected = Vec::new();
        for row in self.starts.chunks(COLUMNS) {
            let mut places = Vec::from_iter((0..COLUMNS).map(|at| row[at].x - cut(at)));
            let unfolded = (places[0] + SPEED * self.mesh.time()) % (2.0 * length);
            places[0] = length - (length - unfolded).abs();
            places.sort_by(f64::total_cmp);
            expected.extend((0..COLUMNS).map(|at| row[at].with_x(places[at] + cut(at))));
        }
        Ok(self.positions()?.iter().zip(expected).map(|(a, b)| a.distance(b)).fold(0.0, f64::max))
    }

    /// An oblique view, drawn from the back to the front.
    fn picture(&self) -> Fallible<Svg> {
        let (crest, positions) = (self.crest()?, self.positions()?);
        let lift = |at: DVec2| at.extend(HEIGHT * (-0.5 * ((at.x - crest) / WIDTH).powi(2)).exp());
        let project =
            |at: DVec3| DVec2::new(10.0 + 7.0 * at.x + 3.0 * at.y, 260.0 - 3.5 * at.y - 7.0 * at.z);
        let triangles = self.mesh.triangles().map(|ids| ids.map(|id| lift(positions[id.index()])));
        let mut triangles = Vec::from_iter(triangles);
        let depth = |corners: &[DVec3; 3]| corners.iter().map(|corner| corner.y).sum::<f64>();
        triangles.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
        let mut svg = Svg::new(DVec2::new(870.0, 270.0));
        svg.group("fill='#dcebfa' stroke='#1f5fa8' stroke-width='0.6'", |svg| {
            triangles.iter().for_each(|corners| svg.shape("polygon", corners.map(project), ""));
        });
        Ok(svg)
    }
}

fn run() -> Fallible<Outcome> {
    let mut outcome =
        Outcome::new("Time, s | Crest | Collisions | Events run | Off theory by | ms");
    let (mut wave, mut seconds) = (Wave::new()?, 0.0);
    for time in [7.5, 20.0, 60.0] {
        seconds += timing::seconds(|| wave.advance_to(time))?;
        wave.mesh.validate()?;
        let (crest, events, error) = (wave.crest()?, wave.mesh.stats().run, wave.error()?);
        let (collisions, ms) = (wave.collisions, 1e3 * seconds);
        outcome
            .row(format!("{time} | {crest:.1} | {collisions} | {events} | {error:.0e} | {ms:.0}"));
        if outcome.picture.is_none() {
            outcome.picture = Some(wave.picture()?);
        }
    }
    Ok(outcome)
}

#[test]
fn the_wave_crosses_and_comes_back_as_theory_says() {
    let mut wave = Wave::new().unwrap();
    let crests = [1.0, 14.0, 16.0, 29.0].map(|time| {
        wave.advance_to(time).unwrap();
        wave.mesh.validate().unwrap();
        assert!(wave.error().unwrap() < 1e-9, "{:?} at {time}", wave.error());
        wave.crest().unwrap()
    });
    assert!(crests[0].max(crests[3]) < 10.0 && crests[1].min(crests[2]) > 90.0, "{crests:?}");

    let first = wave.mesh.points().next().unwrap();
    wave.mesh.set_velocity(first, [-0.1, 0.0]).unwrap();
    wave.advance_to(29.1).unwrap();
    assert!(wave.error().unwrap() > 1e-3);
}
