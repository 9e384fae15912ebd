//! The fixed obstacles, sorted into cells so that neither an edit nor a step need visit them all.

mod cell;
mod depths;
mod layout;

pub(super) use layout::Layout;

use super::body::Body;
use super::pieces::pieces_of;
use crate::solver::boundary::{self, Boundary, Node, tree_of};
use crate::solver::model::GROUND;
use crate::world::domain::{Domain, Units};
use crate::world::ids::BodyId;
use cell::Cell;
use depths::Depths;
use glam::DVec2;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// A carvable obstacle counts as at least this many spacings wide.
const LEAST_CARVED: f64 = 60.0;

#[derive(Default)]
struct Contents {
    /// Each obstacle's bounds, in spacings from (0, 0).
    bounds: BTreeMap<BodyId, [DVec2; 2]>,
    subtree: OnceLock<Vec<Node>>,
}

/// The place of an edit.
#[must_use]
pub(super) struct Change(Cell);

#[derive(Default)]
pub(super) struct Ground {
    bodies: BTreeMap<BodyId, Body>,
    /// None is empty.
    cells: BTreeMap<Cell, Contents>,
    depths: OnceLock<Depths>,
}

fn bounds_of(body: &Body, units: &Units) -> [DVec2; 2] {
    body.bounds().map(|corner| corner / units.spacing)
}

/// Crumbs of carved ground go with the squares that they came from. In cells of their own, each
/// would have the whole tree laid out again.
fn cell_of(body: &Body, low: DVec2, high: DVec2) -> Cell {
    let lack =
        if body.is_carvable { (LEAST_CARVED - (high - low).max_element()).max(0.0) } else { 0.0 };
    Cell::holding(low - 0.5 * lack, high + 0.5 * lack)
}

impl Ground {
    pub fn bodies(&self) -> &BTreeMap<BodyId, Body> {
        &self.bodies
    }

    pub fn insert(&mut self, id: BodyId, body: Body, units: &Units) -> Change {
        let [low, high] = bounds_of(&body, units);
        let cell = cell_of(&body, low, high);
        let contents = self.cells.entry(cell).or_default();
        contents.bounds.insert(id, [low, high]);
        contents.subtree.take();
        if let Some(depths) = self.depths.get_mut() {
            depths.insert(id, &body, units);
        }
        self.bodies.insert(id, body);
        Change(cell)
    }

    pub fn remove(&mut self, id: BodyId, units: &Units) -> Option<(Body, Change)> {
        let body = self.bodies.remove(&id)?;
        let [low, high] = bounds_of(&body, units);
        let cell = cell_of(&body, low, high);
        let mut bounds = self.cells.remove(&cell)?.bounds;
        bounds.remove(&id);
        if !bounds.is_empty() {
            self.cells.insert(cell, Contents { bounds, subtree: OnceLock::new() });
        }
        if let Some(depths) = self.depths.get_mut() {
            depths.remove(id, &body, units);
        }
        Some((body, Change(cell)))
    }

    /// Must follow a change of gravity.
    pub fn forget_depths(&mut self) {
        self.depths.take();
    }

    /// Must follow a move of the solver's origin.
    pub fn forget_origin(&mut self) {
        self.forget_depths();
        self.cells.values_mut().for_each(|contents| _ = contents.subtree.take());
    }

    /// The least potential −g·x of any obstacle's bounds.
    pub fn floor(&self, domain: &Domain) -> Option<f32> {
        let measure = || {
            let mut depths = Depths::new(domain.gravity_in());
            self.bodies.iter().for_each(|(&id, body)| depths.insert(id, body, domain.units()));
            depths
        };
        self.depths.get_or_init(measure).least()
    }

    /// Visits the obstacles whose bounds overlap `bounds`, which are in metres.
    pub fn visit<'a>(
        &'a self,
        bounds: [DVec2; 2],
        units: &Units,
        mut visit: impl FnMut(BodyId, &'a Body),
    ) {
        let [low, high] = bounds.map(|corner| corner / units.spacing);
        let mut search = |contents: &Contents| {
            for (id, own) in &contents.bounds {
                if own[0].cmple(high).all() && low.cmple(own[1]).all() {
                    visit(*id, &self.bodies[id]);
                }
            }
        };
        let mut next_level = Cell::first_of(0);
        while let Some((&first, _)) = self.cells.range(next_level..).next() {
            next_level = Cell::first_of(first.level() + 1);
            let (count, around) = Cell::around(first.level(), low, high);
            if count < self.cells.len() as f64 {
                around.filter_map(|cell| self.cells.get(&cell)).for_each(&mut search);
            } else {
                self.cells.range(first..next_level).for_each(|(_, contents)| search(contents));
            }
        }
    }

    fn subtree<'a>(&self, contents: &'a Contents, units: &Units) -> &'a [Node] {
        contents.subtree.get_or_init(|| {
            let mut pieces = Vec::new();
            for id in contents.bounds.keys() {
                pieces_of(&self.bodies[id], GROUND, units, &mut pieces);
            }
            let ground = [boundary::Body::ground()];
            pieces.iter_mut().for_each(|piece| *piece = piece.bounded(&ground, 0.0));
            tree_of(&mut pieces)
        })
    }

    /// A boundary of all the obstacles.
    pub fn lay_out(&self, units: &Units, revision: u64) -> (Layout, Boundary) {
        let cells =
            self.cells.iter().map(|(&cell, contents)| (cell, self.subtree(contents, units)));
        Layout::new(&cells.collect::<Vec<_>>(), revision)
    }

    /// Brings `nodes` up to date with `change`. If it returns false, they must be laid out afresh.
    pub fn patch(
        &self,
        change: Change,
        layout: &Layout,
        nodes: &mut [Node],
        units: &Units,
    ) -> bool {
        let subtree = self.cells.get(&change.0).map(|contents| self.subtree(contents, units));
        !self.cells.is_empty() && layout.replace(change.0, subtree.unwrap_or_default(), nodes)
    }
}
