import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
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
