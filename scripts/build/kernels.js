import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../shell.js';

const sources = join(root, 'app/kernels/assembly');

/**
 * Whether a kernel, or a file that it imports, is newer than its WebAssembly.
 * @param {string} source
 * @param {number} built
 * @returns {boolean}
 */
function changedSince(source, built) {
  const imports = [...readFileSync(source, 'utf8').matchAll(/from '(\..+)'/g)];
  return (
    statSync(source).mtimeMs > built ||
    imports.some(([, path]) => changedSince(join(source, '..', `${path}.ts`), built))
  );
}

/** They ship in dist, because their package asks for an older h5wasm and would not install beside ours. */
function copyHdf5Filters() {
  const [from, to] = [join(root, 'node_modules/h5wasm-plugins'), join(root, 'dist/kernels/hdf5')];
  cpSync(join(from, 'plugins'), to, { recursive: true });
  for (const notice of ['LICENSE', 'COPYING']) cpSync(join(from, notice), join(to, '..', `hdf5-${notice}.txt`));
}

/** Fills dist/kernels: each file at the top of app/kernels/assembly compiled, and HDF5's compression filters. */
export default async function buildKernels() {
  copyHdf5Filters();
  for (const file of readdirSync(sources).filter((name) => name.endsWith('.ts'))) {
    const source = join(sources, file);
    const target = join(root, 'dist/kernels', `${basename(file, '.ts')}.wasm`);
    if (existsSync(target) && !changedSince(source, statSync(target).mtimeMs)) continue;
    const { main } = await import('assemblyscript/asc');
    const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];
    const { error, stderr } = await main([`app/kernels/assembly/${file}`, '--baseDir', root, '-o', target, ...flags]);
    if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`);
  }
}
