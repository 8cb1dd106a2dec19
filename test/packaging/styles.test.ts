import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../support/cli'

const classesIn = (text: string) => new Set(text.match(/\bm_[0-9a-f]{6,8}\b/g))

test('shell/mantine.css imports the styles of every component in use', () => {
  const assets = path.join(ROOT, 'out', 'renderer', 'assets')
  const built = (extension: string) =>
    classesIn(
      readdirSync(assets)
        .filter((name) => name.endsWith(extension))
        .map((name) => readFileSync(path.join(assets, name), 'utf8'))
        .join(),
    )
  const needed = built('.js').intersection(
    classesIn(readFileSync(path.join(ROOT, 'node_modules/@mantine/core/styles.css'), 'utf8')),
  )
  expect(needed.size).toBeGreaterThan(50)
  expect([...needed.difference(built('.css'))]).toEqual([])
})
