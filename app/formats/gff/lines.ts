import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { createGunzip } from 'node:zlib';
import type { Probe } from '../../dataset/probe.ts';
import { InputError, isCompressionFault } from '../../runtime/errors.ts';
import { readPart } from '../../runtime/files/input.ts';
import { Job } from '../../runtime/job.ts';
import { wideEncoding } from '../fasta/content.ts';

const LONGEST_LINE = 2 ** 20;
const CHUNK = 2 ** 16;

/** The lines of a plain or gzipped file, many at a time. GENCODE unpacks to 2 GB, so no copy of it is made. */
export async function* linesOf({ path, name, head }: Probe, job: Job): AsyncGenerator<string[]> {
  const [{ size }, magic] = await Promise.all([stat(path), readPart(path, 0, 2)]);
  const input = createReadStream(path, { highWaterMark: CHUNK });
  // A failure of either stream is thrown by the loop that reads the last.
  const gzipped = magic[0] === 0x1f && magic[1] === 0x8b;
  const chunks = gzipped ? pipeline(input, createGunzip({ chunkSize: CHUNK }), () => undefined) : input;
  const decoder = new StringDecoder(wideEncoding(head) ? 'utf16le' : 'utf8');
  let rest = '';
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      job.progress('Reading genes', input.bytesRead, size);
      const text = rest + decoder.write(chunk);
      // A CR at the very end may be half of a CRLF.
      const lines = text.split(text.includes('\r') ? /\r\n|\n|\r(?!$)/ : '\n');
      rest = lines.pop() ?? '';
      if (rest.length > LONGEST_LINE)
        throw new InputError(`${name} has a line of over a megabyte.`, 'Choose a GFF3, GTF or BED file.');
      yield lines;
    }
  } catch (error) {
    if (!isCompressionFault(error)) throw error;
    throw new InputError(`${name} is cut short, or its compressed data is damaged.`, 'Copy or download it again.');
  }
  yield [rest];
}
