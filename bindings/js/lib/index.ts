export { init } from "./init.js";
export type * from "./types.js";
export { World } from "./world.js";
