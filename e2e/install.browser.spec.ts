import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../scripts/shell.js';
import { expect, sample, skipUnlessThorough, test } from './fixtures.ts';
import { environment } from './hosts.ts';
import { panel } from './window.ts';

const SCRIPT = `
import { openSource, splitSource } from 'aliquot';
const reads = await openSource('synthetic-reads.bam', { kind: 'reads', minMapq: 0 });
const name: string = (await (await splitSource(reads)).test.get(0)).data.read_name;
// @ts-expect-error A read has no SMILES.
void (await reads.get(0)).data.smiles;
console.log(reads.length, typeof name);
await reads.close();`;

function npm(cwd: string, ...args: string[]) {
  return execFileSync('npm', [...args, '--loglevel=error'], { cwd, encoding: 'utf8' }).trim();
}

/** Packs a copy without the build script, which would empty dist under the other tests. */
function packed(folder: string) {
  const copy = join(folder, 'copy');
  for (const part of ['dist', 'resources', 'docs']) cpSync(join(root, part), join(copy, part), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(copy, npm(copy, 'pack'));
}

for (const origin of ['npm pack', 'a git URL']) {
  test(`installed from ${origin}, every command runs, the window shows and the library has types`, async ({
    launch,
    folder,
  }) => {
    test.skip(process.platform === 'win32', 'it starts npm and aliquot as programs, which on Windows they are not');
    test.skip(origin !== 'npm pack' && !process.env.ALIQUOT_SLOW, 'it builds from nothing: run "npm test -- slow"');
    skipUnlessThorough();
    test.slow();
    const project = join(folder, 'project');
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    const address = origin === 'npm pack' ? packed(folder) : `git+${pathToFileURL(root).href.replace(/\/$/, '')}`;
    npm(project, 'install', '--prefer-offline', '--no-audit', '--no-fund', address);
    cpSync(sample(''), project, { recursive: true });

    const run = (program: string, ...args: string[]) =>
      execFileSync(program, args, { cwd: project, encoding: 'utf8', env: environment({ folder }) });
    const program = join(project, 'node_modules/.bin/aliquot');
    const aliquot = (line: string) => JSON.parse(run(program, ...line.split(' '), '--json'));
    expect(aliquot('inspect synthetic-cells.h5ad').records).toBe(3000);
    const { sizes } = aliquot('split synthetic-molecules.csv --method similarity --out split.csv');
    expect(aliquot('audit synthetic-molecules.csv --assignment split.csv')).toMatchObject({
      sizes,
      leakage: { crossPairs: 0 },
    });
    const exported = aliquot('export synthetic-sequences.fasta --out bundle');
    expect(aliquot('run bundle/manifest.json --out again').sizes).toEqual(exported.sizes);
    expect(aliquot('verify again')).toMatchObject({ ok: true });

    writeFileSync(join(project, 'script.ts'), SCRIPT);
    const compiler = [
      join(root, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
    ];
    run(process.execPath, ...compiler, '--skipLibCheck', 'script.ts');
    expect(run(process.execPath, 'script.js')).toMatch(/9200.* string/);

    const { page } = await launch([join(project, 'synthetic-molecules.csv')], { program });
    await expect(panel(page, 'Data')).toContainText('512 molecules');
  });
}
