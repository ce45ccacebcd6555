// As in BAM, an operation is one number: its length times 16, plus its index in OPERATIONS.

export const OPERATIONS = 'MIDNSHP=X';

export const INSERTION = 1;
export const DELETION = 2;
export const SKIP = 3;
export const SOFT_CLIP = 4;

/** M, I, S, = and X. */
export function consumesRead(operation: number): boolean {
  return ((0b110010011 >> (operation & 15)) & 1) === 1;
}

/** M, D, N, = and X. */
export function consumesReference(operation: number): boolean {
  return ((0b110001101 >> (operation & 15)) & 1) === 1;
}

/** M, = and X. */
export function isAligned(operation: number): boolean {
  return ((0b110000001 >> (operation & 15)) & 1) === 1;
}

/** Undefined if the text is not a CIGAR. */
export function parseCigar(text: string): number[] | undefined {
  if (text === '*') return [];
  const operations = [];
  let length = -1;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      length = Math.max(length, 0) * 10 + digit;
      continue;
    }
    const code = OPERATIONS.indexOf(text[i]);
    if (code < 0 || length < 0 || length >= 2 ** 28) return undefined;
    operations.push(length * 16 + code);
    length = -1;
  }
  return length < 0 && operations.length > 0 ? operations : undefined;
}

export function formatCigar(operations: readonly number[]): string {
  return operations.map((operation) => `${operation >>> 4}${OPERATIONS[operation & 15]}`).join('') || '*';
}

export function referenceLength(operations: readonly number[]): number {
  return operations.reduce((sum, operation) => sum + (consumesReference(operation) ? operation >>> 4 : 0), 0);
}
