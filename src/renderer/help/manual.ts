import type { ViewName } from '../shell/navigation'

/** A place in the manual. `path` is relative to the docs folder. */
export interface Place {
  path: string
  anchor?: string
}

export interface ManualPage {
  path: string
  title: string
  text: string
}

function byPath(files: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(files).map(([file, content]) => [file.replace('../../../docs/', ''), content]))
}

const TEXTS = byPath(import.meta.glob<string>('../../../docs/**/*.md', { query: '?raw', import: 'default', eager: true }))
const PICTURES = byPath(
  import.meta.glob<string>('../../../docs/**/*.{png,svg}', { query: '?url', import: 'default', eager: true }),
)

export const PAGES: ManualPage[] = [...TEXTS].map(([path, text]) => ({
  path,
  text,
  title: /^# (.+)$/m.exec(text)?.[1].replaceAll('`', '') ?? path,
}))

const GUIDES: Record<ViewName, string> = {
  design: 'guide/1-log-to-gains.md',
  sessions: 'guide/3-compare-and-export.md',
  explorer: 'guide/4-explorer.md',
}

export function firstPlace(view: ViewName): Place {
  return { path: GUIDES[view] }
}

/** Where a link of the page at `from` leads, if that is within the docs folder. */
function resolve(from: string, link: string): Place | undefined {
  const url = URL.parse(link, `manual://root/docs/${from}`)
  if (url?.protocol !== 'manual:' || !url.pathname.startsWith('/docs/')) return undefined
  return {
    path: decodeURIComponent(url.pathname.slice('/docs/'.length)),
    anchor: decodeURIComponent(url.hash.slice(1)) || undefined,
  }
}

export function linkedPlace(from: string, link: string): Place | undefined {
  const place = resolve(from, link)
  return place && TEXTS.has(place.path) ? place : undefined
}

export function pictureUrl(from: string, source: string): string | undefined {
  return PICTURES.get(resolve(from, source)?.path ?? '')
}

/** The pages that hold every word, those with one in their title first. */
export function pagesWith(query: string): ManualPage[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean)
  const isInTitle = ({ title }: ManualPage): number => Number(words.some((word) => title.toLowerCase().includes(word)))
  return PAGES.filter(({ text }) => words.every((word) => text.toLowerCase().includes(word))).toSorted(
    (a, b) => isInTitle(b) - isInTitle(a),
  )
}

/** As the links between the pages spell a heading. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-')
}
