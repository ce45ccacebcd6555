import { writeSync } from 'node:fs';

/** Writes all of `data`: one call may write less, as it does just before the disk is full. */
export function writeAt(descriptor: number, data: ArrayBufferView, position: number): void {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/** Hands out space in a file, from its start onwards. */
export class Sink {
  size = 0;

  constructor(private readonly descriptor: number) {}

  reserve(bytes: number): number {
    const address = Math.ceil(this.size / 8) * 8;
    this.size = address + bytes;
    return address;
  }

  write(data: ArrayBufferView, address: number): void {
    writeAt(this.descriptor, data, address);
  }

  append(data: ArrayBufferView): number {
    const address = this.reserve(data.byteLength);
    this.write(data, address);
    return address;
  }
}
