// Columns of relations, which say that the values in other columns are only limits.
import { namesBookkeeping, namesId, namesMeasurement, namesSideNote, wordsOf } from '../../../dataset/columnNames.ts';
import { signOf } from './bounds.ts';

export interface Relation {
  name: string;
  /** For each row, as `signOf` gives it. */
  signs: number[];
}

interface Cells {
  name: string;
  cells: string[];
  numeric: boolean;
}

const RELATION_WORD = /^(relations?|relationship|qualifier|modifier|operator|op|sign|prefix|censor\w*|inequality)$/;
const NOTHING = /^(n[./]?[adt]\.?|nan|none|null|[-–—])$/i;
const MOST_OTHER_WORDS = 10;
const SPREAD = /(^| )(sd|std|std?dev|sem?|err(or)?|cv|ci|n|count|replicates)( |$)/;

function signsOf({ name, cells }: Cells): number[] | undefined {
  const known = new Map<string, number | undefined>();
  let [symbols, strange, otherWords] = [0, 0, 0];
  for (const cell of cells) {
    if (!known.has(cell)) {
      known.set(cell, NOTHING.test(cell) ? 0 : signOf(cell));
      if (known.get(cell) === undefined && ++otherWords > MOST_OTHER_WORDS) return undefined;
    }
    if (known.get(cell) === undefined) strange++;
    else if (/[<>=≤≥]/.test(cell)) symbols++;
  }
  // "GT" and "LE" could be anything in a column of another name.
  const named = subjectOf(name) !== wordsOf(name.replace(/\.\d+$/, ''));
  const certain = named ? symbols > 0 || [...known.values()].some(Boolean) : symbols > strange;
  // A word such as "ca." does not say that the value is exact.
  return certain ? cells.map((cell) => known.get(cell) ?? NaN) : undefined;
}

/** What is left of a relation's name without the word for a relation: "ic50" of "IC50_qualifier". */
function subjectOf(name: string): string {
  const words = wordsOf(name.replace(/\.\d+$/, '')).split(' ');
  return words.filter((word) => !RELATION_WORD.test(word)).join(' ');
}

/** Which potency a name speaks of, and whether as a negative logarithm. ChEMBL's "Value" can be any. */
function potencyOf(name: string): { assay: string; negated: boolean } | undefined {
  const [, negation, assay] =
    /(?:^| )(p|(?:neg|minus) ?log ?(?:10 )?)?(?:log ?(?:10 ?)?)?([a-z]c\d0|k[id]\b|ch ?embl|value$)/.exec(
      wordsOf(name.replace(/^-\s*log/i, 'neglog')),
    ) ?? [];
  return assay ? { assay: /embl|value/.test(assay) ? 'any' : assay, negated: negation !== undefined } : undefined;
}

function isQuantity({ name, numeric }: Cells): boolean {
  return (
    numeric && ![namesId, namesBookkeeping, namesSideNote].some((test) => test(name)) && !SPREAD.test(wordsOf(name))
  );
}

/** The column named like the relation or, failing that, the nearest measurement, on the side that `after` says first. */
function partnerOf(relation: Cells, columns: Cells[], after: boolean): Cells | undefined {
  const at = columns.indexOf(relation);
  const sides = [columns.slice(at + 1), columns.slice(0, at).reverse()];
  const near = (after ? sides : sides.reverse()).flat().filter(isQuantity);
  const nearest = [...near.filter((column) => Math.abs(columns.indexOf(column) - at) === 1), ...near];
  const subject = subjectOf(relation.name);
  return (
    near.find(({ name }) => [subject, `${subject} value`.trim()].includes(wordsOf(name))) ??
    near.find(({ name }) => subject && ` ${wordsOf(name)} `.includes(` ${subject} `)) ??
    nearest.find(({ name }) => potencyOf(name)) ??
    nearest.find(({ name }) => namesMeasurement(name)) ??
    nearest.at(0)
  );
}

/** For each column of numbers that has one, its relation. */
export function relationsOf(columns: Cells[]): Map<string, Relation> {
  const found = columns.flatMap((column) => {
    const signs = column.numeric ? undefined : signsOf(column);
    return signs ? { column, signs } : [];
  });
  const relations = new Map<string, Relation>();
  if (found.length === 0) return relations;
  const after = columns.slice(columns.indexOf(found[found.length - 1].column)).some(isQuantity);
  const attach = (value: string, { name, signs }: Relation, reversed: boolean): void => {
    if (!relations.has(value)) relations.set(value, { name, signs: reversed ? signs.map((sign) => 0 - sign) : signs });
  };

  for (const { column, signs } of found) {
    const partner = partnerOf(column, columns, after);
    // A relation that is ChEMBL's, or named after IC50, speaks of the concentration even if only pIC50 is left.
    const subject = subjectOf(column.name);
    const ofConcentration = subject === 'standard' || potencyOf(subject)?.negated === false;
    const reversed = ofConcentration && potencyOf(partner?.name ?? '')?.negated === true;
    if (partner) attach(partner.name, { name: column.name, signs }, reversed);
  }
  // A copy in another unit is censored too, and a negative logarithm is so the other way round.
  for (const [value, relation] of [...relations]) {
    const original = potencyOf(value);
    for (const { name } of original ? columns.filter(isQuantity) : []) {
      const copy = potencyOf(name);
      const same = copy && (copy.assay === original?.assay || (original?.assay === 'any' && copy.negated));
      if (same) attach(name, relation, copy.negated !== original?.negated);
    }
  }
  return relations;
}
