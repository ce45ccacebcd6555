import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import type { HostMessage } from './messages.ts';

// MessagePack with typed arrays. Undefined properties are left out, and a Map or a Set does not cross.
const arrayTypes = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
];

const extensionCodec = new ExtensionCodec();

arrayTypes.forEach((Type, type) =>
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Type ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // The copy aligns the values.
    decode: (bytes) => new Type(new Uint8Array(bytes).buffer),
  }),
);

export function encodeMessage(message: HostMessage): Uint8Array<ArrayBuffer> {
  return encode(message, { extensionCodec, ignoreUndefined: true }).slice();
}

export function decodeMessage(bytes: Uint8Array): HostMessage {
  return decode(bytes, { extensionCodec }) as HostMessage;
}
