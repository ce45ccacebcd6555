// The rules for imports, of types too. docs/architecture.md has the picture.

/** From the top down. A folder imports only from those after it. */
export const stacks = {
  app: ['library', 'document', 'recipe', 'kinds', 'steps', 'formats', 'dataset', 'runtime'],
  'app/steps': ['map', 'bundle', 'audit', 'split', 'labels', 'neighbours'],
  renderer: ['shell', 'kinds', 'steps', 'document', 'widgets', 'host'],
  'renderer/steps': ['map', 'data', 'audit', 'record', 'bundle', 'export', 'split'],
};

const downOnly = Object.entries(stacks).flatMap(([top, folders]) =>
  folders.map((folder, i) => ({
    name: 'imports-run-down',
    from: { path: `^${top}/${folder}/` },
    to: { path: `^${top}/`, pathNot: `^${top}/(${folders.slice(i).join('|')})/` },
  })),
);

const forbidden = [
  ...downOnly,
  { name: 'no-cycles', from: {}, to: { circular: true } },
  {
    name: 'kinds-keep-apart',
    from: { path: '^(?:app|renderer)/kinds/([^/]+)/' },
    to: { path: '^(app|renderer)/kinds/([^/]+/|list)', pathNot: '/kinds/($1|residues|genomeView)/' },
  },
  {
    name: 'only-the-lists-name-kinds',
    from: { pathNot: '^(app|renderer)/kinds/|^app/library/' },
    to: { path: '^(app|renderer)/kinds/[^/]+/' },
  },
  { name: 'widgets-know-no-recipe', from: { path: '^renderer/widgets/' }, to: { path: '^app/(recipe|kinds)/' } },
  {
    name: 'library-stands-alone',
    from: { path: '^app/' },
    to: { path: '^(main|preload|renderer)/|^node_modules/(electron|react)/' },
  },
  { name: 'hosts-do-not-draw', from: { path: '^(main|preload)/' }, to: { path: '^renderer/' } },
  { name: 'window-knows-no-host', from: { path: '^renderer/' }, to: { path: '^(main|preload)/' } },
  { name: 'tests-stay-out', from: {}, to: { path: '\\.testing\\.ts$' } },
];

export default {
  forbidden: forbidden.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    // What tests import is up to them.
    doNotFollow: { path: 'node_modules|\\.testing\\.ts$' },
    exclude: { path: '\\.test\\.tsx?$|^app/runtime/kernels/assembly' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
