import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

const LICENCES = 'third-party-licences.md'

export default defineConfig({
  // Only what cannot be bundled is in `dependencies`; the rest is, since few files load faster than many.
  main: {
    build: {
      license: { fileName: LICENCES },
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
    build: { minify: true, license: { fileName: LICENCES }, assetsInlineLimit: 0, chunkSizeWarningLimit: 2000 },
  },
})
