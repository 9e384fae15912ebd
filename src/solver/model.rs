//! The model's constants, in spacings. The shaders get the same values under the same names.
#![allow(non_snake_case, dead_code)]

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

    /// Cell areas alone would let two particles merge, so closer than this they repel.
    /// Its overlap counts for at most this many times the pair's distance, or one kick would throw
    /// a very close pair past its neighbours.
    MAX_OVERLAP: f32 = 4.0;
    /// The part of the artificial viscosity that grows with the speed of approach.
    /// How much harder a cell resists a quick squeeze than a lasting one. This damps sound.
    /// A liquid resists a change of volume with this many times its viscosity. Pressure alone
    /// cannot pull, so a stretched thread would tear instead of thinning. Much more would brake
    /// the particles' jostling in shear, and slow a channel flow.
    /// A no-slip boundary's shear stress over ρv². It stands for the turbulent boundary layer,
    /// which is thinner than a particle: half a smooth plate's 0.074/Re^0.2 at Re = 3·10⁵.
    WALL_DRAG: f32 = 0.003;
    /// The share of a particle's sliding along a boundary that friction can stop in a substep.
    MOST_BRAKING: f32 = 0.5;

    /// The core repulsion is turned by this angle. A perfectly straight column of particles, as a
    /// drip on one spot makes, then topples as a real one would.
    CORE_TILT: f32 = 1e-3;

    /// Less than this counts as none. The tail of a decay would be denormal, and slow to compute.
    LEAST_COMPRESSION: f32 = 1e-12;

    /// How far two particles in contact may move relative to each other between graph updates.
    STALE_DRIFT: f32 = 0.5;

    /// A pair closer than this can turn its rings inside out at any moment, so the closer it is,
    /// the nearer the graph comes to an update after every substep.
    TANGLED: f32 = 0.3;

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
    /// The body that all fixed pieces belong to.
    GROUND: u32 = 0;
}

macro_rules! tunables { ($($n:ident = $v:expr),*) => {
pub(crate) struct Tune { $(pub $n: f32),* }
pub(crate) static mut TUNE: Tune = Tune { $($n: $v),* };
pub(crate) fn tune() { static O: std::sync::Once = std::sync::Once::new(); O.call_once(|| { $(if let Ok(v) = std::env::var(stringify!($n)) { unsafe { TUNE.$n = v.parse().unwrap(); } })* }); }
}}
tunables!(
    CORE = 0.6,
    BULK_VISCOSITY = 12.0,
    SLOW = 0.05,
    SOUND_DAMPING = 0.25,
    QUADRATIC_VISCOSITY = 0.25,
    RATE_DAMPING = 0.15,
    SURFACE_ARC = 0.5,
    FIT_ARC = 1.5,
    SURFACE_ALLOWANCE = 0.15,
    SURFACE_RISE = 0.0,
    MOST_GAP = 0.05,
    MOST_COMPRESSION = 0.3,
    CAVITATION = 3.0,
    SHIFT = 0.2,
    CENTRING = 10.0,
    MOST_CENTRING = 0.5,
    MOST_SHIFT = 0.1,
    MOST_DAMPING = 0.2,
    BAND_RADIUS = 0.7,
    WIDE_RADIUS = 0.9,
    COURANT = 0.85,
    DRAG = 0.025,
    CYCLE = 4.0,
    LEAD = 1.0,
    RELAXATION = 3.0,
    SUCTION = 2.0,
    CORE_OVER_LOAD = 2.5,
    SURFACE_SPRING = 25.0,
    DIRECT = 0.6,
    LAGGED = 0.3,
    SHEAR = 0.25,
    HIGH_PRESSURE = 1.0,
    INTERFACE = 1.0,
    BOND_DAMPING = 0.1,
    XA = 0.0,
    HELD = 2.0,
    TORN_ARC = 3.5,
    MOST_COUPLING = 1.0,
    BW = 0.8
);
#[inline(always)]
pub(crate) fn t() -> &'static Tune {
    unsafe { &*(&raw const TUNE) }
}
