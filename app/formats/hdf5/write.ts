// h5wasm can write neither booleans nor strings in slices, and it stamps each dataset with the time. This writer
// streams any tree, and the same tree always gives the same bytes.
import { closeSync, openSync } from 'node:fs';
import {
  attributeMessage,
  compoundType,
  datasetMessages,
  datatype,
  globalHeap,
  groupMessages,
  objectHeader,
  sizeOf,
  STRING_BYTES,
  superblock,
  SUPERBLOCK_BYTES,
} from './messages.ts';
import { Sink } from './sink.ts';
import { BLOCK_VALUES } from './slices.ts';
import { type H5Array, type H5Node, product, read, rowCount, rowWidth, type Values } from './tree.ts';

const HEAP_TEXTS = 2 ** 13;

/** `report` gets the number of bytes written so far, and may throw to stop. */
export function writeHdf5(path: string, root: H5Node, report: (bytes: number) => void = () => undefined): void {
  const descriptor = openSync(path, 'w');
  try {
    new Writer(new Sink(descriptor), report).writeFile(root);
  } finally {
    closeSync(descriptor);
  }
}

class Writer {
  /** Most attributes are the same few words, and each heap takes 4 kB. */
  private readonly attributeTexts = new Map<string, Uint8Array>();
  private written = 0;

  constructor(
    private readonly sink: Sink,
    private readonly report: (bytes: number) => void,
  ) {}

  writeFile(root: H5Node): void {
    const start = this.sink.reserve(SUPERBLOCK_BYTES);
    const address = this.writeNode(root);
    this.sink.write(superblock(address, this.sink.size), start);
  }

  /** A header follows all that it points to, so nothing needs to be patched. Returns the header's address. */
  private writeNode(node: H5Node): number {
    const messages = this.writeContent(node);
    for (const [name, attribute] of Object.entries(node.attributes)) {
      if (attribute)
        messages.push(attributeMessage(name, attribute.type, attribute.shape, this.attributeBytes(attribute)));
    }
    return this.sink.append(objectHeader(messages));
  }

  private writeContent(node: H5Node): Buffer[] {
    switch (node.node) {
      case 'group':
        return groupMessages(Array.from(node.members, ([name, open]) => [name, this.writeNode(open())]));
      case 'null':
        return datasetMessages(datatype('float32'), null, 0, 0);
      case 'array':
        return this.writeDataset(datatype(node.type), node.shape, [node]);
      case 'table': {
        const inner = (field: H5Array) => field.shape.slice(node.shape.length);
        const fields = Array.from(node.fields, ([name, field]) => ({ name, type: field.type, shape: inner(field) }));
        return this.writeDataset(compoundType(fields), node.shape, [...node.fields.values()]);
      }
    }
  }

  private writeDataset(type: Buffer, shape: number[], fields: H5Array[]): Buffer[] {
    const size = fields.reduce((sum, field) => sum + sizeOf(field.type) * product(field.shape), 0);
    const address = this.sink.reserve(size);
    const rows = size > 0 ? rowCount({ shape }) : 0;
    const step = Math.ceil((4 * BLOCK_VALUES * rows) / size);
    for (let start = 0; start < rows; start += step) {
      const end = Math.min(rows, start + step);
      const put = (bytes: Uint8Array) => this.sink.write(bytes, address + start * (size / rows));
      if (fields.length === 1) {
        fields[0].lend(start, end, (values) => put(this.bytesOf(values)));
      } else {
        const columns = fields.map((field) => this.bytesOf(read(field, start, end)));
        put(interleave(columns, (end - start) * rowWidth({ shape })));
      }
      this.report((this.written += (end - start) * (size / rows)));
    }
    return datasetMessages(type, shape, address, size);
  }

  private attributeBytes(attribute: H5Array): Uint8Array {
    const values = read(attribute);
    if (!Array.isArray(values)) return this.bytesOf(values);
    const key = JSON.stringify(values);
    const bytes = this.attributeTexts.get(key) ?? this.bytesOf(values);
    this.attributeTexts.set(key, bytes);
    return bytes;
  }

  /** Strings go to heaps, and what is returned points to them. */
  private bytesOf(values: Values): Uint8Array {
    if (!Array.isArray(values)) return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const pointers = Buffer.alloc(STRING_BYTES * values.length);
    for (let first = 0; first < values.length; first += HEAP_TEXTS) {
      const { heap, lengths } = globalHeap(values.slice(first, first + HEAP_TEXTS));
      const address = this.sink.append(heap);
      lengths.forEach((length, i) => {
        const at = STRING_BYTES * (first + i);
        pointers.writeUInt32LE(length, at);
        pointers.writeUIntLE(address, at + 4, 6);
        pointers.writeUInt32LE(i + 1, at + 12);
      });
    }
    return pointers;
  }
}

function interleave(columns: Uint8Array[], count: number): Uint8Array {
  const rows = new Uint8Array(columns.reduce((sum, { length }) => sum + length, 0));
  for (let i = 0, at = 0; i < count; i++) {
    for (const column of columns) {
      const size = column.length / count;
      rows.set(column.subarray(i * size, (i + 1) * size), at);
      at += size;
    }
  }
  return rows;
}
