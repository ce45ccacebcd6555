// Which files hold the two ends of the same molecules, judged from their names.

/** The last 1 or 2 that stands alone, as in `a_R1_001.fastq.gz`, `a_2.fq` and `a.R1.fastq`. */
const END = /^(.*(?:^|[/._-])(?:r|read|mate)?)([12])((?:_\d{3})?\.[^/]*)$/i;

export interface MateFiles {
  /** For each file a number that it shares with the file of its mates, and with no other. */
  library: number[];
  /** For each file 1 or 2, or 0 if it has no partner. */
  end: number[];
}

export function mateFiles(files: readonly { name: string }[]): MateFiles {
  const places = new Map(files.map(({ name }, i) => [name, i]));
  const found = files.map(({ name }, i) => {
    const [, before, end, after] = END.exec(name) ?? [];
    const partner = end ? places.get(`${before}${3 - Number(end)}${after}`) : undefined;
    // Files that go on counting are parts, and not ends.
    const isEnd = partner !== undefined && !places.has(`${before}3${after}`) && !places.has(`${before}0${after}`);
    return isEnd ? [Math.min(i, partner), Number(end)] : [i, 0];
  });
  return { library: found.map(([library]) => library), end: found.map(([, end]) => end) };
}
