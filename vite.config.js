import { isBuiltin } from 'node:module';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

/** The window may use any of the library's types, and of its code only what loads nothing of Node's. */
const noNode = {
  name: 'no-node',
  enforce: 'pre',
  resolveId(id, importer) {
    if (isBuiltin(id) && !importer.includes('node_modules'))
      this.error(`The window reaches ${id} through ${importer}.`);
  },
};

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [react(), noNode],
  worker: { format: 'es', plugins: () => [noNode] },
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'chrome114',
    license: { fileName: 'NOTICES.md' },
    reportCompressedSize: false,
    // The files come from the disk or through a tunnel, not over the web.
    chunkSizeWarningLimit: 2000,
  },
});
