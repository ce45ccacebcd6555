import * as z from 'zod';
import { type Dtype, dtypeBytes, type Tensor } from '../../dataset/encoder.ts';

const dtypeCodes = { bool: 'BOOL', uint8: 'U8', float16: 'F16', int32: 'I32', float32: 'F32', int64: 'I64' } as const;

export const arrayTypes = {
  bool: Uint8Array,
  uint8: Uint8Array,
  float16: Uint16Array,
  int32: Int32Array,
  float32: Float32Array,
  int64: BigInt64Array,
} as const satisfies Record<Dtype, unknown>;

/** The file starts with the length of its JSON header, in this many bytes. */
export const PREFIX_BYTES = 8;

export function elementCount(shape: readonly number[]): number {
  return shape.reduce((product, size) => product * size, 1);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The pieces of a safetensors file, in order. The tensors' data is not copied. */
export function encodeSafetensors(tensors: Record<string, Tensor>): Uint8Array[] {
  // The format allows no gaps, so the widest types come first: every tensor is then aligned for memory mapping.
  const ordered = Object.entries(tensors).sort(([, a], [, b]) => dtypeBytes[b.dtype] - dtypeBytes[a.dtype]);
  let offset = 0;
  const entries = ordered.map(([name, { dtype, shape, data }]) => {
    if (data.byteLength !== elementCount(shape) * dtypeBytes[dtype]) {
      throw new Error(`The tensor ${name} has ${data.byteLength} bytes, which is not ${dtype} [${shape.join(', ')}].`);
    }
    return [name, { dtype: dtypeCodes[dtype], shape, data_offsets: [offset, (offset += data.byteLength)] }] as const;
  });
  const json = JSON.stringify(Object.fromEntries(entries));
  const header = Buffer.alloc(PREFIX_BYTES + 8 * Math.ceil(Buffer.byteLength(json) / 8), ' ');
  header.writeBigUInt64LE(BigInt(header.length - PREFIX_BYTES));
  header.write(json, PREFIX_BYTES);
  return [header, ...ordered.map(([, { data }]) => bytesOf(data))];
}

/** Where a tensor lies in its file. */
export interface StoredTensor {
  dtype: Dtype;
  shape: number[];
  position: number;
}

const size = z.int().min(0);
const dtypeOfCode = new Map<string, Dtype>(Object.entries(dtypeCodes).map(([dtype, code]) => [code, dtype as Dtype]));
const headerSchema = z.record(
  z.string(),
  z.object({ dtype: z.string(), shape: z.array(size), data_offsets: z.tuple([size, size]) }),
);

/** Throws unless every tensor of the header lies inside a file of `fileBytes`. */
export function decodeHeader(json: Buffer, fileBytes: number): Map<string, StoredTensor> {
  const dataStart = PREFIX_BYTES + json.length;
  const entries = Object.entries(headerSchema.parse(JSON.parse(json.toString())));
  return new Map(
    entries.map(([name, { dtype: code, shape, data_offsets: offsets }]) => {
      const dtype = dtypeOfCode.get(code);
      const fits = dtype && offsets[1] - offsets[0] === elementCount(shape) * dtypeBytes[dtype];
      if (!fits || dataStart + offsets[1] > fileBytes) throw new RangeError(`${name} does not fit its file.`);
      return [name, { dtype, shape, position: dataStart + offsets[0] }];
    }),
  );
}
