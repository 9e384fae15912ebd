//! The `[graph]` table.

use super::reader::Field;
use crate::Error;
use crate::graph::{Retriangulation, Strategy, StrategyError};

pub(super) fn read(field: &Field) -> Result<Strategy, Error> {
    let table = field.table(&[&["strategy", "x", "padding", "key_frames", "retriangulation"]])?;
    let mut strategy = table.apply(Strategy::default(), "strategy", |_, field| {
        field.choice(&Strategy::all().map(|choice| (choice.name(), choice)).collect::<Vec<_>>())
    })?;
    strategy = table.apply(strategy, "x", |strategy, field| {
        with_line(&field, strategy.with_x(field.exact_number()?))
    })?;
    strategy = table.apply(strategy, "padding", |strategy, field| {
        with_line(&field, strategy.with_padding(count(&field)?))
    })?;
    strategy = table.apply(strategy, "key_frames", |strategy, field| {
        with_line(&field, strategy.with_key_frames(count(&field)?))
    })?;
    table.apply(strategy, "retriangulation", |strategy, field| {
        let ways = [("warm", Retriangulation::Warm), ("cold", Retriangulation::Cold)];
        with_line(&field, strategy.with_retriangulation(field.choice(&ways)?))
    })
}

fn count(field: &Field) -> Result<u32, Error> {
    field.count()?.try_into().map_err(|_| field.error(format!("must be at most {}", u32::MAX)))
}

fn with_line(field: &Field, outcome: Result<Strategy, StrategyError>) -> Result<Strategy, Error> {
    outcome.map_err(|error| match error {
        StrategyError::NoSuchSetting { strategy, .. } => {
            field.error(format!("does not apply to the strategy \"{strategy}\""))
        }
        _ => field.error("must be from 0 to 1"),
    })
}
