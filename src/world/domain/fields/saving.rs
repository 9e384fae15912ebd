//! Fields into and out of a snapshot.

use super::{Falloff, Field, FieldKind, Fields};
use crate::Error;
use crate::world::domain::Units;
use crate::world::ids::Registry;
use crate::world::snapshot::saved;

impl Fields {
    pub fn save(&self) -> saved::Registry<saved::Field> {
        self.defs.save(|field| saved::Field {
            kind: match field.kind {
                FieldKind::Radial => saved::FieldKind::Radial,
                FieldKind::Vortex => saved::FieldKind::Vortex,
                FieldKind::Uniform => saved::FieldKind::Uniform,
                FieldKind::Wind => saved::FieldKind::Wind,
            },
            centre: field.centre.map(Into::into),
            vector: field.vector.into(),
            area: field.area().map(Into::into),
            falloff: match field.falloff {
                Falloff::None => saved::Falloff::None,
                Falloff::Linear(radius) => saved::Falloff::Linear(radius),
                Falloff::Inverse(radius) => saved::Falloff::Inverse(radius),
                Falloff::InverseSquare(radius) => saved::Falloff::InverseSquare(radius),
            },
        })
    }

    pub fn restore(saved: saved::Registry<saved::Field>, units: &Units) -> Result<Self, Error> {
        let defs = Registry::restore(saved, |field| Ok(restore(field)))?;
        let mut fields = Self::default();
        for field in defs.items.values() {
            fields.add(field.clone(), units)?;
        }
        Ok(Self { defs, ..fields })
    }
}

fn restore(saved: saved::Field) -> Field {
    Field {
        kind: match saved.kind {
            saved::FieldKind::Radial => FieldKind::Radial,
            saved::FieldKind::Vortex => FieldKind::Vortex,
            saved::FieldKind::Uniform => FieldKind::Uniform,
            saved::FieldKind::Wind => FieldKind::Wind,
        },
        centre: saved.centre.map(Into::into),
        vector: saved.vector.into(),
        area: saved.area.map(saved::Shape::restore),
        falloff: match saved.falloff {
            saved::Falloff::None => Falloff::None,
            saved::Falloff::Linear(radius) => Falloff::Linear(radius),
            saved::Falloff::Inverse(radius) => Falloff::Inverse(radius),
            saved::Falloff::InverseSquare(radius) => Falloff::InverseSquare(radius),
        },
    }
}
