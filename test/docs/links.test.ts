import { existsSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { anchorOf, firstPlace, linkedPlace, pictureUrl } from '../../src/renderer/help/manual'
import { ROOT } from '../support/cli'

const DOCS = readdirSync(path.join(ROOT, 'docs'), { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => path.relative(ROOT, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'))

const prose = (page: string) => readFileSync(path.join(ROOT, page), 'utf8').replace(/^ *```[^]*?```/gm, '')
const anchors = (page: string) => Array.from(prose(page).matchAll(/^#+ (.+)$/gm), ([, heading]) => anchorOf(heading))

const LINKS = ['README.md', ...DOCS.filter((file) => file.endsWith('.md'))].flatMap((page) =>
  Array.from(prose(page).matchAll(/`[^`]*`|\]\((?!https?:)([^)]+)\)/g), ([, link]) => link)
    .filter((link) => link !== undefined)
    .map((link) => {
      const [file, anchor] = link.split('#')
      return { page, link, anchor, file: file ? path.posix.join(path.posix.dirname(page), file) : page }
    }),
)

test('every relative link leads to a file, and to a heading of it', () => {
  const broken = LINKS.filter(
    ({ file, anchor }) => !existsSync(path.join(ROOT, file)) || (anchor && !anchors(file).includes(anchor)),
  )
  expect(broken).toEqual([])
})

test('the README lists every page, and every picture is shown', () => {
  const isLinked = (doc: string) => LINKS.some(({ page, file }) => file === doc && (page === 'README.md' || !doc.endsWith('.md')))
  expect(DOCS.filter((doc) => !isLinked(doc))).toEqual([])
})

test('the help can follow every link and show every picture, and has a guide for each view', () => {
  const lost = LINKS.filter(({ page, link }) => {
    const from = path.posix.relative('docs', page)
    return page !== 'README.md' && !linkedPlace(from, link) && !pictureUrl(from, link)
  })
  expect(lost).toEqual([])
  for (const view of ['design', 'sessions', 'explorer'] as const) expect(DOCS).toContain(`docs/${firstPlace(view).path}`)
})
