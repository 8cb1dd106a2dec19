import { formatCount } from '../../format'
import { MAX_CELLS, MAX_COLUMNS, MAX_ROWS, refusal } from '../options'

/** Trimmed text, or a spreadsheet's number. An empty cell is '' or absent. */
export type Cell = string | number

/** The cells of a text file or of one sheet. `rows[i]` is what the user knows as row i + 1. */
export interface Grid {
  rows: Cell[][]
  sheet?: string
  /** Of a text file; ' ' stands for any run of white space. */
  separator?: string
}

export function checkGridSize({ rows = 0, columns = 0, cells = 0 }): void {
  if (rows > MAX_ROWS) throw tooMany(MAX_ROWS, 'rows')
  if (columns > MAX_COLUMNS) throw tooMany(MAX_COLUMNS, 'columns')
  if (cells > MAX_CELLS) throw tooMany(MAX_CELLS, 'cells')
}

function tooMany(limit: number, what: string): Error {
  return refusal(`the log has more than ${formatCount(limit)} ${what}; export only the step test`)
}

/** At most `count` items, from all over the list. */
export function spreadSample<Item>(items: readonly Item[], count: number): readonly Item[] {
  return items.length <= count ? items : spreadIndices(items.length, count).map((i) => items[i])
}

export function spreadIndices(length: number, count: number): number[] {
  // The golden ratio keeps the sample from falling in step with a pattern, such as every other row being blank.
  return Array.from({ length: count }, (_, i) => Math.floor(((i + ((i * 0.618034) % 1)) * length) / count))
}

/** The item that occurs most often, `undefined` aside. */
export function commonest<Item>(items: Iterable<Item | undefined>): Item | undefined {
  const counts = new Map<Item, number>()
  let best: Item | undefined
  let most = 0
  for (const item of items) {
    if (item === undefined) continue
    const count = (counts.get(item) ?? 0) + 1
    counts.set(item, count)
    if (count > most) best = item
    most = Math.max(most, count)
  }
  return best
}
