// Settings as JSON, for the Rust side to check.

/** Past the largest `f32`, so that it arrives as infinity. */
const HUGE = 1e300;

/** The Rust side's message would not say what a shape looks like. */
function checkShape(shape: unknown): void {
  if (typeof shape !== "object" || Array.isArray(shape) || Object.keys(shape ?? {}).length !== 1) {
    const keys = "box, circle, capsule, polygon or polyline";
    throw new TypeError(`a shape must be an object with one key: ${keys}`);
  }
}

/** As `JSON.stringify`, but it keeps typed arrays and infinities, and does not hide a NaN. */
export function toJson(settings: unknown): string {
  let name = "the argument";
  return JSON.stringify(settings ?? null, (key: string, value: unknown): unknown => {
    // A list's items go by the name of the list.
    if (Number.isNaN(Number(key))) name = key;
    if (key === "shape") checkShape(value);
    if (ArrayBuffer.isView(value)) return Array.from(value as Float32Array);
    if (typeof value === "bigint" || typeof value === "function" || typeof value === "symbol") {
      throw new TypeError(`${name} cannot be a ${typeof value}`);
    }
    if (typeof value !== "number") return value;
    if (Number.isNaN(value)) throw new RangeError(`${name} must be a number, not NaN`);
    return Math.max(-HUGE, Math.min(value, HUGE));
  });
}
