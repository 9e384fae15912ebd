//! Moving each group's triangulation from frame to frame, and drawing it (§9.3.3).

use crate::clip::{Clip, Format, Frame};
use crate::group::{CodedClip, Group};
use crate::{raster, warp};
use glam::{DVec2, IVec2};
use vorofluid::kinetic::{KineticError, KineticTriangulation, PointId, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Drawing {
    /// Blend the intensities of each triangle's corners
    #[default]
    Interpolate,
    /// Fetch each pixel from the decoded key frame
    Warp,
}

/// One group's triangulation, in which a frame lasts a second and a pixel is a metre.
///
/// Points on a pixel grid are often cocircular and often meet. The dissertation adds noise to the
/// velocities against that (§9.4); an exact mesh needs none.
pub struct Player<'a> {
    format: &'a Format,
    group: &'a Group,
    pub mesh: KineticTriangulation,
    ids: Vec<PointId>,
    places: Vec<IVec2>,
}

fn triangulate(places: &[IVec2]) -> Result<KineticTriangulation, KineticError> {
    let at_rest = places.iter().map(|place| (place.as_dvec2(), DVec2::ZERO));
    KineticTriangulation::from_points(Settings::default().horizon(1.0), at_rest)
}

impl<'a> Player<'a> {
    pub fn new(format: &'a Format, group: &'a Group) -> Result<Self, KineticError> {
        let mesh = triangulate(&group.points)?;
        Ok(Self { format, group, ids: mesh.points().collect(), mesh, places: group.points.clone() })
    }

    pub fn advance(&mut self, vectors: &[IVec2]) -> Result<(), KineticError> {
        self.places.iter_mut().zip(vectors).for_each(|(place, vector)| *place += vector);
        if self.is_scrambled_by(vectors) {
            self.mesh = triangulate(&self.places)?;
            self.ids = self.mesh.points().collect();
            return Ok(());
        }
        for (&id, &vector) in self.ids.iter().zip(vectors) {
            if self.mesh.velocity(id)? != vector.as_dvec2() {
                self.mesh.set_velocity(id, vector.as_dvec2())?;
            }
        }
        self.mesh.advance_to(self.mesh.time() + 1.0).map(drop)
    }

    /// Whether the points move further than their spacing, on average. Each then passes many others,
    /// as in noise, and following all those events can take a thousand times as long as a rebuild.
    fn is_scrambled_by(&self, vectors: &[IVec2]) -> bool {
        let travel: f64 = vectors.iter().map(|vector| vector.as_dvec2().length()).sum();
        let count = vectors.len() as f64;
        travel / count > (self.format.pixels() as f64 / count).sqrt()
    }

    /// `shade` gets a triangle's points, a pixel in it and that pixel's barycentric coordinates.
    fn draw(&self, shade: impl Fn([usize; 3], IVec2, [f64; 3]) -> f64) -> Frame {
        let mut frame = vec![0; self.format.pixels()];
        for triangle in self.mesh.triangles() {
            let points = triangle.map(PointId::index);
            raster::for_each_pixel(points.map(|point| self.places[point]), |pixel, weights| {
                frame[self.format.index(pixel)] = shade(points, pixel, weights).round() as u8;
            });
        }
        frame
    }

    fn interpolate(&self) -> Frame {
        self.draw(|points, _, weights| {
            let intensities = points.map(|point| f64::from(self.group.intensities[point]));
            intensities.iter().zip(weights).map(|(intensity, weight)| intensity * weight).sum()
        })
    }

    fn warp(&self, key_frame: &Frame) -> Frame {
        self.draw(|points, pixel, _| {
            let [now, before] = [&self.places, &self.group.points]
                .map(|places| points.map(|point| places[point].as_dvec2()));
            warp::sample(self.format, key_frame, warp::source(pixel.as_dvec2(), now, before))
        })
    }
}

pub fn decode(coded: &CodedClip, drawing: Drawing) -> Result<Clip, KineticError> {
    let mut frames = Vec::new();
    for group in &coded.groups {
        let mut player = Player::new(&coded.format, group)?;
        let key_frame = player.interpolate();
        frames.push(key_frame.clone());
        for vectors in &group.motion {
            player.advance(vectors)?;
            frames.push(match drawing {
                Drawing::Interpolate => player.interpolate(),
                Drawing::Warp => player.warp(&key_frame),
            });
        }
    }
    Ok(Clip { format: coded.format, frames })
}
