// Has Tint, Chrome's compiler, check WGSL files: `node tint.mjs FOLDER_WITH_DAWN FILE...`.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

/** @type {string[]} */
const [dawn, ...paths] = process.argv.slice(2);
/** @type {GPU} */
const gpu = createRequire(import.meta.url)(resolve(dawn, 'dawn.node')).create(['backend=null']);
/** @type {GPUDevice} */
const device = await (await gpu.requestAdapter()).requestDevice();

/**
 * @param {string} path
 * @returns {Promise<boolean>} Whether the file passed with no error and no warning.
 */
async function check(path) {
    device.pushErrorScope('validation');
    const code = readFileSync(path, 'utf8');
    const module = device.createShaderModule({ code });
    // Dawn holds an entry point to WebGPU's limits only once it is in a pipeline.
    for (const [, entryPoint] of code.matchAll(/@compute[^{]*?fn (\w+)/g)) {
        device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint } });
    }
    const { messages } = await module.getCompilationInfo();
    const error = await device.popErrorScope();
    const problems = error ? [error] : [...messages];
    console.log(`Tint: ${path} ${problems.length ? 'FAILED' : 'passed'}`);
    problems.forEach((problem) => console.log(problem.message));
    return problems.length === 0;
}

let failures = 0;
for (const path of paths) {
    failures += Number(!(await check(path)));
}
// Dawn crashes if `gpu` is collected while its device is in use.
process.exit(gpu && failures === 0 ? 0 : 1);
