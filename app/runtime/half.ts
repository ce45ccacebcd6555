/** The largest finite float16. */
export const HALF_MAX = 65_504;

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** The number that the bits of an IEEE 754 binary16 stand for. */
export function fromHalf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (0x400 + fraction) * 2 ** (exponent - 25);
}

/** The bits of the binary16 nearest to a float32, ties to even. */
export function toHalf(value: number): number {
  float[0] = value;
  const sign = (floatBits[0] >>> 16) & 0x8000;
  const magnitude = floatBits[0] & 0x7fffffff;
  if (magnitude > 0x7f800000) return 0x7e00;
  const exponent = (magnitude >>> 23) - 112;
  if (exponent >= 0x1f) return sign | 0x7c00;
  if (exponent < -10) return sign;
  const shift = exponent > 0 ? 13 : 14 - exponent;
  const exact = (Math.max(1, exponent) << 23) | (magnitude & 0x7fffff);
  return sign | ((exact + (1 << (shift - 1)) - 1 + ((exact >>> shift) & 1)) >>> shift);
}
