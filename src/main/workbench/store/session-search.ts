import type { FigureKey } from '../../../shared/control/figures'
import { isFigureKey, LEVEL_WORDS, type FigurePoint, type SessionFilter, type SessionOrder } from '../../../shared/sessions/query'
import type { SessionSummary } from '../../../shared/sessions/session'
import { LEVEL, SUMMARY_COLUMNS, toSummary, type SummaryRow } from './session-rows'
import type { Storage } from './storage'

const SHELVES: Record<SessionFilter['shelf'], string> = {
  all: 'deleted_at IS NULL',
  starred: 'deleted_at IS NULL AND starred',
  deleted: 'deleted_at IS NOT NULL',
}

const LEVELS = Object.entries(LEVEL_WORDS)
const VERDICT = `CASE ${LEVEL} ${LEVELS.map(([level, word]) => `WHEN '${level}' THEN '${word}'`).join(' ')} END`
const VERDICT_RANK = `CASE ${LEVEL} ${LEVELS.map(([level], rank) => `WHEN '${level}' THEN ${rank}`).join(' ')} END`
const CONTROLLER = "iif(summary IS NULL, NULL, coalesce(summary ->> '$.target.name', 'continuous'))"
const SEARCHED = `concat_ws(' ', name, notes, id, plant, ${CONTROLLER}, optimizer, status, ${VERDICT})`
const NEWEST_FIRST = 'created_at DESC, rowid DESC'

const SORTED: Record<Exclude<SessionOrder['by'], FigureKey>, string> = {
  name: 'natural_key(name)',
  createdAt: 'created_at',
  starred: 'starred',
  plant: 'natural_key(plant)',
  controller: CONTROLLER,
  optimizer: 'optimizer',
  feasible: VERDICT_RANK,
}

/** Without case and accents, which SQLite itself ignores for ASCII only. */
function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
}

/** The figure as a number; NULL where it does not exist. The codec stores what is not finite as an object. */
function figureColumn(key: FigureKey): string {
  return `CASE summary ->> '$.figures.${key}."$number"' WHEN 'Infinity' THEN 9e999 WHEN 'NaN' THEN NULL
          ELSE summary ->> '$.figures.${key}' END`
}

/** Lists, searches and sorts in the database, so that a page receives only the rows that it shows. */
export class SessionSearch {
  constructor(private readonly storage: Storage) {
    storage.database.function('has_words', { deterministic: true }, (text: string, words: string) => {
      const folded = fold(text)
      return Number(words.split(' ').every((word) => folded.includes(word)))
    })
    // Padded digits put "Run 2" before "Run 10".
    storage.database.function('natural_key', { deterministic: true }, (text: string) =>
      fold(text).replace(/(?<![\d.])\d+/g, (digits) => digits.padStart(12, '0')),
    )
  }

  list(filter: SessionFilter): SessionSummary[] {
    return this.numbered(this.select<SummaryRow>(SUMMARY_COLUMNS, filter, NEWEST_FIRST).map(toSummary))
  }

  ids(filter: SessionFilter, { by, descending }: SessionOrder): string[] {
    const column = isFigureKey(by) ? figureColumn(by) : SORTED[by]
    const order = `${column} ${descending ? 'DESC' : 'ASC'} NULLS LAST, ${NEWEST_FIRST}`
    return this.select<{ id: string }>('id', filter, order).map(({ id }) => id)
  }

  summaries(ids: readonly string[]): SessionSummary[] {
    const rows = this.storage
      .require()
      .prepare<[string], SummaryRow>(`SELECT ${SUMMARY_COLUMNS} FROM sessions WHERE id IN (SELECT value FROM json_each(?))`)
      .all(JSON.stringify(ids))
    return this.numbered(rows.map(toSummary))
  }

  /** Only the sessions for which both figures are finite. */
  points(filter: SessionFilter, xKey: FigureKey, yKey: FigureKey): FigurePoint[] {
    const columns = `id, name, plant, ${figureColumn(xKey)} AS x, ${figureColumn(yKey)} AS y, ${LEVEL} AS level`
    const points = this.select<Omit<FigurePoint, 'feasible'>>(columns, filter, 'rowid')
      .filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y))
      .map((point) => ({ ...point, feasible: point.level !== 'fail' }))
    return this.numbered(points)
  }

  /** Numbers the sessions that share a name. The deleted count too, so that deleting one leaves the others their numbers. */
  private numbered<Row extends { id: string; name: string; run?: number }>(rows: Row[]): Row[] {
    const namesakes = this.storage
      .require()
      .prepare<[string], string>(
        `SELECT json_group_array(id ORDER BY created_at, rowid) FROM sessions
         WHERE name IN (SELECT value FROM json_each(?)) GROUP BY name HAVING count(*) > 1`,
      )
      .pluck()
      .all(JSON.stringify([...new Set(rows.map(({ name }) => name))]))
    const runs = new Map(namesakes.flatMap((ids) => (JSON.parse(ids) as string[]).map((id, i) => [id, i + 1])))
    return rows.map((row) => (runs.has(row.id) ? { ...row, run: runs.get(row.id) } : row))
  }

  /** `columns` and `order` are made of constants; the user's words are only ever bound. */
  private select<Row>(columns: string, { search, shelf }: SessionFilter, order: string): Row[] {
    const words = fold(search).trim().replace(/\s+/g, ' ')
    return this.storage
      .require()
      .prepare<{ words: string }, Row>(
        `SELECT ${columns} FROM sessions WHERE ${SHELVES[shelf]} AND (@words = '' OR has_words(${SEARCHED}, @words)) ORDER BY ${order}`,
      )
      .all({ words })
  }
}
