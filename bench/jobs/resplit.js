/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  /** @type {Record<string, number>} */
  const medians = JSON.parse(bench.probe('resplit', bench.corpus('molecules/HIV.csv')));
  for (const [change, seconds] of Object.entries(medians)) {
    bench.report({
      job: `HIV split again with another ${change}`,
      ours: { seconds },
      target: 'about 0.1 s',
      note: 'in an open file, on one thread; median of nine',
    });
  }
}
