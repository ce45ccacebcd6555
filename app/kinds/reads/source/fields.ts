import { readSync, writeFileSync } from 'node:fs';
import { inTemporaryFolder, namelessFile } from '../../../runtime/files/temporary.ts';

/** What is kept of each record, widest first so that every array is aligned. */
const FIELD_TYPES = {
  /** The two halves of a 64-bit hash of the sample and the read's name; both 0 if it has no name. */
  templateLow: Int32Array,
  templateHigh: Int32Array,
  contig: Int32Array,
  start: Int32Array,
  end: Uint32Array,
  length: Int32Array,
  alignedLength: Uint32Array,
  /** An index into the catalogue's read groups, or -1. */
  readGroup: Int32Array,
  flag: Uint16Array,
  mapq: Uint8Array,
};

export type FieldName = keyof typeof FIELD_TYPES;

export type Fields = { [Name in FieldName]: InstanceType<(typeof FIELD_TYPES)[Name]> };

const offsets = {} as Record<FieldName, number>;
let recordBytes = 0;
for (const [name, Type] of Object.entries(FIELD_TYPES)) {
  offsets[name as FieldName] = recordBytes;
  recordBytes += Type.BYTES_PER_ELEMENT;
}

/** The fields of `count` records, one array after another in a single buffer. */
export function fieldsIn(count: number, buffer = new ArrayBuffer(count * recordBytes)): Fields {
  const at = (name: FieldName): [ArrayBuffer, number, number] => [buffer, count * offsets[name], count];
  // Written out, so that V8 gives every result one shape and the loops over them stay compiled.
  return {
    templateLow: new Int32Array(...at('templateLow')),
    templateHigh: new Int32Array(...at('templateHigh')),
    contig: new Int32Array(...at('contig')),
    start: new Int32Array(...at('start')),
    end: new Uint32Array(...at('end')),
    length: new Int32Array(...at('length')),
    alignedLength: new Uint32Array(...at('alignedLength')),
    readGroup: new Int32Array(...at('readGroup')),
    flag: new Uint16Array(...at('flag')),
    mapq: new Uint8Array(...at('mapq')),
  };
}

/**
 * The descriptor of a temporary file with no name, to which the fields of each segment are appended. Memory then does
 * not grow with the number of reads, any thread can read them, and the system removes them however the process ends.
 */
export type FieldStore = number;

const PURPOSE = 'index the reads';

export function createFieldStore(): FieldStore {
  return namelessFile(PURPOSE);
}

export function appendFields(store: FieldStore, buffer: ArrayBuffer): void {
  inTemporaryFolder(PURPOSE, () => writeFileSync(store, new Uint8Array(buffer)));
}

/** One field of the `count` records from `first` on, which were appended together. */
export function readField<Name extends FieldName>(
  store: FieldStore,
  { first, count }: { first: number; count: number },
  name: Name,
): Fields[Name] {
  const values = new FIELD_TYPES[name](count);
  readSync(store, values, 0, values.byteLength, first * recordBytes + count * offsets[name]);
  return values as Fields[Name];
}
