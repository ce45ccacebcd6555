// Prints the seconds that one thread spends on telling which molecules of a table are the same compound.
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { compoundKey } from '../../app/kinds/molecules/chemistry/compound.ts';
import { graphOf } from '../../app/kinds/molecules/chemistry/graph.ts';
import { eachMolecule } from '../../app/kinds/molecules/chemistry/guard.ts';
import { Job } from '../../app/runtime/job.ts';

const rows = parse<{ smiles: string }>(readFileSync(process.argv[2], 'utf8').replace(/[\r\n]+/g, '\n'), {
  columns: true,
});
const smiles = rows.map((row) => row.smiles);
let milliseconds = 0;
await eachMolecule(smiles, { stereo: false }, new Job(), (mol, toolkit) => {
  const molecule = graphOf(mol);
  const start = performance.now();
  compoundKey(molecule, toolkit);
  milliseconds += performance.now() - start;
});
console.log(milliseconds / 1000);
