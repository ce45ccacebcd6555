const kinds = 'reads|sequences|cells|molecules';

// Imports of types alone are not followed, so the window may name any type of the library.
export default {
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.tsx?$|^app/runtime/kernels/assembly' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
  forbidden: [
    {
      name: 'library-stands-alone',
      from: { path: '^app/' },
      to: { path: '^(main|preload|renderer)/|^node_modules/(electron|react)/' },
    },
    { name: 'hosts-do-not-draw', from: { path: '^(main|preload)/' }, to: { path: '^renderer/' } },
    { name: 'window-knows-no-host', from: { path: '^renderer/' }, to: { path: '^(main|preload)/' } },
    {
      name: 'window-reaches-no-node',
      from: { path: '^renderer/' },
      to: { path: '^(fs|path|os|crypto|zlib|events|worker_threads|child_process)(/|$)', reachable: true },
    },
    {
      name: 'kinds-keep-apart',
      from: { path: `^(app|renderer)/(${kinds})/` },
      to: { path: `^(app|renderer)/(${kinds})/`, pathNot: '^(app|renderer)/$2/' },
    },
    {
      name: 'only-the-registries-know-kinds',
      from: { path: '^app/[^/]+/', pathNot: `^app/(${kinds}|library)/` },
      to: { path: `^app/(${kinds})/` },
    },
    { name: 'no-cycles', from: {}, to: { circular: true } },
  ].map((rule) => ({ ...rule, severity: 'error' })),
};
