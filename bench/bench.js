import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { findProgram, root } from '../scripts/shell.js';

/** @typedef {{ seconds: number, cpuSeconds: number, peakBytes: number, stdout: string }} Measurement */

/** A job cannot run here. The message says what it lacks. */
export class Unavailable extends Error {}

const dataFolder = join(root, 'bench/data');

/** What a job in bench/jobs works with. Every measurement is of a whole process. */
export class Bench {
  /**
   * @param {string} pythonPath
   * @param {boolean} growth whether to run at ten times the size, and without the peers
   */
  constructor(pythonPath, growth) {
    this.pythonPath = pythonPath;
    this.growth = growth;
    /** What the size of made data is multiplied by. */
    this.scale = growth ? 10 : 1;
    mkdirSync(dataFolder, { recursive: true });
    /** An empty folder for outputs, removed after the job. */
    this.scratch = mkdtempSync(join(dataFolder, 'scratch-'));
  }

  /** @param {string} path of a public file */
  corpus(path) {
    const folder = process.env.ALIQUOT_CORPUS;
    if (!folder) throw new Unavailable('ALIQUOT_CORPUS does not name the folder of the public files');
    return this.existing(join(folder, path));
  }

  /** @param {string} path */
  existing(path) {
    if (!existsSync(path)) throw new Unavailable(`${path} is not here`);
    return path;
  }

  /** @param {string} name of a program that must be installed */
  program(name) {
    const path = findProgram(name);
    if (!path) throw new Unavailable(`${name} is not installed`);
    return path;
  }

  /**
   * The path of synthetic data, which `bench/make/SCRIPT PATH ARGS…` writes the first time, with any index beside it.
   * @param {string} name
   * @param {string} script
   * @param {(string | number)[]} args
   */
  data(name, script, ...args) {
    const folder = join(dataFolder, name.replaceAll('.', '-'));
    if (!existsSync(folder)) {
      const unfinished = mkdtempSync(join(this.scratch, 'making-'));
      this.time(this.pythonPath, join(root, 'bench/make', script), join(unfinished, name), ...args);
      renameSync(unfinished, folder);
    }
    return join(folder, name);
  }

  /**
   * @param {(string | number)[]} command
   * @returns {Measurement}
   */
  time(...command) {
    const report = join(this.scratch, 'measurement.json');
    const env = { ...process.env, ALIQUOT_CACHE: join(this.scratch, 'cache') };
    // What an earlier command wrote must not be flushed on this one's time.
    spawnSync('sync');
    const args = [join(root, 'bench/measure.py'), report, ...command.map(String)];
    const { status, stdout, stderr } = spawnSync(this.pythonPath, args, { env, encoding: 'utf8', maxBuffer: 2 ** 28 });
    if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr.slice(-2000)}`);
    return { ...JSON.parse(readFileSync(report, 'utf8')), stdout };
  }

  /**
   * Times a command of Aliquot's with an empty cache.
   * @param {(string | number)[]} args
   */
  aliquot(...args) {
    rmSync(join(this.scratch, 'cache'), { recursive: true, force: true });
    return this.aliquotAgain(...args);
  }

  /**
   * Times a command of Aliquot's with the cache that the last one left.
   * @param {(string | number)[]} args
   */
  aliquotAgain(...args) {
    return this.time(process.execPath, join(root, 'dist/node/cli.js'), ...args, '--json');
  }

  /**
   * Times `bench/peers/SCRIPT ARGS…`.
   * @param {string} script
   * @param {(string | number)[]} args
   */
  peer(script, ...args) {
    return this.time(this.pythonPath, join(root, 'bench/peers', script), ...args);
  }

  /**
   * What `bench/probes/NAME.ts ARGS…` prints. A probe measures something inside the library.
   * @param {string} name
   * @param {string[]} args
   */
  probe(name, ...args) {
    const outfile = join(this.scratch, `${name}.mjs`);
    const entryPoints = [join(root, `bench/probes/${name}.ts`)];
    buildSync({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
    return this.time(process.execPath, outfile, ...args).stdout.trim();
  }

  /**
   * Adds a row to the table.
   * @typedef {{ seconds: number, peakBytes?: number }} Figures
   * @param {{ job: string, ours?: Figures, peer?: string, theirs?: Figures, target?: string, note?: string }} row
   */
  report({ job, ours, peer = '', theirs, target = '', note = '' }) {
    /** @param {Figures | undefined} figures */
    const inWords = (figures) => {
      if (!figures) return '';
      const memory = figures.peakBytes ? `, ${Math.round(figures.peakBytes / 1e6)} MB` : '';
      return `${Number(figures.seconds.toPrecision(3))} s${memory}`;
    };
    const ratio = ours && theirs ? `${Number((theirs.seconds / ours.seconds).toPrecision(2))}×` : '';
    console.log(`| ${[job, inWords(ours), peer, inWords(theirs), ratio, target, note].join(' | ')} |`);
  }

  close() {
    rmSync(this.scratch, { recursive: true, force: true });
  }
}
