import { createContext, Script } from 'node:vm';
import { requireWebAssembly } from '../../../runtime/addressSpace.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { type Reading, readMolecule } from './parent.ts';
import { consume, type Mol, orReason, Toolkit, Unreadable } from './rdkit.ts';

/** Far more than the largest drugs take. Some cages of rings would take years. */
const PATIENCE_MS = 20_000;

let loading: Promise<Toolkit> | undefined;

export function loadToolkit(): Promise<Toolkit> {
  requireWebAssembly();
  return (loading ??= import('@rdkit/rdkit').then(async ({ default: start }) => new Toolkit(await start())));
}

// A script's timeout is the only way to stop WebAssembly from the thread that runs it.
const watched = new Script('work()');
const scope = createContext();

function crashed(error: unknown): boolean {
  const { Exception } = WebAssembly as unknown as { Exception: new () => object };
  return error instanceof WebAssembly.RuntimeError || error instanceof Exception;
}

/**
 * Does `work` for each structure, on this thread. A structure on which RDKit crashes is unreadable, and does no harm to
 * the next. One on which it hangs is an error instead, because a result must not depend on the speed of the machine.
 */
export async function eachStructure<Text extends string | undefined, T>(
  structures: readonly Text[],
  job: Job,
  work: (structure: Text, toolkit: Toolkit, row: number) => T,
  patience = PATIENCE_MS,
): Promise<(T | Unreadable)[]> {
  const results: (T | Unreadable)[] = [];
  while (results.length < structures.length) {
    const toolkit = await loadToolkit();
    const first = results.length;
    scope.work = () => {
      for (let row = first; row < structures.length; row++) {
        job.check();
        results.push(orReason(() => work(structures[row], toolkit, row)));
      }
    };
    try {
      watched.runInContext(scope, { timeout: patience });
    } catch (error) {
      if (!crashed(error) && (error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      loading = undefined; // It was stopped half-way, so its memory cannot be trusted.
      if (crashed(error)) results.push(new Unreadable('RDKit fails on the structure'));
      if (results.length > first) continue;
      const start = structures[first]?.split('\n', 1)[0].slice(0, 60);
      throw new InputError(
        `RDKit cannot finish with the structure that begins "${start}".`,
        'Remove it from the file.',
      );
    }
  }
  return results;
}

/** As `eachStructure`, with the molecule that each SMILES stands for. */
export function eachMolecule<T>(
  smiles: readonly string[],
  reading: Reading,
  job: Job,
  use: (mol: Mol, toolkit: Toolkit, row: number) => T,
): Promise<(T | Unreadable)[]> {
  return eachStructure(smiles, job, (text, toolkit, row) =>
    consume(readMolecule(text, reading, toolkit), (mol) => use(mol, toolkit, row)),
  );
}
