//! A timetable for a moving obstacle.

use crate::error::{Error, in_range};
use crate::world::domain::Units;
use glam::{DVec2, DVec3, Vec2};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

const MAX_STOPS: usize = 10_000;

/// The way a kinematic body moves, from where it was added and from when.
///
/// ```
/// // A wave maker: out 10 cm and back, every 1.2 s.
/// let stroke = vorofluid::Track::new().to(0.6, [0.1, 0.0], 0.0).to(1.2, [0.0, 0.0], 0.0);
/// let track = stroke.eased().repeated();
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Track {
    /// Times, each with an offset in x and y and an angle in z.
    pub(crate) stops: Vec<(f64, DVec3)>,
    pub(crate) eased: bool,
    pub(crate) repeated: bool,
    pub(crate) start: f64,
}

impl Track {
    /// A track with no stops yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a stop: at `time` seconds the body is `offset` metres from its start, turned by
    /// `angle` radians about its centre. Times must increase.
    pub fn to(mut self, time: f32, offset: impl Into<Vec2>, angle: f32) -> Self {
        self.stops.push((time.into(), offset.into().as_dvec2().extend(angle.into())));
        self
    }

    /// Starts and ends each leg smoothly, instead of at full speed.
    pub fn eased(self) -> Self {
        Self { eased: true, ..self }
    }

    /// Runs again and again, each time on from where the last ended.
    pub fn repeated(self) -> Self {
        Self { repeated: true, ..self }
    }

    /// Begins this many seconds along it, to put one paddle out of step with another, say.
    pub fn starting_at(self, seconds: impl Into<f64>) -> Self {
        Self { start: seconds.into(), ..self }
    }

    fn legs(&self) -> impl Iterator<Item = ((f64, DVec3), (f64, DVec3))> + '_ {
        std::iter::once((0.0, DVec3::ZERO))
            .chain(self.stops.iter().copied())
            .zip(self.stops.iter().copied())
    }

    pub(crate) fn validate(&self, units: &Units) -> Result<(), Error> {
        if self.stops.len() > MAX_STOPS {
            return Err(Error::invalid("track", format!("may have at most {MAX_STOPS} stops")));
        }
        in_range("start", self.start as f32, 0.0, 1e9)?;
        for ((start, from), (end, to)) in self.legs() {
            if !(end > start && end.is_finite()) {
                return Err(Error::invalid(
                    "time",
                    format!(
                        "must increase along a track from 0, but {} follows {}",
                        end as f32, start as f32
                    ),
                ));
            }
            units.check_point("offset", to.truncate().as_vec2())?;
            units.check_velocity(
                "a track's speed",
                ((to - from).truncate() / (end - start)).as_vec2(),
            )?;
            in_range("a track's spin", ((to.z - from.z) / (end - start)) as f32, -1e5, 1e5)?;
        }
        Ok(())
    }

    /// The offset and angle at `time`.
    pub(crate) fn at(&self, time: f64) -> (DVec2, f64) {
        let (period, last) = self.stops.last().copied().unwrap_or((1.0, DVec3::ZERO));
        let time = time + self.start;
        let laps = if self.repeated { (time / period).floor() } else { 0.0 };
        let time = time - laps * period;
        let pose = self.legs().find(|&(_, (end, _))| time < end).map_or(
            last,
            |((start, from), (end, to))| {
                let share = (time - start) / (end - start);
                from.lerp(to, if self.eased { 0.5 - 0.5 * libm::cos(PI * share) } else { share })
            },
        ) + laps * last;
        (pose.truncate(), pose.z)
    }

    /// The top speed, from `time` on, of a point `extent` from the centre.
    pub(crate) fn top_speed(&self, time: f64, extent: f64) -> f64 {
        let legs = self.legs().filter(|&(_, (end, _))| self.repeated || time + self.start < end);
        let speeds = legs.map(|((start, from), (end, to))| {
            ((to - from).truncate().length() + (to.z - from.z).abs() * extent) / (end - start)
        });
        speeds.fold(0.0, f64::max) * if self.eased { 0.5 * PI } else { 1.0 }
    }
}
