//! The saved forms of the values that come from outside `world`: shapes and graph strategies.

use super::v1;
use crate::Error;
use crate::geometry::shape::{Form, Shape};
use crate::graph::{Retriangulation, Strategy, StrategyError};
use glam::DVec2;

impl From<&Shape> for v1::Shape {
    fn from(shape: &Shape) -> Self {
        let points = |corners: &[DVec2]| corners.iter().map(DVec2::to_array).collect();
        match &shape.0 {
            &Form::Circle { centre, radius } => Self::Circle { centre: centre.into(), radius },
            Form::Polygon(corners) => Self::Polygon(points(corners)),
            Form::Polyline(corners) => Self::Polyline(points(corners)),
        }
    }
}

impl v1::Shape {
    /// Whoever takes the shape has yet to check it.
    pub fn restore(self) -> Shape {
        let corners = |points: Vec<v1::Point>| points.into_iter().map(DVec2::from).collect();
        Shape(match self {
            Self::Circle { centre, radius } => Form::Circle { centre: centre.into(), radius },
            Self::Polygon(points) => Form::Polygon(corners(points)),
            Self::Polyline(points) => Form::Polyline(corners(points)),
        })
    }
}

impl From<Strategy> for v1::Strategy {
    fn from(strategy: Strategy) -> Self {
        Self {
            name: strategy.name().to_owned(),
            x: strategy.x(),
            padding: strategy.padding(),
            key_frames: strategy.key_frames(),
            retriangulation: strategy.retriangulation().map(|way| match way {
                Retriangulation::Warm => v1::Retriangulation::Warm,
                Retriangulation::Cold => v1::Retriangulation::Cold,
            }),
        }
    }
}

impl v1::Strategy {
    pub fn restore(self) -> Result<Strategy, Error> {
        let way = self.retriangulation.map(|way| match way {
            v1::Retriangulation::Warm => Retriangulation::Warm,
            v1::Retriangulation::Cold => Retriangulation::Cold,
        });
        Strategy::named(&self.name)
            .and_then(|base| self.x.map_or(Ok(base), |x| base.with_x(x)))
            .and_then(|base| self.padding.map_or(Ok(base), |layers| base.with_padding(layers)))
            .and_then(|base| self.key_frames.map_or(Ok(base), |gap| base.with_key_frames(gap)))
            .and_then(|base| way.map_or(Ok(base), |way| base.with_retriangulation(way)))
            .map_err(|error: StrategyError| Error::Format(error.to_string()))
    }
}
