// The three ways in which FASTQ has spelled its qualities (Cock et al. 2010).

export const qualityScales = ['phred33', 'phred64', 'solexa'] as const;

export type QualityScale = (typeof qualityScales)[number];

function scoresFrom(lowest: string, score: (byte: number) => number): Int8Array {
  return new Int8Array(256).map((_, byte) => (byte >= lowest.charCodeAt(0) && byte <= 0x7e ? score(byte) : -1));
}

/** For each byte its Phred score, or -1 if the scale does not have it. Solexa's scores are odds, and begin at -5. */
export const phredScores: Record<QualityScale, Int8Array> = {
  phred33: scoresFrom('!', (byte) => byte - 33),
  phred64: scoresFrom('@', (byte) => byte - 64),
  solexa: scoresFrom(';', (byte) => Math.round(10 * Math.log10(10 ** ((byte - 64) / 10) + 1))),
};
