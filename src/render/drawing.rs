//! A picture as lists of shapes in pixels. The two painters fill the same lists, and so look alike.

use super::camera::Camera;
use super::figure::Figure;
use super::look::Look;
use super::pen::Pen;
use super::shading::{Shading, Vertex};
use super::view::View;
use super::{bodies, details, fields, views};
use crate::{SurfaceMesh, World};

/// How far an edge may stray from the curve that it stands for, in pixels.
const TOLERANCE: f32 = 0.15;

/// Its buffers are reused from one picture to the next.
#[derive(Debug, Default)]
pub(super) struct Drawing {
    mesh: SurfaceMesh,
    shading: Shading,
    /// To draw over the triangles, from the bottom up.
    pub figures: Vec<Figure>,
    /// The first this many figures end at the walls.
    pub within_walls: usize,
}

impl Drawing {
    pub fn collect(&mut self, world: &World, camera: &Camera, view: View, look: &Look) {
        self.figures.clear();
        self.shading.vertices.clear();
        let mut pen = Pen::new(camera, world.spacing(), &mut self.figures);
        if view == View::Liquid {
            world.mesh_within(pen.area(), TOLERANCE / pen.spacing, &mut self.mesh);
            self.shading.shade(world, &self.mesh, camera, look);
            details::draw(&mut pen, world, &self.mesh, &self.shading, look);
        }
        fields::draw(&mut pen, world);
        self.within_walls = pen.count();
        views::draw(&mut pen, world, view, look);
        bodies::draw(&mut pen, world);
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.shading.vertices
    }

    pub fn triangles(&self) -> &[[u32; 3]] {
        if self.vertices().is_empty() { &[] } else { self.mesh.triangles() }
    }
}
