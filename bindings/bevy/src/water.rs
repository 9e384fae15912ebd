//! Draws the particles as one smooth mesh, with foam.

use crate::{Physics, PhysicsError};
use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use std::f32::consts::TAU;
use vorofluid::{Colour, FleckKind, SurfaceMesh};

/// Matter pales within about this many spacings of the air, and darkens over this many.
const SHALLOWS: f32 = 2.0;
const DEEPS: f32 = 30.0;
const FLECK_CORNERS: u32 = 6;

/// On the entity that draws the liquids, solids and grains, which exists from `Startup` on.
///
/// It is at a depth of −1, behind the bodies. Change its `Transform`, `Visibility` or material as
/// you would any mesh's, or despawn it to draw the particles yourself.
#[derive(Component, Debug)]
#[non_exhaustive]
pub struct Water {
    /// In a large level, the part in view, in pixels. Ponds wholly outside it cost nothing to draw.
    pub view: Option<Rect>,
}

pub(crate) fn add_systems(app: &mut App) {
    // An app with no renderer has no such assets.
    let can_draw = resource_exists::<Assets<ColorMaterial>>;
    app.add_systems(PreStartup, spawn.run_if(can_draw)).add_systems(
        PostUpdate,
        draw.run_if(resource_exists::<Assets<Mesh>>).before(bevy::asset::AssetEventSystems),
    );
}

fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    commands.spawn((
        Name::new("Water"),
        Water { view: None },
        Mesh2d(meshes.add(Triangles::default().into_mesh())),
        MeshMaterial2d(materials.add(ColorMaterial::default())),
        Transform::from_xyz(0.0, 0.0, -1.0),
        Visibility::default(),
        NoFrustumCulling,
    ));
}

fn draw(
    physics: Option<Res<Physics>>,
    time: Res<Time<Fixed>>,
    water: Single<(Ref<Water>, Ref<Visibility>, &Mesh2d)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut surface: Local<SurfaceMesh>,
    mut errors: MessageWriter<PhysicsError>,
) {
    let ((water, visibility, mesh), mut triangles) = (water.into_inner(), Triangles::default());
    if *visibility == Visibility::Hidden {
        return;
    }
    if let Some(physics) = physics {
        if physics.is_changed() || water.is_changed() || visibility.is_changed() {
            let view = water.view.unwrap_or(Rect { min: Vec2::NEG_INFINITY, max: Vec2::INFINITY });
            let view = (physics.to_metres(view.min), physics.to_metres(view.max));
            if let Err(error) = physics.surface_mesh_in(view, &mut surface) {
                PhysicsError::new(None, error).report(&mut errors);
            }
        }
        // Bodies are drawn this far before the last step's end, and the water must be too.
        let lag = time.timestep().saturating_sub(time.overstep()).as_secs_f32();
        triangles.add_surface(&physics, &surface, lag);
        triangles.add_foam(&physics, lag);
    }
    if let Some(mut mesh) = meshes.get_mut(&mesh.0) {
        *mesh = triangles.into_mesh();
    }
}

#[derive(Default)]
struct Triangles {
    positions: Vec<[f32; 3]>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl Triangles {
    fn add_surface(&mut self, physics: &Physics, surface: &SurfaceMesh, lag: f32) {
        let motions = surface.positions().iter().zip(surface.velocities());
        let pixels = motions.map(|(&at, &velocity)| physics.to_pixels(at - lag * velocity));
        self.positions.extend(pixels.map(|at| [at.x, at.y, 0.0]));
        let looks = surface.colours().iter().zip(surface.depths());
        self.colours
            .extend(looks.map(|(&colour, depth)| shaded(colour, depth / physics.spacing())));
        self.indices.extend(surface.triangles().as_flattened());
    }

    fn add_foam(&mut self, physics: &Physics, lag: f32) {
        for fleck in physics.foam() {
            let centre = physics.to_pixels(fleck.position - lag * fleck.velocity);
            let (first, radius) =
                (self.positions.len() as u32, fleck.radius * physics.pixels_per_metre);
            let opacity = fleck.opacity * if fleck.kind == FleckKind::Bubble { 0.25 } else { 0.7 };
            for corner in 0..FLECK_CORNERS {
                let way = Vec2::from_angle(TAU * corner as f32 / FLECK_CORNERS as f32);
                self.positions.push((centre + radius * way).extend(0.0).into());
                self.colours.push([1.0, 1.0, 1.0, opacity]);
            }
            self.indices.extend((2..FLECK_CORNERS).flat_map(|k| [first, first + k - 1, first + k]));
        }
    }

    fn into_mesh(mut self) -> Mesh {
        // Bevy cannot allocate an empty mesh, so that has one triangle of no area.
        if self.indices.is_empty() {
            self = Self { positions: vec![[0.0; 3]], colours: vec![[0.0; 4]], indices: vec![0; 3] };
        }
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}

/// The linear colour of matter that is `depth` spacings from the air.
fn shaded([red, green, blue, alpha]: Colour, depth: f32) -> [f32; 4] {
    let pale = (SHALLOWS / (SHALLOWS + depth)).powi(2);
    let light = 1.0 - 0.45 * depth / (depth + DEEPS);
    let shade = |own: f32| Srgba::gamma_function(light * own.lerp(own.sqrt(), pale));
    [shade(red), shade(green), shade(blue), alpha]
}
