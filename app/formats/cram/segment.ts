import { InputError } from '../../runtime/errors.ts';
import { BatchWriter } from '../sam/batchWriter.ts';
import { type Batch, contigNamesOf, type ReadFile, type Segment } from '../sam/file.ts';
import { ReferenceReader, wrongReference } from '../sam/reference.ts';
import { formatRegion, type Region } from '../sam/region.ts';
import { toAlignment } from './alignment.ts';
import type { Fetch } from './bases.ts';
import { type Slice, withCram } from './file.ts';
import { interceptTags } from './tags.ts';

interface SliceHeader {
  refSeqId: number;
  refSeqStart: number;
  refSeqSpan: number;
  /** The block that holds an embedded reference, or -1. */
  refBaseBlockId: number;
  md5?: number[];
}

function missingReference(file: ReadFile, contig: number): InputError {
  if (file.reference) {
    return wrongReference(
      file.name,
      `it has reads on ${contigNamesOf(file)[contig]}, which ${file.reference.name} lacks`,
    );
  }
  return new InputError(
    `${file.name} is a CRAM file, which stores only its differences from a reference.`,
    'Give the FASTA that it was written with as its reference (--reference).',
  );
}

/** Where a slice's bases come from, checked before any read is decoded. */
async function referenceOf(slice: Slice, required: boolean, file: ReadFile): Promise<Fetch> {
  // Every slice of CRAM 2 and 3 has these fields, on a contig or not.
  const header = (await slice.getHeader()).parsedContent as unknown as SliceHeader;
  const { refSeqId, refSeqSpan, refBaseBlockId, md5 } = header;
  const first = header.refSeqStart - 1;

  if (refSeqId >= 0 && refBaseBlockId >= 0) {
    const embedded = (await slice.getBlockByContentId(refBaseBlockId))?.content;
    if (!embedded) throw new Error('its embedded reference is missing');
    return (_, start, end) => embedded.subarray(start - first, end - first);
  }

  const reader = file.reference && new ReferenceReader(file.reference);
  const readerFor = (contig: number): ReferenceReader => {
    if (reader?.has(contig)) return reader;
    throw missingReference(file, contig);
  };
  if (required && refSeqId >= 0) {
    const found = readerFor(refSeqId);
    if (md5?.some(Boolean) && found.md5(refSeqId, first, first + refSeqSpan) !== Buffer.from(md5).toString('hex')) {
      const place = formatRegion(contigNamesOf(file)[refSeqId], first, first + refSeqSpan);
      throw wrongReference(file.name, `${place} has other bases in ${found.reference.name} (its MD5 differs)`);
    }
  }
  return (contig, start, end) => readerFor(contig).read(contig, start, end);
}

/** With regions, reads on other contigs are left out, since the reference need not have those. */
export function readCramSegment(file: ReadFile, segment: Segment, regions?: readonly Region[]): Promise<Batch> {
  const wanted = regions && new Set(regions.map(({ contig }) => contig));
  return withCram(
    file.path,
    file.name,
    () => segment.start,
    async (cram) => {
      const container = cram.getContainerAtPosition(segment.start);
      const { landmarks, length, numRecords } = await container.getHeader();
      const scheme = await container.getCompressionScheme();
      if (!scheme) throw new Error('it has no compression header');
      const takeTags = interceptTags(scheme);

      const writer = new BatchWriter();
      for (const [i, landmark] of landmarks.entries()) {
        const slice = container.getSlice(landmark, (landmarks[i + 1] ?? length) - landmark);
        if ((await slice.getHeader()).parsedContent.numRecords > numRecords) {
          throw new Error('a slice claims more reads than its container');
        }
        const fetch = await referenceOf(slice, scheme.referenceRequired, file);
        const records = await slice.getAllRecords();
        const tags = takeTags(records);
        const context = { records, substitutions: scheme.substitutionMatrix, readGroups: file.readGroups, fetch };
        for (const [row, record] of records.entries()) {
          if (Math.max(record.sequenceId, record.mate?.sequenceId ?? -1) >= file.contigCount)
            throw new Error('a read lies on a contig that the header lacks');
          if (!wanted || wanted.has(record.sequenceId)) writer.add(toAlignment(record, tags[row], context));
        }
      }
      return writer.finish();
    },
  );
}
