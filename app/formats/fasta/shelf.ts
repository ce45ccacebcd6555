import { closeSync, writeFileSync } from 'node:fs';
import { inTemporaryFolder, namelessFile } from '../../runtime/files/temporary.ts';
import { chunkAt, closeContent, type Content } from './content.ts';

const MOST_DESCRIPTORS = 16;
const COPIED_BYTES = 2 ** 20;

/** Keeps the texts of any number of files readable, with a few descriptors. */
export class Shelf {
  private readonly descriptors: number[] = [];
  /** One temporary file for all the later texts that had to be unpacked. */
  private spill?: { descriptor: number; size: number };

  /** Takes over the content of the file at `path`, and gives what to read in its place. */
  keep(content: Content, path: string): Content {
    if (content.type !== 'file') return content;
    if (this.descriptors.length < MOST_DESCRIPTORS) {
      this.descriptors.push(content.descriptor);
      return content;
    }
    try {
      const { name, size, packing } = content;
      return packing ? { ...content, ...this.copy(content) } : { name, size, type: 'closed', path };
    } finally {
      closeContent(content);
    }
  }

  close(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }

  private copy(content: Content): { descriptor: number; offset: number } {
    const purpose = `unpack ${content.name}`;
    if (!this.spill) this.descriptors.push((this.spill = { descriptor: namelessFile(purpose), size: 0 }).descriptor);
    const { descriptor, size: offset } = this.spill;
    const scratch = Buffer.allocUnsafe(Math.min(COPIED_BYTES, content.size));
    for (let at = 0; at < content.size;) {
      const { bytes } = chunkAt(content, at, scratch);
      inTemporaryFolder(purpose, () => writeFileSync(descriptor, bytes));
      at += bytes.length;
    }
    this.spill.size += content.size;
    return { descriptor, offset };
  }
}
