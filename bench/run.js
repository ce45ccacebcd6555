// Runs the jobs in bench/jobs, or those named, each beside its peer, and prints a table in Markdown.
// With --growth they run alone at ten times the size.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { installNodePackages, installPythonPackages } from '../scripts/setup/packages.js';
import { run } from '../scripts/shell.js';
import { Bench, Unavailable } from './bench.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { growth: { type: 'boolean' } } });
const jobs = readdirSync(new URL('jobs', import.meta.url)).map((file) => basename(file, '.js'));
if (!positionals.every((name) => jobs.includes(name))) {
  console.error(`The jobs are ${jobs.join(', ')}.`);
  process.exit(2);
}

installNodePackages();
const python = installPythonPackages('bench/requirements.txt');
run(process.execPath, ['scripts/build.js', 'node', 'electron', 'renderer']);

const memory = Math.round(totalmem() / 2 ** 30);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, ${memory} GiB, Node ${process.versions.node}\n`);
console.log(`| job | Aliquot | peer | its figures | ratio | target | note |\n|${' --- |'.repeat(7)}`);
for (const name of positionals.length > 0 ? positionals : jobs) {
  /** @type {{ default: (bench: Bench) => unknown }} */
  const job = await import(`./jobs/${name}.js`);
  const bench = new Bench(python, values.growth ?? false);
  try {
    await job.default(bench);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    bench.report({ job: name, note: `skipped: ${error.message}` });
  } finally {
    bench.close();
  }
}
