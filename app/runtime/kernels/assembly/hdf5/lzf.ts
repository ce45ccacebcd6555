// An HDF5 plugin that unpacks LZF, h5py's filter. That of h5wasm-plugins needs the size of a chunk among its settings,
// which HDF5 leaves out for text. It shares HDF5's memory, so it may have no data of its own.

import { free, malloc } from './env';
import { unpackLzf as filterPointer } from './GOT.func';

const FILTER_ID = 32000;
const FLAG_REVERSE = 0x100;
const LONGEST_CHUNK: usize = 0x7fff0000;

/**
 * The stream is runs of literal bytes and copies of earlier output. This gives the size that it unpacks to, or 0 if it
 * is not LZF, and unpacks it unless `target` is 0.
 */
function unpack(at: usize, end: usize, target: usize): usize {
  let size: usize = 0;
  while (at < end) {
    const control: usize = load<u8>(at++);
    let length = control + 1;
    let from = at;
    if (control < 32) at += length;
    else {
      length = (control >> 5) + 2;
      if (length === 9) length += load<u8>(at++);
      const distance = ((control & 31) << 8) + load<u8>(at++) + 1;
      if (distance > size) return 0;
      from = target + size - distance;
    }
    if (at > end || size > LONGEST_CHUNK) return 0;
    // A copy may overlap its own output, and so goes byte by byte.
    if (target) for (let i: usize = 0; i < length; i++) store<u8>(target + size + i, load<u8>(from + i));
    size += length;
  }
  return size;
}

/** H5Z_func_t: replaces the buffer at `buffer`, and gives the size of its content, or 0 on failure. */
export function unpackLzf(flags: u32, count: usize, settings: usize, bytes: usize, room: usize, buffer: usize): usize {
  const packed = load<usize>(buffer);
  const size = flags & FLAG_REVERSE ? unpack(packed, packed + bytes, 0) : 0;
  const target = size ? malloc(size) : 0;
  if (!target) return 0;
  unpack(packed, packed + bytes, target);
  free(packed);
  store<usize>(buffer, target);
  store<usize>(room, size);
  return size;
}

/** H5PL_TYPE_FILTER. */
export function H5PLget_plugin_type(): i32 {
  return 0;
}

/** H5Z_class2_t: its version, the filter's id, whether it packs and unpacks, its name, and three functions. */
export function H5PLget_plugin_info(): usize {
  const info = malloc(36);
  memory.fill(info, 0, 36);
  store<u32>(info, 1);
  store<u32>(info, FILTER_ID, 4);
  store<u32>(info, 1, 12);
  store<u32>(info, info + 32, 16);
  store<u32>(info, filterPointer, 28);
  return info;
}
