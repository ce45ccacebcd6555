import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { closeContent, type Content, openContent, wideEncoding } from '../../fasta/content.ts';
import { type Opening, type Segment, SEGMENT_BYTES } from '../file.ts';
import { parseHeader } from '../header.ts';
import { linesFrom } from './lines.ts';

const HEADER_LINE = /^@(HD\tVN:|SQ\t[A-Z][A-Z0-9]:|[RP]G\t[A-Z]{2}:|HD\t[A-Z]{2}:|CO\t)/;
const ALIGNMENT_LINE = /^[!-?A-~]+\t(\d+|0x[\da-fA-F]+)\t\S+\t\d+\t\d+\t(\*|\d[\dMIDNSHP=X]*)(\t|$)/;
const MAX_HEADER_BYTES = 2 ** 27;

export function isSam(head: Uint8Array): boolean {
  const text = new TextDecoder(wideEncoding(head)).decode(head).trimStart();
  return HEADER_LINE.test(text) || ALIGNMENT_LINE.test(text);
}

/** The header's text, and where the reads begin. */
function readHeader(content: Content): { text: string; start: number } {
  const lines = [];
  let start = 0;
  for (const line of linesFrom(content, 0)) {
    const text = line.text.trim(); // A byte-order mark goes too.
    if (text && !text.startsWith('@')) break;
    if (text) lines.push(`${text}\n`);
    start = line.next;
    if (start > MAX_HEADER_BYTES) {
      throw new InputError(`The header of ${content.name} is larger than 128 MB.`, 'Check that it is a SAM file.');
    }
  }
  return { text: lines.join(''), start };
}

function* segmentsOf(first: number, size: number): Generator<Segment> {
  for (let start = first; start < size; start += SEGMENT_BYTES) {
    const end = Math.min(size, start + SEGMENT_BYTES);
    yield { start, end, size: end - start, skip: 0 };
  }
}

export async function openSam(path: string, job: Job): Promise<Opening> {
  const content = await openContent(path, job);
  try {
    const { text, start } = readHeader(content);
    const plan: Opening['plan'] = async () => ({ segments: [...segmentsOf(start, content.size)] });
    return {
      header: parseHeader(text),
      format: 'SAM',
      size: content.size,
      text: content,
      index: async () => ({}),
      plan,
    };
  } catch (error) {
    closeContent(content);
    throw error;
  }
}
