import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { sourceStamp } from '../../scripts/prepare-checkout.js'

const BUILT_FROM = [
  'src/main.ts',
  'resources/icon.png',
  'docs/guide/2-levitation.md',
  'package.json',
  'package-lock.json',
  'electron.vite.config.ts',
]
const root = mkdtempSync(path.join(tmpdir(), 'gainsmith-stamp-'))
for (const file of [...BUILT_FROM, 'test/unit.ts']) {
  mkdirSync(path.dirname(path.join(root, file)), { recursive: true })
  writeFileSync(path.join(root, file), '')
}
afterAll(() => rmSync(root, { recursive: true }))

function rebuildsAfterEditing(file: string) {
  const before = sourceStamp(root)
  utimesSync(path.join(root, file), 1000, 1000)
  return sourceStamp(root) !== before
}

test('an edit of the code or of the help calls for a new build, and one of a test does not', () => {
  expect([...BUILT_FROM, 'test/unit.ts'].filter(rebuildsAfterEditing)).toEqual(BUILT_FROM)
})
