// How a censored value is written.

/** -1 for below, 1 for above, 0 for exact, and NaN for "about", which is none of them. */
const SIGNS: [RegExp, number][] = [
  [/^(<[<=]?|=<|≤|l[te])$/i, -1],
  [/^(>[>=]?|=>|≥|g[te])$/i, 1],
  [/^(==?|eq|)$/i, 0],
  [/^[~≈]$/, NaN],
];

/** ChEMBL quotes its relations, so that a spreadsheet does not run them. */
export function signOf(relation: string): number | undefined {
  const bare = relation.replace(/^'|'$/g, '');
  return SIGNS.find(([pattern]) => pattern.test(bare))?.[1];
}

/** The two parts of a cell such as "> 10". */
export function splitBound(cell: string): { sign: number; limit: string } | undefined {
  const [, relation, limit] = /^'?([<>=≤≥~≈]{1,2})\s*([+−-]?[\d.,].*)$/.exec(cell) ?? [];
  const sign = relation === undefined ? undefined : signOf(relation);
  return sign === undefined ? undefined : { sign, limit };
}
