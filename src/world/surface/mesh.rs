//! The mesh as a game sees it.

use super::cover::Cover;
use super::depth::Depths;
use super::draft::Draft;
use super::outline::Outline;
use super::seams::Seams;
use super::skirt::Skirt;
use crate::world::bodies::Sight;
use crate::world::bounds::Bounds;
use crate::world::particles::{Colour, Material};
use crate::world::queries::Query;
use glam::Vec2;

/// A world's liquids, solids and grains as indexed triangles, for your own renderer.
///
/// [`World::surface_mesh`](crate::World::surface_mesh) fills it. Keep one from frame to frame, so
/// that its buffers are reused. The lists of vertices' values are all in one order.
#[derive(Default)]
pub struct SurfaceMesh {
    positions: Vec<Vec2>,
    velocities: Vec<Vec2>,
    colours: Vec<Colour>,
    depths: Vec<f32>,
    particles: Vec<u32>,
    particle_count: usize,
    draft: Draft,
    cover: Cover,
    outline: Outline,
    depth_search: Depths,
    skirt: Skirt,
    seams: Seams,
}

impl SurfaceMesh {
    /// An empty mesh.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each vertex's position, in metres.
    pub fn positions(&self) -> &[Vec2] {
        &self.positions
    }

    /// Each vertex's velocity, in m/s.
    pub fn velocities(&self) -> &[Vec2] {
        &self.velocities
    }

    /// Each vertex's colour.
    pub fn colours(&self) -> &[Colour] {
        &self.colours
    }

    /// Each vertex's distance from the open air, in metres, up to 64 spacings. Small pockets of air
    /// count as farther than they are. In a solid it is the distance from that solid's edge.
    pub fn depths(&self) -> &[f32] {
        &self.depths
    }

    /// Each vertex's particle, as its place in [`World::ids`](crate::World::ids) and the lists
    /// beside that, which give its material and pressure.
    pub fn particles(&self) -> &[u32] {
        &self.particles
    }

    /// Three vertices each, counter-clockwise and of one material. `as_flattened` makes an index
    /// buffer of them.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.draft.triangles
    }

    /// The edges that have matter on their left and air on their right. It leaves out those along
    /// walls and bodies.
    pub fn outline(&self) -> &[[u32; 2]] {
        &self.draft.outline
    }

    /// The first this many vertices are at the particles' centres.
    pub(crate) fn particle_count(&self) -> usize {
        self.particle_count
    }

    /// The edges between two materials: the vertices on their left, then those on their right.
    pub(crate) fn seams(&self) -> &[[[u32; 2]; 2]] {
        &self.draft.seams
    }

    /// Meshes the islands that reach into `area`, with curves true to `tolerance` spacings.
    pub(crate) fn fill(
        &mut self,
        query: &Query,
        materials: &[Material],
        area: Bounds,
        tolerance: f32,
    ) {
        let Self { draft, cover, outline, .. } = self;
        draft.clear();
        cover.find(query, materials, area, draft);
        outline.find(query, materials, cover);
        self.particle_count = draft.vertices.len();
        let first_bead = self.particle_count as u32;
        self.depth_search.add(outline, cover, &query.engine.mesh().topology, draft);
        let sight =
            Sight { bodies: query.bodies, walls: query.domain.walls_in(), layers: u32::MAX };
        self.skirt.add(outline, cover, sight, first_bead, tolerance, draft);
        self.seams.cut(cover, tolerance, draft);

        let (vertices, table, units) = (draft.vertices.iter(), query.table, query.domain.units());
        let owner = |slot| table.index_of_slot(slot) as u32;
        refill(&mut self.particles, vertices.clone().map(|vertex| owner(vertex.slot)));
        refill(
            &mut self.depths,
            vertices.clone().map(|vertex| vertex.depth * units.spacing as f32),
        );
        refill(
            &mut self.positions,
            vertices.map(|vertex| units.point_out(vertex.position).as_vec2()),
        );
        let owners = self.particles.iter().map(|&index| index as usize);
        refill(&mut self.velocities, owners.clone().map(|index| table.derived().velocities[index]));
        refill(&mut self.colours, owners.map(|index| table.colours()[index]));
    }
}

fn refill<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) {
    list.clear();
    list.extend(items);
}

impl std::fmt::Debug for SurfaceMesh {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("SurfaceMesh");
        fields.field("vertices", &self.positions.len()).field("triangles", &self.triangles().len());
        fields.finish_non_exhaustive()
    }
}
