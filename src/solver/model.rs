//! The model's constants, in spacings. The shaders get the same values under the same names.

macro_rules! shared_constants {
    ($($(#[$doc:meta])* $name:ident: $kind:ident = $value:expr;)*) => {
        $($(#[$doc])* pub(crate) const $name: $kind = $value;)*

        /// These constants as WGSL declarations.
        #[cfg(feature = "gpu")]
        pub(super) fn wgsl_constants() -> String {
            [$(format!("const {}: {} = {:?};\n", stringify!($name), stringify!($kind), $name)),*].concat()
        }
    };
}

#[cfg(feature = "gpu")]
pub(super) use shared_constants;

shared_constants! {
    /// A cell is cut to a disc of this radius, which makes the free surface. It is wide enough that
    /// shear opens no pinholes at the cells' corners.
    RADIUS: f32 = 0.9;
    /// Neighbours farther apart than this share no face.
    REACH: f32 = 2.0 * RADIUS;
    /// Neighbours closer than this count as touching.
    TOUCHING: f32 = 1.5;
    /// A face shorter than minus this share of its pair's distance is reported to the graph. Left
    /// for the classifier to find, the late flip would release enough energy to stir still water.
    OVERDUE: f32 = 0.005;
    /// Closer than this, squared, two particles have no bisector worth the name.
    COINCIDENT_SQUARED: f32 = 1e-6;
    /// Caps a face's offset over its pair's distance, which grows without bound as they meet.
    MAX_LEVER: f32 = 2.0;

    /// A cell with more free arc than this, in radians, is open: it is at the surface or a cavity.
    SURFACE_ARC: f32 = 0.5;
    /// With more than this it is spray, which the air reaches wherever it is.
    TORN_ARC: f32 = 3.5;
    /// With more than this it touches nothing.
    ALONE_ARC: f32 = 6.27;
    /// The disc overhangs a flat surface. Each radian of free arc adds this to a cell's rest area,
    /// or the top row would pack far closer than the rest...
    SURFACE_ALLOWANCE: f32 = 0.17;
    /// ...up to the arc of a cell in a flat surface.
    FLAT_ARC: f32 = 1.3;

    /// Cell areas alone would let two particles merge, so closer than this they repel. A wider core
    /// would make them climb over one another in shear.
    CORE: f32 = 0.6;
    /// Likewise for a particle and its mirror image in a boundary.
    CUT_CORE: f32 = 0.8;
    /// Its overlap counts for at most this many times the pair's distance, or one cycle would throw
    /// a very close pair past its neighbours.
    MAX_OVERLAP: f32 = 1.0;
    /// The core repulsion is turned by this angle. A perfectly straight column of particles, as a
    /// drip on one spot makes, then topples as a real one would.
    CORE_TILT: f32 = 1e-3;

    /// How much harder a cell resists a quick squeeze than a lasting one. This damps long sound
    /// waves...
    SOUND_DAMPING: f32 = 0.25;
    /// ...and this share of a substep's change of compression damps short ones.
    RATE_DAMPING: f32 = 0.1;
    /// A cell whose area's gradients have a greater sum of squares than this is softened. A regular
    /// one has 0.58.
    MOST_COUPLING: f32 = 1.0;
    /// So is one for which that sum, times the square of the spacings that sound crosses in a
    /// substep, is greater than this.
    MOST_RINGING: f32 = 1.08;
    /// The bounds of the compression. Area lost beyond the upper one makes no more pressure.
    MOST_COMPRESSION: f32 = 0.3;
    MOST_STRETCH: f32 = 2.0;
    /// Less than this counts as none. The tail of a decay would be denormal, and slow to compute.
    LEAST_COMPRESSION: f32 = 1e-12;
    /// The most of a cell's gap that relaxation acts on, so that a crowd spreads out gently.
    MOST_GAP: f32 = 0.05;
    /// Relaxation raises the compression no higher than this many times the world's own.
    OVERLOAD: f32 = 2.0;

    /// The most suction, over the pressure that the scene's load can make.
    SUCTION: f32 = 2.0;
    /// A cell that is not yet under suction takes none up if it is this many times that stretch
    /// too large. It is spray, and pulling it together would add energy.
    CAVITATION: f32 = 3.0;
    /// A cavity's suction, over that of the liquid round it.
    CAVITY_SUCTION: f32 = 2.0;

    /// The shift of a cycle, for each unit of the force that a pressure equal to the gaps would make.
    SHIFT: f32 = 0.2;
    /// A cycle also shifts a particle toward its cell's centroid, by this share of the way for each
    /// spacing that a face moves. Much more would stir still water.
    CENTRING: f32 = 6.0;
    MOST_CENTRING: f32 = 0.5;
    /// The longest shift of a cycle.
    MOST_SHIFT: f32 = 0.1;

    /// The part of the viscosity on noise that grows with the speed of approach.
    QUADRATIC_VISCOSITY: f32 = 0.25;
    /// The most of a pair's excess speed that this viscosity takes from one particle in a cycle.
    MOST_DAMPING: f32 = 0.2;
    /// A cell's fitted strain rate has faded out at this free arc, from one radian less.
    FIT_ARC: f32 = 1.25;
    /// Keeps the fit's equations solvable when a cell has too few faces.
    FIT_RIDGE: f32 = 1e-3;

    /// Where its pressure can fall no lower, a viscous liquid resists a change of volume with this
    /// many times its viscosity, so that a stretched thread thins instead of tearing. Anywhere
    /// else that would brake shear.
    BULK_VISCOSITY: f32 = 12.0;
    /// A no-slip boundary's shear stress over ρv². It stands for the turbulent boundary layer,
    /// which is thinner than a particle: half a smooth plate's 0.074/Re^0.2 at Re = 3·10⁵.
    WALL_DRAG: f32 = 0.003;
    /// The share of a particle's sliding along a boundary that friction can stop in a cycle.
    MOST_BRAKING: f32 = 0.5;

    /// How far a particle may move relative to the liquid round it between graph updates...
    STALE_DRIFT: f32 = 0.5;
    /// ...and two in contact relative to each other.
    PAIR_DRIFT: f32 = 2.0 * STALE_DRIFT;

    /// A pair closer than this can turn its rings inside out at any moment, so the closer it is,
    /// the nearer the graph comes to an update after every substep.
    TANGLED: f32 = 0.3;

    /// A cell's corner counts as on the liquid's outline from this far out, and wholly so at the disc.
    /// Shear takes corners inside the liquid beyond 0.8, and a pull there would make it a paste.
    OUTLINE_RADIUS: f32 = 0.87;
    /// The tension between liquids measures the band between cells cut to this disc and to the usual one. A
    /// wider band would reach the corners of cells inside the liquid, and stiffen it.
    BAND_RADIUS: f32 = 0.7;
    /// Turns the band's area into a length: one over its width, times √(1 − (0.5/0.8)²), as its
    /// arcs of radius 0.8, a spacing apart, are that much longer than the outline they follow.
    BAND_WEIGHT: f32 = 0.78 / (RADIUS - BAND_RADIUS);

    /// No particle's centre comes closer to a boundary than this.
    SKIN: f32 = 0.05;
    /// The impacts that a body may take in a substep for each spacing of its extent: a row of
    /// particles, in three sweeps. Each stops a particle only so far that together they cannot throw
    /// a light body back faster than it came.
    IMPACTS: f32 = 6.0;
    /// The most obstacle pieces a particle looks at, and the most that cut its cell.
    MAX_HITS: u32 = 6;
    MAX_OBSTACLE_CUTS: u32 = 3;
    /// Those, and the nearest wall along each axis.
    MAX_CUTS: u32 = MAX_OBSTACLE_CUTS + 2;
    /// The distance of a cut that is not there.
    NO_CUT: f32 = 2.0 * RADIUS;
    /// Of two cuts this close to being the same plane, only the first gets a face.
    TIE: f32 = 1e-3;
    /// A piece this close to a nearer one's plane adds nothing to it.
    FLUSH: f32 = 0.01;
    /// A wetted stretch that ends this close to a corner runs on to it.
    CORNER_SNAP: f32 = 0.3;

    /// A solid particle's bonds: its neighbours in the hexagonal lattice.
    MAX_BONDS: u32 = 6;
    /// The most materials in a world.
    MAX_MATERIALS: u32 = 256;

    /// Kinds of material.
    LIQUID: u32 = 0;
    GRANULAR: u32 = 1;
    SOLID: u32 = 2;

    /// Flags of a boundary node. A leaf holds a piece.
    LEAF: u32 = 1;
    /// The piece has an inside, on its left.
    FILLED: u32 = 2;
    /// Viscous and granular matter sticks to it.
    GRIP: u32 = 4;
    /// Its shape is thin enough for particles on both sides to be within reach.
    THIN: u32 = 8;
    /// The twelve bits from this one hold the cosine of its contact angle, signed, in steps...
    WETTING_SHIFT: u32 = 4;
    /// ...of one over this.
    WETTING_STEPS: f32 = 2047.0;
    /// From this bit up, the collision layers that it lets through.
    PASSES_SHIFT: u32 = 16;
    /// The body that all fixed pieces belong to.
    GROUND: u32 = 0;

    /// Kinds of force field. A polar one points away from its centre, or round it.
    POLAR: u32 = 0;
    UNIFORM: u32 = 1;
    WIND: u32 = 2;
    /// Their falloffs, beside 0 for none.
    LINEAR: u32 = 1;
    INVERSE: u32 = 2;
    INVERSE_SQUARE: u32 = 3;
    /// Within this of its centre a polar field fades, or a particle there would rattle.
    FIELD_CORE: f32 = 1.0;
    /// The air's drag over a thing's width and the airspeed squared: half of 1.2 kg/m³, with a
    /// cylinder's drag coefficient of 1.
    AIR_DRAG: f32 = 0.0006;
    /// The diameter of a disc with a particle's area.
    PARTICLE_WIDTH: f32 = std::f32::consts::FRAC_2_SQRT_PI;

    /// The group of a body that constraints tie to another, which leads it.
    FOLLOWER: u32 = u32::MAX;
    /// Flags of a constraint. It is its group's last.
    ENDS_GROUP: u32 = 1;
    /// It is the first to name its first body. The next bit says the same of its second.
    NAMES_FIRST: u32 = 2;
}
