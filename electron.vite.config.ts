import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import type { Plugin, Rolldown } from 'vite'

const LICENCES = 'third-party-licences.md'

/** The first view runs most of this script. V8 then compiles it on another thread while it arrives, not during the first render. */
const COMPILED_AHEAD = 'react'

function isInFirstView(id: string, context: Rolldown.ChunkingContext, seen = new Set<string>()): boolean {
  const importers = context.getModuleInfo(id)?.importers ?? []
  return importers.some((by) => by.endsWith('/renderer/start.tsx') || (!seen.has(by) && isInFirstView(by, context, seen.add(by))))
}

function partOfFirstView(name: string, test: RegExp): Rolldown.CodeSplittingGroup {
  return { debugName: name, test, name: (id, context) => (isInFirstView(id, context) ? name : null) }
}

/** The first view comes as three scripts, which are parsed side by side. Little of `model` runs at the start. */
const FIRST_VIEW_PARTS: Rolldown.CodeSplittingGroup[] = [
  { name: 'entry', tags: ['$initial'] },
  partOfFirstView('react', /node_modules[\\/](react|react-dom|scheduler)[\\/]/),
  partOfFirstView('model', /src[\\/]shared[\\/]|node_modules[\\/]zod[\\/]/),
  partOfFirstView('view', /./),
]

/** The entry script is tiny and imports the rest; these hints let the browser fetch the first view at once. ECharts follows it. */
function preloadFirstView(): Plugin {
  return {
    name: 'preload-first-view',
    generateBundle: {
      order: 'post',
      handler: (_options, bundle) => {
        for (const file of Object.values(bundle))
          if (file.type === 'chunk' && file.name === COMPILED_AHEAD) file.code = `//# allFunctionsCalledOnLoad\n${file.code}`
      },
    },
    transformIndexHtml: (_html, { bundle = {} }) => {
      const files = Object.values(bundle)
      const withImports = (name: string): string[] => {
        const file = bundle[name]
        return file.type === 'chunk' ? [name, ...file.imports.flatMap(withImports)] : []
      }
      const scripts = files.flatMap(({ name, fileName }) => (name === 'start' ? withImports(fileName) : []))
      const fonts = files.map(({ fileName }) => fileName).filter((name) => name.includes('inter-latin-wght'))
      const styles = files.map(({ fileName }) => fileName).filter((name) => /\/view-.*\.css$/.test(name))
      return [
        ...styles.map((name) => ({ rel: 'preload', as: 'style', crossorigin: true, href: `./${name}` })),
        ...[...new Set(scripts)].map((name) => ({ rel: 'modulepreload', href: `./${name}` })),
        ...fonts.map((name) => ({ rel: 'preload', as: 'font', crossorigin: true, href: `./${name}` })),
      ].map((attrs) => ({ tag: 'link', attrs, injectTo: 'head' as const }))
    },
  }
}

/** An `import` of one of Node's modules reads every export, and so loads all that Node would load only on demand. */
function lazyBuiltins(): Plugin {
  return {
    name: 'lazy-builtins',
    renderChunk: (code) =>
      code.replace(
        /^import (?:([\w$]+)|(?:([\w$]+), )?(\{[^}]+\})) from "(node:[\w/]+)";$/gm,
        (_line, alone: string | undefined, first: string | undefined, named: string | undefined, id: string) =>
          [alone ?? first, named?.replaceAll(' as ', ': ')]
            .flatMap((binding) => (binding ? `const ${binding} = process.getBuiltinModule("${id}");` : []))
            .join(' '),
      ),
  }
}

export default defineConfig({
  // Only what cannot be bundled is in `dependencies`; the rest is, since few files load faster than many.
  main: {
    plugins: [lazyBuiltins()],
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
    plugins: [react(), preloadFirstView()],
    worker: { format: 'es' },
    // Fonts inlined as data: URLs would break the content security policy.
    build: {
      minify: true,
      license: { fileName: LICENCES },
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { output: { codeSplitting: { groups: FIRST_VIEW_PARTS } } },
    },
  },
})
