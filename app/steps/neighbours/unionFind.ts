/** Disjoint sets of the numbers below `size`. A set's root is its lowest member, whatever the order of the joins. */
export class UnionFind {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let i = 0; i < size; i++) this.parent[i] = i;
  }

  root(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) member = parent[member] = parent[parent[member]];
    return member;
  }

  join(a: number, b: number): void {
    const first = this.root(a);
    const second = this.root(b);
    if (first < second) this.parent[second] = first;
    else this.parent[first] = second;
  }

  /** Each member's root. */
  roots(): Int32Array {
    const { parent } = this;
    for (let i = 0; i < parent.length; i++) parent[i] = parent[parent[i]];
    return parent;
  }
}
