import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import type { buildFunction } from '../src/shared/functions/test-function'
import type { optimize } from '../src/shared/optimizers/driver'

export interface Version {
  optimize: typeof optimize
  buildFunction: typeof buildFunction
}

/** A loader's wrappers would distort short times. */
async function bundled(checkout: string): Promise<Version> {
  const folder = mkdtempSync(path.join(tmpdir(), 'gainsmith-bench-'))
  const outfile = path.join(folder, 'version.mjs')
  const contents = `export * from './optimizers/driver'; export * from './functions/test-function'`
  try {
    buildSync({ stdin: { contents, resolveDir: path.resolve(checkout, 'src/shared') }, bundle: true, format: 'esm', outfile })
    return (await import(pathToFileURL(outfile).href)) as Version
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** The search of this checkout, and that of the one named on the command line. */
export async function versionsToCompare(): Promise<Version[]> {
  const [other] = process.argv.slice(2)
  if (!other) throw new Error('Name the folder of the checkout to compare with')
  return [await bundled(path.join(import.meta.dirname, '..')), await bundled(other)]
}
