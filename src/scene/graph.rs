//! The `[graph]` table.

use super::reader::Field;
use crate::Error;
use crate::graph::Strategy;

pub(super) fn read(field: &Field) -> Result<Strategy, Error> {
    let table = field.table(&[&["strategy", "x", "padding"]])?;
    let mut strategy = table.apply(Strategy::default(), "x", |_, field| {
        Strategy::point_distance(field.exact_number()?)
            .map_err(|_| field.error("must be from 0 to 1"))
    })?;
    strategy = table.apply(strategy, "strategy", |strategy, field| {
        field.choice(&[strategy, strategy.refine(false)].map(|choice| (choice.name(), choice)))
    })?;
    table.apply(strategy, "padding", |strategy, field| Ok(strategy.padding(field.count()? as u32)))
}
