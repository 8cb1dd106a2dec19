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
  const limits = [
    [rows, MAX_ROWS, 'rows'],
    [columns, MAX_COLUMNS, 'columns'],
    [cells, MAX_CELLS, 'cells'],
  ] as const
  for (const [count, limit, what] of limits) {
    if (count > limit) throw refusal(`the log has more than ${formatCount(limit)} ${what}; export only the step test`)
  }
}

/** At most `count` items, from all over the list. */
export function spreadSample<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items
  // The golden ratio keeps the sample from falling in step with a pattern, such as every other row being blank.
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + ((i * 0.618034) % 1)) * items.length) / count)])
}

export function commonest<Item>(items: Iterable<Item>): Item | undefined {
  const counts = new Map<Item, number>()
  let best: Item | undefined
  let most = 0
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1
    counts.set(item, count)
    if (count > most) [best, most] = [item, count]
  }
  return best
}
