// Units are SI, y points up and angles are radians, counter-clockwise.

/** `[x, y]`. */
export type Vector = readonly [number, number];

/** Red, green, blue and alpha, each from 0 to 1, in sRGB. */
export type Colour = readonly [number, number, number, number];

declare const kind: unique symbol;
/** A number that names a thing until it is removed. It is never used again in that world. */
type Id<Kind> = number & { readonly [kind]: Kind };
export type BodyId = Id<"body">;
export type EmitterId = Id<"emitter">;
export type DrainId = Id<"drain">;

export type Shape =
  /** Two opposite corners. */
  | { box: readonly [Vector, Vector] }
  | { circle: { centre: Vector; radius: number } }
  /** A stroke of a round brush. */
  | { capsule: { from: Vector; to: Vector; radius: number } }
  /** Convex or not, in either winding. */
  | { polygon: readonly Vector[] }
  /** A wall of no thickness, for a body that is not dynamic. */
  | { polyline: readonly Vector[] };

export interface WorldDef {
  /** A particle stands for spacing² of area. Start at a hundredth of the scene's width. */
  spacing: number;
  /** Two opposite corners of a closed box. By default the world is open. */
  walls?: readonly [Vector, Vector];
  /** `[0, -9.81]` by default. */
  gravity?: Vector;
  /** Whether things slide freely along the walls. */
  slip?: boolean;
  /** How far liquid may shrink at its deepest: 0.02 by default. More takes fewer substeps. */
  compression?: number;
  /** Emitters pause at this cap, and a fill past it is an error. */
  maxParticles?: number;
}

export interface Material {
  name: string;
  /** A liquid by default. */
  kind?: "liquid" | "solid" | "granular";
  /** In kg/m³: 1000 for water. */
  density?: number;
  colour?: Colour;
  /** Liquids. In m²/s: 0.007 for honey. */
  viscosity?: number;
  /** Liquids. In N/m. */
  surfaceTension?: number;
  /** Liquids. How fast touching particles trade colour, per second: 5 for ink. */
  mixing?: number;
  /** Solids. Young's modulus in Pa: 10⁴ for jelly. */
  stiffness?: number;
  /** Solids. The stretch that breaks a bond: 0.02 is brittle. */
  breakingStrain?: number;
  /** Grains and solids: 0.6 for sand. */
  friction?: number;
}

/** What to fill or pour. */
export interface Matter {
  /** A material's name: `"water"` by default. */
  material?: string;
  velocity?: Vector;
  /** Instead of the material's. */
  colour?: Colour;
  /** Seconds until each particle is removed. */
  lifetime?: number;
}

/** A nozzle that pours a jet as wide as itself. */
export interface Emitter extends Matter {
  position: Vector;
  width: number;
  /** At `[0, 0]` it is off. */
  velocity: Vector;
}

interface AnyBodyDef {
  /** Where it starts. */
  shape: Shape;
  /** For `findBody`. */
  name?: string;
  /** Turns the shape about its centre. */
  angle?: number;
  /** Against bodies and the walls: 0.5 by default. */
  friction?: number;
  /** From 0, the default, to 1. */
  restitution?: number;
  /** Whether liquids and grains slide freely along it. */
  slip?: boolean;
}

/** A free rigid body. */
export interface DynamicBodyDef extends AnyBodyDef {
  kind: "dynamic";
  /** In kg/m³: 500 for wood. */
  density: number;
  velocity?: Vector;
  spin?: number;
  lockRotation?: boolean;
}

/** An obstacle that moves as it is told. Nothing can stop it. */
export interface KinematicBodyDef extends AnyBodyDef {
  kind: "kinematic";
  velocity?: Vector;
  spin?: number;
}

/** An obstacle. */
export interface FixedBodyDef extends AnyBodyDef {
  kind: "fixed";
  /** Whether `carve` digs into it. */
  carvable?: boolean;
}

export type BodyDef = DynamicBodyDef | KinematicBodyDef | FixedBodyDef;

/** A copy of a body's state. */
export interface Body {
  readonly id: BodyId;
  readonly name: string | null;
  readonly kind: BodyDef["kind"];
  /** Of its centre of mass. */
  readonly position: Vector;
  /** Turned from its shape as that was given. */
  readonly angle: number;
  readonly velocity: Vector;
  readonly spin: number;
  /** In kilograms, for a slab one metre deep; 0 unless it is dynamic. */
  readonly mass: number;
  /** The share of its outline that is under a liquid, from 0 to 1. */
  readonly wettedShare: number;
  /** Its shapes where they are now, to draw. Only a polyline is not closed. */
  readonly outlines: readonly { readonly corners: readonly Vector[]; readonly closed: boolean }[];
}

/** The liquids, solids and grains as smooth indexed triangles. */
export interface Mesh {
  /** x and y for each vertex. */
  readonly positions: Float32Array;
  /** Red, green, blue and alpha for each vertex. */
  readonly colours: Float32Array;
  /** Three vertices for each triangle, counter-clockwise. */
  readonly triangles: Uint32Array;
}
