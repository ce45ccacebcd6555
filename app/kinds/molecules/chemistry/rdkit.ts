import type { Log, MainModule, Mol } from '@rdkit/rdkit';
import { HYDROGEN_ATOM, molfileFault, smilesFault } from './screen.ts';

export type { Mol };

/** Raise it when RDKit or anything that is computed with it changes: it is part of every cache key. */
export const CHEMISTRY_VERSION = 5;

/** Why a structure is not a molecule, as a clause: "the SMILES is empty". */
export class Unreadable extends Error {}

/** Calls `use` and frees the molecule, which the garbage collector cannot see. */
export function consume<T>(mol: Mol, use: (mol: Mol) => T): T {
  try {
    return use(mol);
  } finally {
    mol.delete();
  }
}

/** RDKit on this thread. Whoever gets a molecule from it must delete the molecule. */
export class Toolkit {
  private readonly errors: Log | null;

  constructor(private readonly module: MainModule) {
    module.disable_logging();
    this.errors = module.set_log_capture('rdApp.error');
  }

  /** Throws Unreadable. */
  fromSmiles(smiles: string, { stereo }: { stereo: boolean }): Mol {
    const fault = smilesFault(smiles);
    if (fault) throw new Unreadable(fault);
    // Removing hydrogens costs a third of the parse even when there are none to remove.
    return this.read(smiles, { removeHs: HYDROGEN_ATOM.test(smiles), assignStereo: stereo });
  }

  /** Throws Unreadable. */
  fromMolfile(molfile: string): Mol {
    const fault = molfileFault(molfile);
    if (fault) throw new Unreadable(fault);
    const mol = this.read(molfile, { strictParsing: true });
    // Unlike Python's, this reader keeps a molfile's hydrogens even when it is asked to remove them.
    mol.remove_hs_in_place('{"removeIsotopes":false}');
    return mol;
  }

  /** Reads a SMILES, a molfile or RDKit's JSON. Throws Unreadable. */
  read(text: string, options: object = {}): Mol {
    const mol = this.module.get_mol(text, JSON.stringify(options));
    if (mol) return mol;
    throw new Unreadable(explain(this.takeLog()));
  }

  /** As `read`, but a structure that breaks the rules of valence or aromaticity is taken as it stands. */
  readLeniently(text: string): Mol {
    const mol = orReason(() => this.read(text));
    return mol instanceof Unreadable ? this.read(text, { sanitize: false, strictValenceCheck: false }) : mol;
  }

  fromSmarts(smarts: string): Mol | null {
    const query = this.module.get_qmol(smarts);
    this.takeLog();
    return query;
  }

  private takeLog(): string {
    const log = this.errors?.get_buffer() ?? '';
    this.errors?.clear_buffer();
    return log;
  }
}

function explain(log: string): string {
  const valence = /Explicit valence for atom # (\d+) (\w+)(?:, (\d+))?/.exec(log);
  if (valence) {
    const [, index, element, bonds] = valence;
    return `atom ${Number(index) + 1} (${element}) has ${bonds ? `valence ${bonds}, which is` : 'a valence that is'} too high`;
  }
  if (/kekulize/i.test(log)) return 'an aromatic ring cannot be given alternating bonds (is an [nH] missing?)';
  if (log.includes('non-ring atom')) return 'an atom outside any ring is written as aromatic';
  if (log.includes('unclosed ring')) return 'a ring is opened and never closed';
  if (log.includes('parenthes')) return 'the parentheses do not match';
  const position = /around position (\d+)/.exec(log);
  return position ? `the SMILES has a mistake near position ${position[1]}` : 'RDKit cannot read the structure';
}

/** The result of `attempt`, or why the structure was unreadable. */
export function orReason<T>(attempt: () => T): T | Unreadable {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
