import { describe, expect, it } from 'vitest';
import { Job } from '../../../runtime/job.ts';
import { graphOf } from './graph.ts';
import { skeletonKey, structureKey } from './graphKey.ts';
import { eachMolecule, eachStructure, loadToolkit } from './guard.ts';
import { murckoScaffold, scaffoldSmiles } from './murcko.ts';
import { readMolecule } from './parent.ts';
import { consume, type Mol, Unreadable } from './rdkit.ts';

const toolkit = await loadToolkit();
const from = <T>(smiles: string, use: (mol: Mol) => T, parent = false): T =>
  consume(readMolecule(smiles, { stereo: false, parent }, toolkit), use);
const keyOf = (smiles: string): number => structureKey(from(smiles, graphOf));

describe('a scaffold', () => {
  // The scaffolds are those of MurckoScaffoldSmiles in Python, once atom maps are cleared.
  it.each([
    ['CCc1ccccc1', 'c1ccccc1'],
    ['Cn1cccc1', 'c1cc[nH]c1'],
    ['C[n+]1ccccc1', 'c1cc[nH+]cc1'],
    ['CC(=O)C1CCC(=O)CC1', 'O=C1CCCCC1'],
    ['CC(C)=C1CCCC1', 'C=C1CCCC1'],
    ['c1ccccc1C(C)C(=O)N(C)C1CC1', 'O=C(Cc1ccccc1)NC1CC1'],
    ['C[C@H]1CC[13CH2][C@@H](N)C1', 'C1CCCCC1'],
    ['C[N+]1(C)CCCC1.[Cl-]', 'C1CC[NH2+]C1'],
    ['COP1(OC)(OC)OCCO1', 'C1COPO1'],
    ['C[Si]1(C)CCC1', 'C1C[SiH2]C1'],
    ['Cc1ccccc1.OC1CC1', 'C1CC1.c1ccccc1'],
    ['C[c:7]1[cH:300]cccc1', 'c1ccccc1'],
  ])('of %s is %s', (smiles, scaffold) => {
    expect(from(smiles, (mol) => scaffoldSmiles(mol, false, toolkit))).toBe(scaffold);
    expect(structureKey(murckoScaffold(from(smiles, graphOf), toolkit))).toBe(keyOf(scaffold));
  });

  it('is empty without a ring', () => {
    expect(structureKey(murckoScaffold(from('CC(=O)O', graphOf), toolkit))).toBe(0);
  });

  it('is all carbon when it is generic', () => {
    expect(from('Cc1ccc(=O)[nH]c1', (mol) => scaffoldSmiles(mol, true, toolkit))).toBe('CC1CCCCC1');
    expect(skeletonKey(from('O=c1cccc[nH]1', graphOf))).toBe(skeletonKey(from('CC1CCCCC1', graphOf)));
  });
});

describe("a graph's key", () => {
  it('does not depend on how the molecule is written', () => {
    expect(keyOf('OC(=O)c1ccccc1OC(C)=O')).toBe(keyOf('CC(=O)OC1=CC=CC=C1C(=O)O[H]'));
    expect(keyOf(`O${'C'.repeat(300)}C1CC1`)).toBe(keyOf(`C1CC1${'C'.repeat(300)}O`));
  });

  it.each([
    ['C1CCC2CCCCC2C1', 'C1CCCC1C1CCCC1'],
    ['C1CCCCC1', 'C1CC1.C1CC1'],
    ['C12C3C4C1C1C2C3C41', 'C12C3C1C1C4C2C3C14'],
    ['C1COC2(O1)C1C3C4C5C1C5C2C43', 'C1COC2(O1)C1C3C4C5C3C2C5C41'],
    ['Oc1ccccn1', 'O=c1cccc[nH]1'],
  ])('tells %s from %s', (a, b) => {
    expect(keyOf(a)).not.toBe(keyOf(b));
  });
});

it('takes the largest fragment as the parent, however the salt is written', () => {
  const parentOf = (smiles: string): string => from(smiles, (mol) => mol.get_smiles(), true);
  expect(parentOf('Cl.CCN.O')).toBe('CCN');
  expect(parentOf('CCO.CCN')).toBe(parentOf('NCC.OCC'));
});

it.each([
  ['', 'is missing'],
  ['CN(C)(C)C', 'atom 2 (N) has valence 4'],
  ['c1cccn1', 'an [nH] missing'],
  ['C1CC', 'never closed'],
  ['CC(C', 'parentheses'],
  ['cC', 'outside any ring'],
  ['CCX', 'near position 3'],
  ['CC O', 'a space at position 3'],
  ['CC–O', '"–" at position 3'],
  ['C~C', 'a search pattern'],
  ['InChI=1S/CH4/h1H4', 'an InChI'],
  ['C'.repeat(551), 'more than 550 heavy atoms'],
  ['C'.repeat(5001), 'longer than'],
])('says why a structure is unreadable (%#)', (smiles, reason) => {
  expect(() => from(smiles, graphOf)).toThrow(reason);
});

describe('RDKit', () => {
  const canonical = (smiles: string[]) => eachMolecule(smiles, { stereo: true }, new Job(), (mol) => mol.get_smiles());

  it('has room for the longest chain that is allowed', async () => {
    expect(await canonical(['C'.repeat(550), 'OCC'])).toEqual(['C'.repeat(550), 'CCO']);
  });

  it('is replaced after a crash', async () => {
    // `read` does not screen its input, so the chain overflows the stack.
    const found = await eachStructure(['C'.repeat(3000), 'OCC'], new Job(), (smiles, own) =>
      consume(own.read(smiles), (mol) => mol.get_smiles()),
    );
    expect(found).toEqual([new Unreadable('RDKit fails on the structure'), 'CCO']);
  });

  it('is stopped when it cannot finish', async () => {
    // There are 2 ** 17 equally short ways around this macrocycle, and RDKit would list them all.
    const macrocycle = `c1cc2ccc1${'Cc1ccc(cc1)'.repeat(16)}C2`;
    const reading = eachStructure([macrocycle], new Job(), (smiles, own) => own.read(smiles).delete(), 100);
    await expect(reading).rejects.toThrow('cannot finish with the structure that begins "c1cc2');
    expect(await canonical(['OCC'])).toEqual(['CCO']);
  });
});
