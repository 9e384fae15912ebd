//! Which cells touch which. Nothing here sees a position.
//!
//! A *cell* is a tetrahedron. Cell `c` owns facets `4c` to `4c + 3`, and facet `4c + i` is opposite
//! its corner `i`. Each facet of the hull has a *ghost cell* outside it, whose fourth corner is a
//! vertex at infinity, so that every facet has a twin.

/// The vertex at infinity.
pub const GHOST: u32 = u32::MAX;
/// Stands for no cell, or no facet.
pub const NONE: u32 = u32::MAX;

/// The corners of each facet, counter-clockwise as seen from inside the cell.
pub const FACET_CORNERS: [[usize; 3]; 4] = [[1, 3, 2], [0, 2, 3], [0, 3, 1], [0, 1, 2]];

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub struct Cell {
    /// Positively oriented. A free cell has only ghosts.
    pub corners: [u32; 4],
    /// Each facet's number in the cell on its other side.
    pub twins: [u32; 4],
}

impl Cell {
    const FREE: Self = Self { corners: [GHOST; 4], twins: [NONE; 4] };

    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        self.corners.iter().fold(true, |all, &corner| all & (corner != GHOST))
    }

    pub fn is_free(&self) -> bool {
        self.corners == Self::FREE.corners
    }

    /// The facet opposite the ghost, in a ghost cell.
    #[inline(always)]
    pub fn hull_side(&self) -> Option<usize> {
        self.corners.iter().position(|&corner| corner == GHOST)
    }

    #[inline(always)]
    pub fn facet(&self, side: usize) -> [u32; 3] {
        let [a, b, c] = FACET_CORNERS[side];
        [self.corners[a & 3], self.corners[b & 3], self.corners[c & 3]]
    }
}

/// A set of cells that is emptied in constant time.
#[derive(Clone, Debug, Default)]
pub struct CellSet {
    stamps: Vec<u16>,
    current: u16,
}

impl CellSet {
    /// Empties it, and makes room for every cell of `topology`.
    pub fn reset(&mut self, topology: &Topology) {
        if self.current == u16::MAX {
            self.stamps.fill(0);
            self.current = 0;
        }
        self.current += 1;
        self.stamps.resize(self.stamps.len().max(topology.cells.len()), 0);
    }

    #[inline(always)]
    pub fn contains(&self, cell: u32) -> bool {
        self.stamps[cell as usize] == self.current
    }

    /// Says whether `cell` is new to the set.
    #[inline(always)]
    pub fn insert(&mut self, cell: u32) -> bool {
        std::mem::replace(&mut self.stamps[cell as usize], self.current) != self.current
    }
}

#[derive(Clone, Debug, Default)]
pub struct Topology {
    pub cells: Vec<Cell>,
    /// A cell at each vertex, or `NONE` for a vertex that is not linked into the mesh.
    pub anchors: Vec<u32>,
    free: Vec<u32>,
}

impl Topology {
    /// Starts again with one finite cell and its four ghost cells.
    pub fn reset(&mut self, vertex_count: usize, corners: [u32; 4]) {
        self.cells.clear();
        self.free.clear();
        self.anchors.clear();
        self.anchors.resize(vertex_count, NONE);
        self.add(corners);
        for side in 0..4 {
            // The inner cell with one corner sent through the opposite facet, which inverts it.
            let mut outer = corners;
            outer[side] = GHOST;
            outer.swap(0, 1);
            self.add(outer);
        }
        // Each of the five cells lacks one of the five vertices, and touches all the other cells.
        let lacking = [GHOST, corners[0], corners[1], corners[2], corners[3]];
        for (facet, twin) in (0..20).flat_map(|facet| (0..facet).map(move |twin| (facet, twin))) {
            let faces = |from: u32, to: u32| self.apex(from) == lacking[to as usize / 4];
            if faces(facet, twin) && faces(twin, facet) {
                self.join(facet, twin);
            }
        }
    }

    #[inline(always)]
    pub fn cell(&self, cell: u32) -> &Cell {
        &self.cells[cell as usize]
    }

    /// How many cells are in use, ghost cells included.
    pub fn cell_count(&self) -> usize {
        self.cells.len() - self.free.len()
    }

    /// The corner of its cell that `facet` is opposite.
    #[inline(always)]
    pub fn apex(&self, facet: u32) -> u32 {
        self.cell(facet / 4).corners[facet as usize % 4]
    }

    pub fn is_linked(&self, vertex: u32) -> bool {
        self.anchors[vertex as usize] != NONE
    }

    /// Makes a cell with no neighbours yet, and anchors its corners to it.
    #[inline(always)]
    pub fn add(&mut self, corners: [u32; 4]) -> u32 {
        let cell = self.free.pop().unwrap_or_else(|| {
            self.cells.push(Cell::FREE);
            self.cells.len() as u32 - 1
        });
        self.cells[cell as usize].corners = corners;
        for corner in corners {
            // The ghost has no anchor.
            if let Some(anchor) = self.anchors.get_mut(corner as usize) {
                *anchor = cell;
            }
        }
        cell
    }

    pub fn release(&mut self, cells: &[u32]) {
        cells.iter().for_each(|&cell| self.cells[cell as usize] = Cell::FREE);
        self.free.extend_from_slice(cells);
    }

    #[inline(always)]
    pub fn set_twin(&mut self, facet: u32, twin: u32) {
        self.cells[facet as usize / 4].twins[facet as usize % 4] = twin;
    }

    #[inline(always)]
    pub fn join(&mut self, facet: u32, twin: u32) {
        self.set_twin(facet, twin);
        self.set_twin(twin, facet);
    }

    /// Puts `heir`, which is not linked, in the place of the vertex that `star` surrounds.
    pub fn substitute(&mut self, star: &Star, heir: u32) {
        for &cell in &star.cells {
            let corners = &mut self.cells[cell as usize].corners;
            *corners = corners.map(|corner| if corner == star.centre { heir } else { corner });
        }
        self.anchors.swap(star.centre as usize, heir as usize);
    }
}

/// The cells round one vertex.
#[derive(Clone, Debug, Default)]
pub struct Star {
    pub centre: u32,
    pub cells: Vec<u32>,
    pub members: CellSet,
}

impl Star {
    /// `centre` must be linked.
    pub fn gather(&mut self, topology: &Topology, centre: u32) {
        let first = topology.anchors[centre as usize];
        self.centre = centre;
        self.cells.clear();
        self.cells.push(first);
        self.members.reset(topology);
        self.members.insert(first);
        let mut done = 0;
        while let Some(&cell) = self.cells.get(done) {
            done += 1;
            let Cell { corners, twins } = *topology.cell(cell);
            // Whether a neighbour is new is hard to predict, so this has no branch on it.
            let mut count = self.cells.len();
            self.cells.extend([NONE; 4]);
            for (corner, twin) in corners.into_iter().zip(twins) {
                let next = std::hint::select_unpredictable(corner == centre, cell, twin / 4);
                self.cells[count] = next;
                count += usize::from(self.members.insert(next));
            }
            self.cells.truncate(count);
        }
    }
}
