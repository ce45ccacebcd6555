type Numbers = Uint8Array | Uint32Array | Float32Array | Float64Array;

export interface NumbersType<T> {
  new (buffer: SharedArrayBuffer): T;
  BYTES_PER_ELEMENT: number;
}

/** An array that every thread can read without copying it. */
export function sharedArray<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}

/** A typed array whose length is not known in advance. */
export class Growing<T extends Numbers> {
  length = 0;
  private values: T;

  constructor(private readonly Type: NumbersType<T> & (new (length: number) => T)) {
    this.values = new Type(256);
  }

  push(value: number): void {
    this.reserve(1);
    this.values[this.length++] = value;
  }

  append(source: ArrayLike<number>, start: number, end: number): void {
    this.reserve(end - start);
    for (let i = start; i < end; i++) this.values[this.length++] = source[i];
  }

  /** Valid until the next value is added. */
  get contents(): T {
    return this.values;
  }

  /** The values, in shared memory. */
  finish(): T {
    const result = sharedArray(this.Type, this.length);
    result.set(this.values.subarray(0, this.length));
    return result;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.values.length) return;
    const larger = new this.Type(Math.ceil(1.5 * (this.length + more)));
    larger.set(this.values);
    this.values = larger;
  }
}
