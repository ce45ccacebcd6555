/**
 * Writes, for each of `count` bytes at `source`, its entry of `size` bytes from a table of 256. It may read and write
 * up to 15 bytes past the last.
 */
export function lookUp(table: usize, size: usize, source: usize, count: usize, target: usize): void {
  const end = source + count;
  if (size === 1) {
    for (; source < end; source++, target++) store<u8>(target, load<u8>(table + load<u8>(source)));
  } else if (size === 4) {
    for (; source < end; source += 4, target += 16) {
      store<u32>(target, load<u32>(table + 4 * <usize>load<u8>(source)));
      store<u32>(target, load<u32>(table + 4 * <usize>load<u8>(source, 1)), 4);
      store<u32>(target, load<u32>(table + 4 * <usize>load<u8>(source, 2)), 8);
      store<u32>(target, load<u32>(table + 4 * <usize>load<u8>(source, 3)), 12);
    }
  } else if (size === 8) {
    for (; source < end; source += 2, target += 16) {
      store<u64>(target, load<u64>(table + 8 * <usize>load<u8>(source)));
      store<u64>(target, load<u64>(table + 8 * <usize>load<u8>(source, 1)), 8);
    }
  } else {
    for (; source < end; source++, target += size) {
      const entry = table + size * <usize>load<u8>(source);
      for (let at: usize = 0; at < size; at += 16) v128.store(target + at, v128.load(entry + at));
    }
  }
}
