// Checks that the module of wasm.rs imports nothing, and refuses what it cannot do in plain words.
// Given SECONDS, it prints the state hashes. Without, it expects a build that cannot give them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [path, seconds] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(path));
assert.deepEqual(WebAssembly.Module.imports(module), []);
const { exports } = new WebAssembly.Instance(module);

function call(name, ...values) {
    const start = exports[name](...values) >>> 0;
    const bytes = new Uint8Array(exports.memory.buffer, start);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

assert.match(call("with_threads", 1), /^(SIMD128|scalar) × 1$/);
assert.match(call("with_threads", 4), /^error: threads must be 1 in WebAssembly/);
assert.match(call("on_gpu"), /^error: .*`gpu` feature/);
assert.match(call("save"), /^error: cannot write game.snapshot/);
assert.match(call("load"), /^error: cannot read game.snapshot/);
if (seconds === undefined) {
    assert.match(call("state_hashes", 0), /^error: .*`deterministic` feature/);
} else {
    process.stdout.write(call("state_hashes", Number(seconds)));
}
