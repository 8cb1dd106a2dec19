import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

export default defineConfig({
  main: {
    build: {
      rolldownOptions: { input: { desktop: 'src/main/desktop/main.ts', cli: 'src/main/cli/main.ts' } },
    },
  },
  preload: {
    build: {
      // A sandboxed preload must be CommonJS, and can require nothing but electron.
      externalizeDeps: false,
      rolldownOptions: { input: { index: 'src/main/desktop/preload.ts' }, output: { format: 'cjs' } },
    },
  },
  renderer: {
    plugins: [react()],
    worker: { format: 'es' },
    // Fonts inlined as data: URLs would break the content security policy.
    build: { minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 2000 },
  },
})
