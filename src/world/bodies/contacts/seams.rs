//! Contacts with the seams between parts: tiles, a polyline's segments, a polygon's convex pieces.
//!
//! Parry sees one part at a time, so a crate on one tile runs into the side or the corner of the
//! next. Such a *ghost* contact has a normal that the parts' union does not have there. It is
//! replaced by a contact with a face that is in the open, or dropped.

use super::members::{Member, Members};
use glam::Vec2;
use rapier2d::geometry::{Contact, ContactManifold};
use rapier2d::parry::shape::{PackedFeatureId, PolygonalFeature, TypedShape};

/// Parts that are within this many spacings of each other are joined.
const WELD: f32 = 0.02;
/// Directions within this many radians of each other are the same.
const PARALLEL: f32 = 0.005;

/// How far from its ends a face is tested for being open, in spacings. The second is for the side
/// of a narrow hollow, whose other side is too near at the first.
const INSETS: [f32; 2] = [4.0 * WELD, 0.5];

/// A side of a part, with the part on its left.
#[derive(Clone, Copy)]
struct Face {
    start: Vec2,
    along: Vec2,
    length: f32,
}

impl Face {
    fn normal(&self) -> Vec2 {
        -self.along.perp()
    }

    fn offset(&self, point: Vec2) -> f32 {
        (point - self.start).dot(self.along)
    }

    /// The ends of the stretch of a segment that lies between two offsets.
    fn clip(&self, [a, b]: [Vec2; 2], low: f32, high: f32) -> Vec<Vec2> {
        let (from, to) = (self.offset(a), self.offset(b));
        if from.max(to) < low || from.min(to) > high {
            return Vec::new();
        }
        let clipped = |end: Vec2| match self.offset(end) {
            at if at < low => a.lerp(b, (low - from) / (to - from)),
            at if at > high => a.lerp(b, (high - from) / (to - from)),
            _ => end,
        };
        let mut points = vec![clipped(a), clipped(b)];
        points.dedup();
        points
    }

    /// The point nearest to `point` that is `inset` from the face's ends, or else its middle.
    fn inner_point(&self, point: Vec2, inset: f32) -> Vec2 {
        let inset = inset.min(0.5 * self.length);
        let offset = self.offset(point).max(inset).min(self.length - inset);
        self.start + offset * self.along
    }
}

/// A segment has two, and a disc none.
fn faces(part: &Member) -> Vec<Face> {
    let corners = match part.shape.as_typed_shape() {
        TypedShape::Segment(segment) => &[segment.a, segment.b][..],
        TypedShape::Triangle(triangle) => &triangle.vertices()[..],
        TypedShape::ConvexPolygon(polygon) => polygon.points(),
        _ => &[],
    };
    let face = |(&a, &b): (&Vec2, &Vec2)| {
        let (along, length) = (part.pose.rotation * (b - a)).normalize_and_length();
        Face { start: part.pose * a, along, length }
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).map(face).collect()
}

/// The point of `part` that is farthest along `direction`.
fn support(part: &Member, direction: Vec2) -> Option<Vec2> {
    Some(part.shape.as_support_map()?.support_point(&part.pose, direction))
}

/// The side that `part` turns towards `direction`. A disc's is a single point.
fn leading_side(part: &Member, direction: Vec2) -> Option<[Vec2; 2]> {
    let Some((polygon, _)) = part.shape.as_polygonal_feature_map() else {
        return support(part, direction).map(|point| [point; 2]);
    };
    let mut side = PolygonalFeature::default();
    polygon.local_support_feature(part.pose.rotation.inverse() * direction, &mut side);
    Some(side.vertices.map(|corner| part.pose * corner))
}

/// One part of a pair, which may have seams, and the other, which meets it.
struct Meeting<'a> {
    members: &'a Members,
    part: &'a Member,
    other: &'a Member,
    /// The point of `part` that is nearest to `other`, or deepest in it.
    point: Vec2,
}

impl Meeting<'_> {
    fn joined_at(&self, point: Vec2) -> impl Iterator<Item = &Member> {
        self.members.joined_to([self.part, self.other], point, WELD)
    }

    fn is_open(&self, point: Vec2, normal: Vec2) -> bool {
        // The nearer probe finds a sliver, which the farther one would step over.
        [WELD, WELD / 32.0].into_iter().all(|range| {
            self.members
                .joined_to([self.part, self.other], point + 2.0 * range * normal, range)
                .next()
                .is_none()
        })
    }

    /// The direction in which a joined part runs on from `point`, if one lies ahead of `normal`.
    fn way_on(&self, point: Vec2, normal: Vec2) -> Option<Vec2> {
        self.joined_at(point).find_map(|joined| {
            let nearest = |point| joined.shape.project_local_point(point, true).point;
            let from = nearest(joined.pose.inverse_transform_point(point));
            let way = nearest(from + joined.pose.rotation.inverse() * normal) - from;
            (way.length() > PARALLEL).then(|| joined.pose.rotation * way.normalize())
        })
    }

    /// Whether a joined part that runs along `way_on` lies between `face` and `other`, as a thin
    /// shelf does between a crate on it and the block that it leads to.
    fn is_screened(&self, face: &Face, way_on: Vec2) -> bool {
        let across = way_on.perp();
        let inward =
            (face.inner_point(self.point, INSETS[0]) - self.point).dot(across).signum() * across;
        way_on.dot(face.normal()) > PARALLEL
            && support(self.other, inward).is_some_and(|far| (far - self.point).dot(inward) < WELD)
    }

    /// The open face by which `other` is nearest to being outside the part.
    fn best_face(&self, faces: &[Face], way_on: Vec2) -> Option<Face> {
        let gap = |normal: Vec2| {
            Some((support(self.other, -normal)? - support(self.part, normal)?).dot(normal))
        };
        let open = faces.iter().filter(|face| {
            INSETS.iter().any(|&by| self.is_open(face.inner_point(self.point, by), face.normal()))
        });
        let facing = open.filter(|face| !self.is_screened(face, way_on)).filter_map(|face| {
            let ahead = gap(face.normal())?;
            (ahead > gap(-face.normal())?).then_some((ahead, *face))
        });
        facing.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, face)| face)
    }

    /// The points of `other` that lie over `face`. At a hollow, the face's line is followed on for
    /// `range` under the joined part, so that nothing slips between the two.
    fn points_over(&self, face: Face, range: f32) -> Vec<Vec2> {
        let normal = face.normal();
        let Some(side) = leading_side(self.other, -normal) else { return Vec::new() };
        let beyond =
            |end: f32| self.way_on(face.start + end * face.along, normal).map_or(0.0, |_| range);
        let points = face.clip(side, -beyond(0.0), face.length + beyond(face.length));
        // The line may come out into the open again.
        let is_sound = |&point: &Vec2| {
            (point - face.start).dot(normal) > -WELD
                || (0.0..=face.length).contains(&face.offset(point))
                || self.joined_at(point).next().is_some()
        };
        if points.iter().all(is_sound) { points } else { face.clip(side, 0.0, face.length) }
    }
}

/// Mends a manifold between `pair` that has a ghost contact with either. It reaches to `range`.
pub(super) fn mend(
    manifold: &mut ContactManifold,
    pair: [&Member; 2],
    members: &Members,
    range: f32,
) {
    for is_second in [false, true] {
        let [part, other] = if is_second { [pair[1], pair[0]] } else { pair };
        let on_part = |it: &Contact| part.pose * if is_second { it.local_p2 } else { it.local_p1 };
        let Some(deepest) = manifold.find_deepest_contact() else { return };
        let (point, are_apart) = (on_part(deepest), deepest.dist > 0.0);
        let normal = if is_second { manifold.local_n2 } else { manifold.local_n1 };
        let (meeting, normal) =
            (Meeting { members, part, other, point }, part.pose.rotation * normal);
        let Some(way_on) = meeting.way_on(point, normal) else { continue };

        // A wall's foot is joined to the floor, and is no ghost.
        let faces = faces(part);
        let is_on_face = faces.iter().any(|face| face.normal().distance(normal) < PARALLEL);
        if is_on_face && manifold.points.iter().any(|it| meeting.is_open(on_part(it), normal)) {
            continue;
        }
        let Some(face) = meeting.best_face(&faces, way_on) else {
            // What is buried has no open face to leave by, and must not just sink on.
            if !part.shape.contains_point(&part.pose, other.pose.translation) {
                manifold.clear();
            }
            continue;
        };
        let normal = face.normal();
        let normals =
            [part.pose.rotation.inverse() * normal, other.pose.rotation.inverse() * -normal];
        [manifold.local_n1, manifold.local_n2] =
            if is_second { [normals[1], normals[0]] } else { normals };
        manifold.clear();
        for point in meeting.points_over(face, range) {
            let (gap, unknown) = ((point - face.start).dot(normal), PackedFeatureId::UNKNOWN);
            let on_part = part.pose.inverse_transform_point(point - gap * normal);
            let on_other = other.pose.inverse_transform_point(point);
            let contact = Contact::flipped(on_part, on_other, unknown, unknown, gap, is_second);
            manifold.points.push(contact);
        }
        // Parts that are apart cannot overlap: the other lies beside this face, not over it.
        if are_apart && manifold.points.iter().any(|contact| contact.dist < -WELD) {
            manifold.clear();
        }
    }
}
