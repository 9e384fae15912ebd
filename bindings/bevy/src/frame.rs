//! Where an entity is in the plane, in metres.

use bevy::ecs::system::SystemParam;
use bevy::math::Affine2;
use bevy::prelude::*;

/// Takes an entity's own pixels to the world's metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame(pub Affine2);

/// By bits, so that a NaN is reported once and not at every step.
impl PartialEq for Frame {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_cols_array().map(f32::to_bits) == other.0.to_cols_array().map(f32::to_bits)
    }
}

impl Frame {
    /// That of an entity with no parent and no `Transform`.
    pub fn root(pixels_per_metre: f32) -> Self {
        Self(Affine2::from_scale(Vec2::splat(pixels_per_metre.recip())))
    }

    /// The part of a `Transform` that is in the plane.
    pub fn of(transform: &Transform) -> Self {
        let Transform { translation, rotation, scale } = *transform;
        let [x, y] = [Vec3::X, Vec3::Y].map(|axis| (rotation * (scale * axis)).truncate());
        Self(Affine2::from_cols(x, y, translation.truncate()))
    }

    pub fn point(&self, local: Vec2) -> [f32; 2] {
        self.0.transform_point2(local).into()
    }

    pub fn angle(&self) -> f32 {
        self.0.matrix2.x_axis.to_angle()
    }

    /// `local` turned and mirrored with the entity, with its length kept.
    pub fn turned(&self, local: Vec2) -> Vec2 {
        self.0.transform_vector2(local.normalize_or_zero()).normalize_or_zero() * local.length()
    }

    /// Its scale, shear and mirroring: all that a rigid body cannot follow.
    pub fn stretch(&self) -> Mat2 {
        Mat2::from_angle(-self.angle()) * self.0.matrix2
    }
}

/// Whether two stretches differ by no more than rounding.
pub(crate) fn are_alike(a: Mat2, b: Mat2) -> bool {
    a.abs_diff_eq(b, 1e-4 * a.x_axis.length().max(a.y_axis.length()))
}

/// The hierarchy as it is now. `GlobalTransform` is a frame old, and holds interpolated poses.
#[derive(SystemParam)]
pub(crate) struct Hierarchy<'w, 's> {
    pub transforms: Query<'w, 's, &'static mut Transform>,
    pub parents: Query<'w, 's, &'static ChildOf>,
}

impl Hierarchy<'_, '_> {
    pub fn local(&self, entity: Entity) -> Transform {
        self.transforms.get(entity).copied().unwrap_or_default()
    }

    pub fn frame(&self, entity: Entity, pixels_per_metre: f32) -> Frame {
        Frame(self.parent_frame(entity, pixels_per_metre).0 * Frame::of(&self.local(entity)).0)
    }

    pub fn parent_frame(&self, entity: Entity, pixels_per_metre: f32) -> Frame {
        let ancestors = self.parents.iter_ancestors(entity);
        let pixels =
            ancestors.fold(Affine2::IDENTITY, |inner, it| Frame::of(&self.local(it)).0 * inner);
        Frame(Frame::root(pixels_per_metre).0 * pixels)
    }
}
