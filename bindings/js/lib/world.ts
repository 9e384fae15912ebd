import { builtinNames, Engine } from "./engine.js";
import { requireLoaded } from "./init.js";
import { toJson } from "./json.js";
import type { Body, BodyDef, BodyId, DrainId, Emitter, EmitterId } from "./types.js";
import type { Material, Matter, Mesh, Shape, Vector, WorldDef } from "./types.js";

/** A longer step is most likely in milliseconds, and would freeze the page. */
const LONGEST_STEP = 1;

function requireText(name: string, value: unknown): void {
  if (typeof value !== "string") {
    throw new TypeError(`${name} must be a string, not of type ${typeof value}`);
  }
}

/**
 * A 2D world of liquids, solids, grains and rigid bodies. Units are SI and y points up.
 *
 * A bad argument throws an error that names it, and changes nothing. Every array that is returned
 * is a copy, which stays as it is whatever the world does next.
 */
export class World {
  #engine: Engine | undefined;

  /** An empty world, with water as its one material. */
  constructor(def: WorldDef) {
    requireLoaded();
    this.#engine = def instanceof Engine ? def : Engine.empty(toJson(def));
  }

  static #of(make: () => Engine): World {
    requireLoaded();
    return new World(make() as unknown as WorldDef);
  }

  /** The world that a scene file's text describes. */
  static fromScene(toml: string): World {
    requireText("the scene", toml);
    return World.#of(() => Engine.scene(toml));
  }

  /** The world of a built-in scene, such as `"dam-break"`. */
  static builtin(name: string): World {
    requireText("the scene's name", name);
    return World.#of(() => Engine.builtin(name));
  }

  static builtinNames(): string[] {
    requireLoaded();
    return builtinNames();
  }

  /** Resumes a `snapshot`, or one that the Rust library wrote, with all its ids. */
  static fromSnapshot(bytes: Uint8Array): World {
    if (!(bytes instanceof Uint8Array)) throw new TypeError("a snapshot must be a Uint8Array");
    return World.#of(() => Engine.resume(bytes));
  }

  get #live(): Engine {
    if (!this.#engine) throw new Error("this world has been freed");
    return this.#engine;
  }

  #call<Result>(method: string, argument: unknown = null): Result {
    return JSON.parse(this.#live.call(toJson({ [method]: argument })));
  }

  /** Gives its memory back now, rather than when it is collected. It cannot be used again. */
  free(): void {
    this.#engine?.free();
    this.#engine = undefined;
  }

  /** Advances by up to a second. The cost is in proportion, so cap it after a slow frame. */
  step(seconds: number): void {
    if (typeof seconds !== "number" || !(seconds >= 0 && seconds <= LONGEST_STEP)) {
      const given = typeof seconds === "number" ? seconds : `of type ${typeof seconds}`;
      throw new RangeError(`a step must be from 0 to ${LONGEST_STEP} seconds, not ${given}`);
    }
    this.#live.step(seconds);
  }

  /** The number of particles. */
  get count(): number {
    return this.#live.count();
  }

  /** Seconds simulated. */
  get time(): number {
    return this.#live.time();
  }

  /** Draw each particle about this wide. */
  get spacing(): number {
    return this.#live.spacing();
  }

  get gravity(): Vector {
    return this.#call("gravity", {});
  }

  set gravity(gravity: Vector) {
    this.#call("setGravity", { gravity });
  }

  /** The lowest and highest corner of an area to show: the scene's, the walls, or all there is. */
  view(): [Vector, Vector] {
    const [left, bottom, right, top] = this.#live.view();
    return [
      [left, bottom],
      [right, top],
    ];
  }

  /** Everything in the world, for `fromSnapshot`. */
  snapshot(): Uint8Array {
    return this.#live.snapshot();
  }

  /** x and y for each particle. The last takes the place of one that is removed. */
  positions(): Float32Array {
    return this.#live.positions();
  }

  /** x and y for each particle, in the same order. */
  velocities(): Float32Array {
    return this.#live.velocities();
  }

  /** Red, green, blue and alpha for each particle, from 0 to 1, in the same order. */
  colours(): Float32Array {
    return this.#live.colours();
  }

  /** The particles as triangles within a smooth outline, for WebGL or WebGPU. */
  mesh(): Mesh {
    const engine = this.#live;
    engine.makeMesh();
    return {
      positions: engine.meshPositions(),
      colours: engine.meshColours(),
      triangles: engine.meshTriangles(),
    };
  }

  /** Adds a material, for fills and emitters to name. */
  addMaterial(material: Material): void {
    this.#call("addMaterial", material);
  }

  /** Fills what is free of a shape with particles, and returns how many it took. */
  fill(shape: Shape, matter: Matter = {}): number {
    return this.#call("fill", { shape, matter });
  }

  countParticles(shape: Shape): number {
    return this.#call("countParticles", { shape });
  }

  /** Returns how many there were. */
  removeParticles(shape: Shape): number {
    return this.#call("removeParticles", { shape });
  }

  /** Gives the particles and dynamic bodies in a shape this velocity, as a pointer's drag does. */
  stir(shape: Shape, velocity: Vector): void {
    this.#call("stir", { shape, velocity });
  }

  /** Throws things away from `centre`. Water there gains `speed`, and less out to `radius`. */
  explode(centre: Vector, radius: number, speed: number): void {
    this.#call("explode", { centre, radius, speed });
  }

  /** Takes a shape out of every carvable obstacle, and returns the area dug. */
  carve(shape: Shape): number {
    return this.#call("carve", { shape });
  }

  /** Adds an obstacle or a rigid body. The particles that it covers are removed. */
  addBody(body: BodyDef): BodyId {
    return this.#call("addBody", body);
  }

  removeBody(id: BodyId): void {
    this.#call("removeBody", { id });
  }

  body(id: BodyId): Body {
    return this.#call("body", { id });
  }

  /** Every obstacle and rigid body, oldest first. */
  bodies(): Body[] {
    return this.#call("bodies", {});
  }

  /** Those that overlap a shape, such as a small circle under the pointer. */
  bodiesIn(shape: Shape): BodyId[] {
    return this.#call("bodiesIn", { shape });
  }

  /** The oldest body with this name. */
  findBody(name: string): BodyId | null {
    return this.#call("findBody", { name });
  }

  /** Sweeps a kinematic body's centre to a pose over the next step, pushing things aside. */
  moveBody(id: BodyId, position: Vector, angle: number): void {
    this.#call("moveBody", { id, position, angle });
  }

  /** Puts any body's centre there at once. The particles that it covers are removed. */
  placeBody(id: BodyId, position: Vector, angle: number): void {
    this.#call("placeBody", { id, position, angle });
  }

  setBodyVelocity(id: BodyId, velocity: Vector, spin: number): void {
    this.#call("setBodyVelocity", { id, velocity, spin });
  }

  /** Gives a dynamic body an impulse, in N·s, at `point` or else at its centre. */
  applyBodyImpulse(id: BodyId, impulse: Vector, point?: Vector): void {
    this.#call("applyBodyImpulse", { id, impulse, point });
  }

  addEmitter(emitter: Emitter): EmitterId {
    return this.#call("addEmitter", emitter);
  }

  /** Moves, turns or otherwise changes an emitter, with no break in its jet. */
  setEmitter(id: EmitterId, emitter: Emitter): void {
    this.#call("setEmitter", { id, emitter });
  }

  removeEmitter(id: EmitterId): void {
    this.#call("removeEmitter", { id });
  }

  /** Adds an area that removes the particles that enter it. Make it a few spacings thick. */
  addDrain(shape: Shape): DrainId {
    return this.#call("addDrain", { shape });
  }

  removeDrain(id: DrainId): void {
    this.#call("removeDrain", { id });
  }
}
