// What a column's name says about it.

/** "BindingDB MonomerID" as "binding db monomer id", and "IC50 (nM)" as "ic50 nm". */
export function wordsOf(name: string): string {
  return name
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

/** A test for names that have one of these among their words. */
function hasWord(...words: RegExp[]): (name: string) => boolean {
  const pattern = new RegExp(`(^| )(${words.map(({ source }) => source).join('|')})( |$)`);
  return (name) => pattern.test(wordsOf(name));
}

/** A quantity, or its unit. */
export const namesMeasurement = hasWord(
  /p?[a-z]{2}\d0\w*|p?k[abdim]|log\w*|pch ?embl|affinity|potency$|inhibition/,
  /value|dose|conc(entration)?|half life|energy|solubility|yield|percent|pct/,
  /([nuµμm]m|h|hrs?|hours?|min(utes)?|sec(onds)?|days?|weeks?|months?|years|mg|kg|ml|kcal mol)$/,
);

/** Something that a model could be asked for. */
export function namesOutcome(name: string): boolean {
  return namesMeasurement(name) || /^(y|targets?)$|label|class|activ|toxic|outcome|response|score/i.test(name);
}

/** The plain names of a label, where a file's other columns are not guessed at. */
export function namesLabel(name: string): boolean {
  return /^(labels?|class|target|y)$/i.test(name);
}

export const namesClasses = hasWord(/class(es)?|cell ?types?|clusters?|category|family|annotations?/);

const hasIdWord = hasWord(
  /u?u?ids?\d?|([acst]|ba|pm|to)id|(ch ?embl|zinc|mol|molecule|compound|cm?pd|drug|monomer|row)id/,
  /(gene|cell|(target)?tax)ids?|identifier|accession|barcode|doi|nsc|tag$|idx|^index [xy]$/,
  /(mol)?regno|cas(rn)?$|cas (rn|no|number)/,
  /^(mid|pub ?chem|chem ?spider|lot|entry|compound|molecule|sample|doc|ref(erence)?|vial|run)$/,
  /(serial|row|line|entry|record|orig(inal)?|old) (no|nr|num|number|index)$/,
  /(patent|compound|cm?pd|sample|lot|batch|catalog(ue)?|reg(istration)?) (no|nr|num|number|index|key)$/,
);

export function namesId(name: string): boolean {
  return hasIdWord(name) || /\w ?#$/.test(name);
}

/** Among these is what pandas and the tidyverse call the row names that they have written and read again. */
export function namesRowNumbers(name: string): boolean {
  const usual = /^((s |sl )?no|nr|num|number|row|idx|index( level)?|level(?= 0)|unnamed.*)( \d+)?$/;
  return /^(#|\.{3}\d+|column \d+)$/i.test(name) || usual.test(wordsOf(name));
}

/** Dates, splits and notes. */
export const namesBookkeeping = hasWord(
  /^year|(?<!(\d|one|five|per) )year$|date|timestamp|^(registered|created)$/,
  /split\d*|^((cv|k) ?)?fold( ?\d+)?$|^(is|in) (train|valid|val|test)$|^(train|set|group|cluster|scaffold( group)?)$/,
  /^(batch|plate|well|col(umn)?|rep(licate)?|(n|num) (reps|replicates)|seed|version|(notebook )?page)$/,
  /urls?|link|comments?|description|(?<=activity )(type|units?|properties)/,
  // ChEMBL's, PubChem's and BindingDB's.
  /potential duplicate|^bao|^(standard flag|aidmdate|hasdrc|rnai)$|number of protein chains/,
);

/** The properties that are routinely computed from a structure, and listed beside what was measured. */
export function namesProperty(name: string): boolean {
  return /^(mw|mol\w*[\s_]?(wt|weight)|hac|hba|hbd|t?psa|[acx]logp)$/i.test(name);
}

/** What databases list beside a measurement. Only where nothing else was measured is it the point of a table. */
export const namesSideNote = hasWord(
  /^(ph|temp|temperature)( [ck])?$|max phase|ro5 violations|ligand efficiency|upper value/,
);
