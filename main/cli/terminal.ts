import type { Progress } from '../../app/runtime/job.ts';

const BAR = 24;

/** Text from a file must not steer the terminal, so control characters become visible. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function progressLine({ stage, done, total }: Progress, columns: number): string {
  if (!(total > 0)) return `${stage}…`.slice(0, columns - 1);
  const share = Math.min(1, done / total);
  const bar = '█'.repeat(Math.round(share * BAR)).padEnd(BAR, '░');
  return `${bar} ${String(Math.floor(100 * share)).padStart(3)}% ${stage}`.slice(0, columns - 1);
}

/** Standard error: messages, and a progress bar if a person is watching. */
export class Terminal {
  private barShown = false;

  progress(progress: Progress): void {
    if (!process.stderr.isTTY) return;
    process.stderr.write(`\r\x1b[K${printable(progressLine(progress, process.stderr.columns || 80))}`);
    this.barShown = true;
  }

  clear(): void {
    if (this.barShown) process.stderr.write('\r\x1b[K');
    this.barShown = false;
  }

  say(message: string): void {
    this.clear();
    process.stderr.write(`${printable(message)}\n`);
  }
}

export const terminal = new Terminal();

/** Rows of cells as aligned lines. */
export function aligned(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(width(column)) : cell)).join('  '),
  );
}
