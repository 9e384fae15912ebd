//! `vorofluid`, as released.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Display;
use std::path::Path;
use std::path::PathBuf;
use vorofluid::*;

functions! {
    Backend::auto() -> Backend;
    Backend::cpu() -> Backend;
    Backend::gpu() -> Backend;
    Backend::device(
        device: &vorofluid::wgpu::Device, queue: &vorofluid::wgpu::Queue
    ) -> Backend;
    Backend::threads(this: Backend, threads: usize) -> Backend;
    Body::kind(this: &Body) -> BodyKind;
    Body::shape(this: &Body) -> Shape;
    Body::position(this: &Body) -> Vec2;
    Body::angle(this: &Body) -> f32;
    Body::velocity(this: &Body) -> Vec2;
    Body::spin(this: &Body) -> f32;
    Body::slip(this: &Body) -> bool;
    Body::friction(this: &Body) -> f32;
    Body::restitution(this: &Body) -> f32;
    Body::density(this: &Body) -> f32;
    Body::mass(this: &Body) -> f32;
    Body::impulse(this: &Body) -> Vec2;
    Body::angular_impulse(this: &Body) -> f32;
    BodyDef::fixed(shape: Shape) -> BodyDef;
    BodyDef::kinematic(shape: Shape) -> BodyDef;
    BodyDef::dynamic(shape: Shape, density: f32) -> BodyDef;
    BodyDef::angle(this: BodyDef, angle: f32) -> BodyDef;
    BodyDef::velocity(this: BodyDef, velocity: impl Into<Vec2>) -> BodyDef;
    BodyDef::spin(this: BodyDef, spin: f32) -> BodyDef;
    BodyDef::track(this: BodyDef, track: Track) -> BodyDef;
    BodyDef::slip(this: BodyDef, slip: bool) -> BodyDef;
    BodyDef::friction(this: BodyDef, friction: f32) -> BodyDef;
    BodyDef::restitution(this: BodyDef, restitution: f32) -> BodyDef;
    BodyId::number(this: BodyId) -> u64;
    DrainId::number(this: DrainId) -> u64;
    Emitter::new(position: impl Into<Vec2>, width: f32, matter: Matter) -> Emitter;
    Emitter::velocity(this: &Emitter) -> Vec2;
    Emitter::material(this: &Emitter) -> MaterialId;
    EmitterId::number(this: EmitterId) -> u64;
    Error::is_bad_input(this: &Error) -> bool;
    GroupId::number(this: GroupId) -> u64;
    Material::liquid(name: impl Into<String>) -> Material;
    Material::solid(name: impl Into<String>) -> Material;
    Material::granular(name: impl Into<String>) -> Material;
    MaterialId::index(this: MaterialId) -> usize;
    Matter::new(material: MaterialId) -> Matter;
    Matter::velocity(this: Matter, velocity: impl Into<Vec2>) -> Matter;
    Matter::spin(this: Matter, spin: f32) -> Matter;
    Matter::colour(this: Matter, colour: Colour) -> Matter;
    Matter::lifetime(this: Matter, seconds: f32) -> Matter;
    Matter::user_data(this: Matter, user_data: u64) -> Matter;
    ParticleId::number(this: ParticleId) -> u64;
    RegionId::number(this: RegionId) -> u64;
    Scene::parse(text: &str) -> Result<Scene, Error>;
    Scene::load(path: impl AsRef<Path>) -> Result<Scene, Error>;
    Scene::capture(world: &World) -> Scene;
    Scene::save(this: &Scene, path: impl AsRef<Path>) -> Result<(), Error>;
    Scene::builtin_names() -> impl Iterator<Item = &'static str>;
    Scene::builtin(name: &str) -> Result<Scene, Error>;
    Scene::text(this: &Scene) -> &str;
    Scene::description(this: &Scene) -> &str;
    Scene::seconds(this: &Scene) -> Option<f32>;
    Scene::view(this: &Scene) -> Option<(Vec2, Vec2)>;
    Scene::build(this: &Scene, backend: Backend) -> Result<World, Error>;
    Shape::rect(corner: impl Into<Vec2>, opposite: impl Into<Vec2>) -> Shape;
    Shape::circle(centre: impl Into<Vec2>, radius: f32) -> Shape;
    Shape::polygon(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Shape;
    Shape::polyline(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Shape;
    Shape::is_filled(this: &Shape) -> bool;
    Shape::area(this: &Shape) -> f32;
    Shape::bounds(this: &Shape) -> (Vec2, Vec2);
    Shape::contains(this: &Shape, point: impl Into<Vec2>) -> bool;
    Shape::distance(this: &Shape, point: impl Into<Vec2>) -> f32;
    Shape::outline(this: &Shape) -> Vec<Vec2>;
    Track::new() -> Track;
    Track::to(this: Track, time: f32, offset: impl Into<Vec2>, angle: f32) -> Track;
    Track::eased(this: Track) -> Track;
    Track::repeated(this: Track) -> Track;
    Track::starting_at(this: Track, seconds: impl Into<f64>) -> Track;
    World::add_body(this: &mut World, def: BodyDef) -> Result<BodyId, Error>;
    World::remove_body(this: &mut World, id: BodyId) -> Result<(), Error>;
    World::body(this: &World, id: BodyId) -> Result<&Body, Error>;
    World::bodies(this: &World) -> impl Iterator<Item = (BodyId, &Body)>;
    World::move_body(
        this: &mut World, id: BodyId, position: impl Into<Vec2>, angle: f32
    ) -> Result<(), Error>;
    World::place_body(
        this: &mut World, id: BodyId, position: impl Into<Vec2>, angle: f32
    ) -> Result<(), Error>;
    World::set_body_velocity(
        this: &mut World, id: BodyId, velocity: impl Into<Vec2>, spin: f32
    ) -> Result<(), Error>;
    World::apply_body_impulse(
        this: &mut World, id: BodyId, impulse: impl Into<Vec2>, point: impl Into<Vec2>
    ) -> Result<(), Error>;
    World::break_bonds(this: &mut World, id: ParticleId) -> Result<(), Error>;
    World::fill(
        this: &mut World, shape: &Shape, matter: impl Into<Matter>
    ) -> Result<GroupId, Error>;
    World::add_emitter(this: &mut World, emitter: Emitter) -> Result<EmitterId, Error>;
    World::emitter(this: &World, id: EmitterId) -> Result<&Emitter, Error>;
    World::set_emitter(this: &mut World, id: EmitterId, emitter: Emitter) -> Result<(), Error>;
    World::remove_emitter(this: &mut World, id: EmitterId) -> Result<(), Error>;
    World::emitters(this: &World) -> impl Iterator<Item = (EmitterId, &Emitter)>;
    World::add_drain(this: &mut World, shape: Shape) -> Result<DrainId, Error>;
    World::drain(this: &World, id: DrainId) -> Result<&Shape, Error>;
    World::remove_drain(this: &mut World, id: DrainId) -> Result<(), Error>;
    World::drains(this: &World) -> impl Iterator<Item = (DrainId, &Shape)>;
    World::gpu_buffers(this: &mut World) -> Result<GpuBuffers, Error>;
    World::neighbours(this: &World, id: ParticleId) -> Result<Vec<ParticleId>, Error>;
    World::cell(this: &World, id: ParticleId) -> Result<Vec<Vec2>, Error>;
    World::blobs(this: &World) -> Vec<Vec<ParticleId>>;
    World::surface(this: &World) -> Vec<Vec<Vec2>>;
    World::graph_edges(this: &World) -> impl Iterator<Item = [usize; 2]> + '_;
    World::graph_roles(
        this: &World
    ) -> impl Iterator<Item = Option<vorofluid::graph::Role>> + '_;
    World::add_material(this: &mut World, material: Material) -> Result<MaterialId, Error>;
    World::set_material(
        this: &mut World, id: MaterialId, material: Material
    ) -> Result<(), Error>;
    World::material(this: &World, id: MaterialId) -> Result<&Material, Error>;
    World::materials(this: &World) -> impl Iterator<Item = (MaterialId, &Material)>;
    World::find_material(this: &World, name: &str) -> Option<MaterialId>;
    World::len(this: &World) -> usize;
    World::is_empty(this: &World) -> bool;
    World::ids(this: &World) -> &[ParticleId];
    World::positions(this: &World) -> &[Vec2];
    World::velocities(this: &World) -> &[Vec2];
    World::pressures(this: &World) -> &[f32];
    World::particle_materials(this: &World) -> &[MaterialId];
    World::colours(this: &World) -> &[Colour];
    World::particle(this: &World, id: ParticleId) -> Result<Particle, Error>;
    World::set_position(
        this: &mut World, id: ParticleId, position: impl Into<Vec2>
    ) -> Result<(), Error>;
    World::set_velocity(
        this: &mut World, id: ParticleId, velocity: impl Into<Vec2>
    ) -> Result<(), Error>;
    World::apply_impulse(
        this: &mut World, id: ParticleId, impulse: impl Into<Vec2>
    ) -> Result<(), Error>;
    World::apply_force(
        this: &mut World, id: ParticleId, force: impl Into<Vec2>
    ) -> Result<(), Error>;
    World::set_colour(this: &mut World, id: ParticleId, colour: Colour) -> Result<(), Error>;
    World::set_lifetime(this: &mut World, id: ParticleId, seconds: f32) -> Result<(), Error>;
    World::set_user_data(this: &mut World, id: ParticleId, user_data: u64) -> Result<(), Error>;
    World::particles_in(this: &World, shape: &Shape) -> Result<Vec<ParticleId>, Error>;
    World::nearest(this: &World, point: impl Into<Vec2>) -> Result<Option<ParticleId>, Error>;
    World::ray_cast(
        this: &World, from: impl Into<Vec2>, to: impl Into<Vec2>
    ) -> Result<Option<RayHit>, Error>;
    World::add_region(this: &mut World, shape: Shape) -> Result<RegionId, Error>;
    World::region(this: &World, id: RegionId) -> Result<&Shape, Error>;
    World::regions(this: &World) -> impl Iterator<Item = (RegionId, &Shape)>;
    World::set_region(this: &mut World, id: RegionId, shape: Shape) -> Result<(), Error>;
    World::remove_region(this: &mut World, id: RegionId) -> Result<(), Error>;
    World::region_events(this: &World) -> &[RegionEvent];
    World::is_at_rest(this: &World) -> bool;
    World::snapshot(this: &World) -> Vec<u8>;
    World::is_snapshot(bytes: &[u8]) -> bool;
    World::from_snapshot(bytes: &[u8], backend: Backend) -> Result<World, Error>;
    World::save(this: &World, path: impl AsRef<Path>) -> Result<(), Error>;
    World::load(path: impl AsRef<Path>, backend: Backend) -> Result<World, Error>;
    World::spawn_group(
        this: &mut World, particles: &[(Vec2, Vec2)], matter: impl Into<Matter>
    ) -> Result<GroupId, Error>;
    World::spawn(
        this: &mut World, position: impl Into<Vec2>, matter: impl Into<Matter>
    ) -> Result<ParticleId, Error>;
    World::remove_particle(this: &mut World, id: ParticleId) -> Result<(), Error>;
    World::remove_particles_in(this: &mut World, shape: &Shape) -> Result<usize, Error>;
    World::groups(this: &World) -> impl Iterator<Item = GroupId>;
    World::group(this: &World, id: GroupId) -> Result<Vec<ParticleId>, Error>;
    World::remove_group(this: &mut World, id: GroupId) -> Result<(), Error>;
    World::is_free(this: &World, position: impl Into<Vec2>) -> bool;
    World::step(this: &mut World, dt: impl Into<f64>) -> Result<(), Error>;
    World::substeps_for(this: &mut World, seconds: f64) -> f64;
    World::new(def: WorldDef, backend: Backend) -> Result<World, Error>;
    World::set_backend(this: &mut World, backend: Backend) -> Result<(), Error>;
    World::is_on_gpu(this: &World) -> bool;
    World::adapter(this: &World) -> &str;
    World::time(this: &World) -> f64;
    World::stats(this: &World) -> Stats;
    World::spacing(this: &World) -> f32;
    World::walls(this: &World) -> Option<(Vec2, Vec2)>;
    World::walls_slip(this: &World) -> bool;
    World::compression(this: &World) -> f32;
    World::max_particles(this: &World) -> usize;
    World::gravity(this: &World) -> Vec2;
    World::set_gravity(this: &mut World, gravity: impl Into<Vec2>) -> Result<(), Error>;
    World::strategy(this: &World) -> vorofluid::graph::Strategy;
    World::set_strategy(this: &mut World, strategy: vorofluid::graph::Strategy);
    WorldDef::new(spacing: f32) -> WorldDef;
    WorldDef::game(spacing: f32) -> WorldDef;
    WorldDef::gravity(this: WorldDef, gravity: impl Into<Vec2>) -> WorldDef;
    WorldDef::walls(
        this: WorldDef, corner: impl Into<Vec2>, opposite: impl Into<Vec2>
    ) -> WorldDef;
    WorldDef::slip(this: WorldDef, slip: bool) -> WorldDef;
    WorldDef::compression(this: WorldDef, compression: f32) -> WorldDef;
    WorldDef::max_particles(this: WorldDef, max_particles: usize) -> WorldDef;
    WorldDef::strategy(this: WorldDef, strategy: vorofluid::graph::Strategy) -> WorldDef;
    WorldLevel::new(world: &World, kinds: &[BodyKind]) -> WorldLevel;
    WorldLevel::update(this: &mut WorldLevel, world: &World) -> usize;
    WorldLevel::path_for(
        this: &mut WorldLevel,
        agent: &vorofluid::navigation::Agent,
        from: impl Into<DVec2>,
        to: impl Into<DVec2>
    ) -> Result<Option<vorofluid::navigation::Path>, vorofluid::navigation::LevelError>;
    WorldLevel::level(this: &WorldLevel) -> &vorofluid::navigation::Level;
    WorldLevel::level_mut(this: &mut WorldLevel) -> &mut vorofluid::navigation::Level;
    WorldLevel::obstacle_of(
        this: &WorldLevel, body: BodyId
    ) -> Option<vorofluid::navigation::ObstacleId>;
}

traits! {
    Body: [Serialize + DeserializeOwned];
    BodyId: [Serialize + DeserializeOwned];
    BodyKind: [Serialize + DeserializeOwned];
    DrainId: [Serialize + DeserializeOwned];
    Emitter: [Serialize + DeserializeOwned];
    EmitterId: [Serialize + DeserializeOwned];
    Error: [std::error::Error + Display];
    GroupId: [Serialize + DeserializeOwned];
    Material: [Serialize + DeserializeOwned];
    MaterialId: [Serialize + DeserializeOwned];
    Matter: [From<MaterialId>];
    MaterialKind: [Serialize + DeserializeOwned];
    Matter: [From<MaterialId> + Serialize + DeserializeOwned];
    ParticleId: [Serialize + DeserializeOwned];
    RegionId: [Serialize + DeserializeOwned];
    Shape: [Serialize + DeserializeOwned];
    Track: [Serialize + DeserializeOwned];
    WorldDef: [Serialize + DeserializeOwned];
}

aliases! {
    Colour = [f32; 4];
}

fields! {
    Emitter, Emitter { position: Vec2 };
    Emitter, Emitter { width: f32 };
    Emitter, Emitter { matter: Matter };
    Emitter, Emitter { duration: f32 };
    Error, Error::InvalidArgument { name: &'static str };
    Error, Error::InvalidArgument { problem: String };
    Error, Error::StaleId { 0: &'static str };
    Error, Error::TooManyParticles { wanted: u64 };
    Error, Error::TooManyParticles { limit: usize };
    Error, Error::Scene { line: usize };
    Error, Error::Scene { problem: String };
    Error, Error::Format { 0: String };
    Error, Error::Read { path: PathBuf };
    Error, Error::Read { source: std::io::Error };
    Error, Error::Write { path: PathBuf };
    Error, Error::Write { source: std::io::Error };
    Error, Error::Backend { 0: String };
    GpuBuffers, GpuBuffers { slots: vorofluid::wgpu::Buffer };
    GpuBuffers, GpuBuffers { motions: vorofluid::wgpu::Buffer };
    GpuBuffers, GpuBuffers { cells: vorofluid::wgpu::Buffer };
    GpuBuffers, GpuBuffers { count: u32 };
    GpuBuffers, GpuBuffers { origin: Vec2 };
    GpuBuffers, GpuBuffers { scale: f32 };
    GpuBuffers, GpuBuffers { pressure_scale: f32 };
    GpuStats, GpuStats { dispatches: u64 };
    GpuStats, GpuStats { waits: u64 };
    GpuStats, GpuStats { stalls: u64 };
    GpuStats, GpuStats { bytes_uploaded: u64 };
    GpuStats, GpuStats { bytes_downloaded: u64 };
    GpuStats, GpuStats { pass_seconds: Option<[f64; 3]> };
    Material, Material { name: String };
    Material, Material { kind: MaterialKind };
    Material, Material { density: f32 };
    Material, Material { colour: Colour };
    Material, Material { viscosity: f32 };
    Material, Material { surface_tension: f32 };
    Material, Material { mixing: f32 };
    Material, Material { stiffness: f32 };
    Material, Material { breaking_strain: f32 };
    Material, Material { friction: f32 };
    Particle, Particle { index: usize };
    Particle, Particle { position: Vec2 };
    Particle, Particle { velocity: Vec2 };
    Particle, Particle { pressure: f32 };
    Particle, Particle { mass: f32 };
    Particle, Particle { material: MaterialId };
    Particle, Particle { group: Option<GroupId> };
    Particle, Particle { colour: Colour };
    Particle, Particle { bonds: usize };
    Particle, Particle { lifetime: f32 };
    Particle, Particle { user_data: u64 };
    RayHit, RayHit { particle: ParticleId };
    RayHit, RayHit { point: Vec2 };
    RayHit, RayHit { normal: Vec2 };
    RayHit, RayHit { fraction: f32 };
    RegionEvent, RegionEvent { region: RegionId };
    RegionEvent, RegionEvent { particle: ParticleId };
    RegionEvent, RegionEvent { crossing: Crossing };
    Stats, Stats { substeps: u64 };
    Stats, Stats { graph_updates: u64 };
    Stats, Stats { graph_rebuilds: u64 };
    Stats, Stats { rings_sent: u64 };
    Stats, Stats { solver_seconds: f64 };
    Stats, Stats { graph_seconds: f64 };
    Stats, Stats { gpu: Option<GpuStats> };
}

values! {
    MaterialId::WATER: MaterialId;
}
