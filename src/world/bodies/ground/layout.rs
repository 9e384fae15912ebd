//! The solver's tree of fixed pieces, laid out so that one cell's part can be replaced in place.
//!
//! The order of a search decides ties, so a resumed world must search as the original does. The
//! top of the tree therefore splits the cells by the bits of their codes: a cell that has been
//! emptied changes nothing about the others, and nor does the room left after each cell's subtree.

use super::cell::Cell;
use crate::solver::boundary::{Boundary, Node};
use crate::solver::model::THIN;
use glam::Vec2;
use std::collections::BTreeMap;
use std::ops::Range;

/// A subtree may grow by half, and by this many nodes: those of two boxes.
const SPARE_NODES: usize = 16;
/// Beyond any particle, yet its square is finite.
const NOWHERE: f32 = 1e18;

/// A node with empty bounds, from which every search goes on at `skip`.
fn gap(skip: usize) -> Node {
    let (low, high) = (Vec2::splat(NOWHERE), Vec2::splat(-NOWHERE));
    Node { low, high, skip: skip as u32, ..Node::default() }
}

fn write(nodes: &mut [Node], slot: Range<usize>, subtree: &[Node]) {
    nodes[slot.clone()].fill(gap(slot.end));
    for (node, new) in nodes[slot.clone()].iter_mut().zip(subtree) {
        let skip = new.skip as usize;
        let skip = if skip == subtree.len() { slot.end } else { slot.start + skip };
        *node = Node { skip: skip as u32, ..*new };
    }
}

/// Fits the node `at` to its two children.
fn refit(nodes: &mut [Node], at: usize) {
    let left = nodes[at + 1];
    let right = nodes[left.skip as usize];
    nodes[at] = Node {
        low: left.low.min(right.low),
        high: left.high.max(right.high),
        flags: (left.flags | right.flags) & THIN,
        skip: right.skip,
        ..Node::default()
    };
}

/// The nodes set aside for each cell.
#[derive(Default)]
pub(in crate::world::bodies) struct Layout(BTreeMap<Cell, Range<usize>>);

impl Layout {
    /// Lays out the subtrees of `cells`, which are in order.
    pub(super) fn new(cells: &[(Cell, &[Node])], revision: u64) -> (Self, Boundary) {
        let (mut layout, mut nodes) = (Self::default(), Vec::new());
        layout.append(cells, &mut nodes);
        (layout, Boundary { fixed_count: nodes.len(), nodes, revision, constraints: Vec::new() })
    }

    fn append(&mut self, cells: &[(Cell, &[Node])], nodes: &mut Vec<Node>) {
        let at = nodes.len();
        match *cells {
            [] => {}
            [(cell, subtree)] => {
                let end = at + subtree.len() * 3 / 2 + SPARE_NODES;
                nodes.resize(end, gap(end));
                write(nodes, at..end, subtree);
                self.0.insert(cell, at..end);
            }
            [(first, _), .., (last, _)] => {
                let bit = 1 << (first.0 ^ last.0).ilog2();
                let (left, right) = cells.split_at(cells.partition_point(|it| it.0.0 & bit == 0));
                nodes.push(Node::default());
                self.append(left, nodes);
                self.append(right, nodes);
                refit(nodes, at);
            }
        }
    }

    /// Replaces a cell's subtree if there is room, and says whether there was.
    pub(super) fn replace(&self, cell: Cell, subtree: &[Node], nodes: &mut [Node]) -> bool {
        let Some(slot) = self.0.get(&cell).filter(|slot| subtree.len() <= slot.len()) else {
            return false;
        };
        write(nodes, slot.clone(), subtree);
        let (mut ancestors, mut at) = (Vec::new(), 0);
        while at != slot.start {
            ancestors.push(at);
            let right = nodes[at + 1].skip as usize;
            at = if slot.start < right { at + 1 } else { right };
        }
        ancestors.into_iter().rev().for_each(|at| refit(nodes, at));
        true
    }
}
