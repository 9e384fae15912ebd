//! A `[[fill]]` that lists its particles instead of giving a shape.

use super::colour;
use super::reader::{Field, Table};
use crate::{Error, MaterialKind, Matter, ParticleId, World};
use glam::Vec2;

/// The keys that go only with `particles`.
pub(super) const KEYS: &[&str] = &["colours", "lifetimes", "user_data_list", "bonds"];

pub(super) fn add(
    world: &mut World,
    table: &Table,
    list: &Field,
    matter: Matter,
) -> Result<(), Error> {
    let rows = list.elements("a list of [x, y] or [x, y, vx, vy]")?;
    list.with_line(world.check_room(rows.len() as u64))?;
    let (mut motions, mut is_kept) = (Vec::new(), Vec::new());
    for row in &rows {
        let (position, velocity) = motion(row)?;
        row.with_line(world.check_motion(position, velocity))?;
        // As in any fill, what is covered is left out.
        let is_free = world.is_free_for(position, matter.material);
        is_kept.push(is_free);
        motions.extend(is_free.then_some((position, velocity)));
    }
    let first = world.len();
    table.with_line(world.spawn_group(&motions, matter))?;
    let mut added = world.ids()[first..].iter().copied();
    let ids: Vec<Option<ParticleId>> =
        is_kept.into_iter().map(|is_kept| if is_kept { added.next() } else { None }).collect();

    for (id, field) in for_each_particle(table, "colours", &ids)? {
        field.with_line(world.set_colour(id, colour::read(&field)?))?;
    }
    for (id, field) in for_each_particle(table, "lifetimes", &ids)? {
        field.with_line(world.set_lifetime(id, field.number()?))?;
    }
    for (id, field) in for_each_particle(table, "user_data_list", &ids)? {
        world.set_user_data(id, field.whole()?)?;
    }
    let Some(bonds) = table.get("bonds") else { return Ok(()) };
    if world.material(matter.material)?.kind != MaterialKind::Solid {
        return Err(bonds.error("are only for a solid"));
    }
    replace_bonds(world, &bonds, &ids)
}

fn motion(row: &Field) -> Result<(Vec2, Vec2), Error> {
    let numbers = row.elements("a list of [x, y] or [x, y, vx, vy]")?;
    match numbers.iter().map(Field::number).collect::<Result<Vec<_>, _>>()?[..] {
        [x, y] => Ok((Vec2::new(x, y), Vec2::ZERO)),
        [x, y, vx, vy] => Ok((Vec2::new(x, y), Vec2::new(vx, vy))),
        _ => Err(row.error("must each be [x, y] or [x, y, vx, vy]")),
    }
}

/// Pairs the values under `key` with the particles that were kept.
fn for_each_particle<'a>(
    table: &Table<'a>,
    key: &str,
    ids: &[Option<ParticleId>],
) -> Result<Vec<(ParticleId, Field<'a>)>, Error> {
    let Some(list) = table.get(key) else { return Ok(Vec::new()) };
    let values = list.elements("a list")?;
    if values.len() != ids.len() {
        let (wanted, given) = (ids.len(), values.len());
        return Err(list.error(format!("must have {wanted} values, one a particle, not {given}")));
    }
    Ok(ids.iter().zip(values).filter_map(|(&id, value)| Some((id?, value))).collect())
}

fn replace_bonds(world: &mut World, list: &Field, ids: &[Option<ParticleId>]) -> Result<(), Error> {
    const FORM: &str = "a list of [particle, particle, length]";
    ids.iter().flatten().try_for_each(|&id| world.break_bonds(id))?;
    let particle = |field: Field| {
        let known = ids.get(field.count()?).copied();
        known.ok_or_else(|| field.error(format!("must name particles below {}", ids.len())))
    };
    for bond in list.elements(FORM)? {
        let [a, b, length] = bond.elements(FORM)?[..] else {
            return Err(bond.error(format!("must be {FORM}")));
        };
        if let (Some(a), Some(b)) = (particle(a)?, particle(b)?) {
            bond.with_line(world.add_bond(a, b, length.number()?))?;
        }
    }
    Ok(())
}
