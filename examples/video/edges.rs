//! The edge detectors that the dissertation compares (Figure 9.6).

use crate::clip::{Format, Frame};
use glam::IVec2;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Operator {
    #[default]
    Sobel,
    Prewitt,
    Roberts,
    Robinson,
    Laplace,
    /// Pick all points at random
    None,
}

type Kernel = [[i32; 3]; 3];

const SOBEL: [Kernel; 2] =
    [[[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]], [[-1, -2, -1], [0, 0, 0], [1, 2, 1]]];
const PREWITT: [Kernel; 2] = [[[-1, 0, 1]; 3], [[-1; 3], [0; 3], [1; 3]]];
const ROBERTS: [Kernel; 2] = [[[0; 3], [0, 1, 0], [0, 0, -1]], [[0; 3], [0, 0, 1], [0, -1, 0]]];
/// The other four points of the compass differ from these only in sign.
const ROBINSON: [Kernel; 4] = [
    SOBEL[0],
    SOBEL[1],
    [[0, 1, 2], [-1, 0, 1], [-2, -1, 0]],
    [[2, 1, 0], [1, 0, -1], [0, -1, -2]],
];
const LAPLACE: Kernel = [[0, 1, 0], [1, -4, 1], [0, 1, 0]];

impl Operator {
    /// How much of an edge there is at `pixel`: the square of the operator's response.
    pub fn strength(self, format: &Format, frame: &Frame, pixel: IVec2) -> i32 {
        let around = [-1, 0, 1]
            .map(|y| [-1, 0, 1].map(|x| i32::from(frame[format.index(pixel + IVec2::new(x, y))])));
        let squared_response = |kernel: &Kernel| {
            let pairs = kernel.as_flattened().iter().zip(around.as_flattened());
            pairs.map(|(weight, intensity)| weight * intensity).sum::<i32>().pow(2)
        };
        match self {
            Self::Sobel => SOBEL.iter().map(squared_response).sum(),
            Self::Prewitt => PREWITT.iter().map(squared_response).sum(),
            Self::Roberts => ROBERTS.iter().map(squared_response).sum(),
            Self::Robinson => ROBINSON.iter().map(squared_response).fold(0, i32::max),
            Self::Laplace => squared_response(&LAPLACE),
            Self::None => 0,
        }
    }
}
