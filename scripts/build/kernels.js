import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { root } from '../shell.js';

const sources = join(root, 'app/runtime/kernels/assembly');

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
  cpSync(join(from, 'plugins'), to, { recursive: true, filter: (path) => !path.endsWith('lzf.so') });
  for (const notice of ['LICENSE', 'COPYING']) cpSync(join(from, notice), join(to, '..', `hdf5-${notice}.txt`));
}

/** To give HDF5 imports of our own we must instantiate it ourselves, and h5wasm has it only as text in its loader. */
async function extractHdf5() {
  const [from, to] = [join(root, 'node_modules/h5wasm'), join(root, 'dist/kernels')];
  const { default: create } = await import(pathToFileURL(join(from, 'dist/node/hdf5_util.js')).href);
  const { instantiate } = WebAssembly;
  /** @type {(binary: Uint8Array<ArrayBuffer>, imports: WebAssembly.Imports) => unknown} */
  const saving = (binary, imports) => {
    writeFileSync(join(to, 'hdf5.wasm'), binary);
    return instantiate(binary, imports);
  };
  Object.assign(WebAssembly, { instantiate: saving });
  try {
    await create({ noInitialRun: true });
  } finally {
    Object.assign(WebAssembly, { instantiate });
  }
  cpSync(join(from, 'LICENSE.txt'), join(to, 'hdf5-h5wasm-LICENSE.txt'));
}

/** numcodecs offers its codecs only through promises, and keeps to itself the modules that could run without. */
async function extractZarrCodecs() {
  const [from, to] = [join(root, 'node_modules/numcodecs'), join(root, 'dist/kernels/zarr')];
  for (const codec of ['blosc', 'lz4', 'zstd']) {
    const exposed = `export { ${codec}_codec_default as create, ${codec}_codec_default2 as binary };`;
    const contents = readFileSync(join(from, `dist/${codec}.js`), 'utf8') + exposed;
    const stdin = { contents, resolveDir: join(from, 'dist') };
    await build({ stdin, bundle: true, platform: 'node', outfile: join(to, `${codec}.cjs`) });
  }
  cpSync(join(from, 'LICENSE'), join(to, 'LICENSE.txt'));
}

/**
 * @param {string} file in app/runtime/kernels/assembly
 * @param {string} target
 * @param {string[]} options
 */
async function compile(file, target, ...options) {
  if (existsSync(target) && !changedSince(join(sources, file), statSync(target).mtimeMs)) return;
  const { main } = await import('assemblyscript/asc');
  const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort=', ...options];
  const { error, stderr } = await main([
    `app/runtime/kernels/assembly/${file}`,
    '--baseDir',
    root,
    '-o',
    target,
    ...flags,
  ]);
  if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`);
}

/** Emscripten loads a module as a library if its first section is "dylink.0". This one asks for no memory or table. */
async function buildLzfFilter() {
  const compiled = join(root, 'dist/kernels/lzf.wasm');
  await compile('hdf5/lzf.ts', compiled, '--importMemory', '--noExportMemory');
  const module = readFileSync(compiled);
  const section = Buffer.from('\0\x0f\x08dylink.0\x01\x04\0\0\0\0', 'latin1');
  const library = Buffer.concat([module.subarray(0, 8), section, module.subarray(8)]);
  writeFileSync(join(root, 'dist/kernels/hdf5/libH5Zlzf.so'), library);
}

/** Fills dist/kernels: each file at the top of app/runtime/kernels/assembly compiled, HDF5, and its and Zarr's codecs. */
export default async function buildKernels() {
  copyHdf5Filters();
  await buildLzfFilter();
  await extractHdf5();
  await extractZarrCodecs();
  for (const file of readdirSync(sources).filter((name) => name.endsWith('.ts'))) {
    await compile(file, join(root, 'dist/kernels', `${basename(file, '.ts')}.wasm`));
  }
}
