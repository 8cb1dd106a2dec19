import { z } from 'zod'
import { decode, encode } from '../codec'
import { FIGURE_KEYS, type Figures } from '../control/figures'
import { assess } from '../design/assess'
import { DesignCost } from '../design/cost'
import { controllerSchema, MAX_NAME_LENGTH, parseDesign } from '../design/design'
import type { TunableDesign } from '../design/tunable'
import type { TuneResult } from '../design/tune'
import { checkFileSize } from '../files'
import { InputError, isRecord } from '../input-error'
import { checked, knownKeys, parseInput } from '../schema'
import type { HistoryRow } from '../optimizers/history'
import { outlineOf } from './file-outline'
import { withPlantAsJudged } from './released-plants'
import { MAX_NOTES_LENGTH, SESSION_STATUSES, type Session } from './session'

const FORMAT = 'gainsmith-sessions'
const VERSION = 1
export const SESSION_FILE_EXTENSION = 'sessions.json'
export const MAX_SESSION_FILE_BYTES = 250_000_000

/** Rows thin out, so the longest run has about a thousand. */
const MAX_HISTORY_ROWS = 5000
const HISTORY_KEYS: readonly (keyof HistoryRow)[] = [
  'generation',
  'evaluations',
  'bestSoFar',
  'bestIndex',
  'best',
  'lowerQuartile',
  'median',
  'mean',
  'upperQuartile',
  'worst',
  'diversity',
  'diversityMin',
  'diversityMax',
]
/** Another machine's or version's arithmetic may differ by this much without any figure being wrong. */
const AGREEMENT = 1e-6
/** A history that ends further than this from the controller's cost led to some other controller. */
const HISTORY_AGREEMENT = 0.01

// Not z.number(), which refuses an infinite cost.
const anyNumber = z.custom<number>((value) => typeof value === 'number', 'must be a number')
const count = z.number().int().min(0)
const statedFigures = z.record(z.string(), z.unknown())

const historyRow = z.custom<HistoryRow>(
  (row) =>
    isRecord(row) &&
    HISTORY_KEYS.every((key) => key in row) &&
    Object.values(row).every((value) => typeof value === 'number' || value === undefined),
  `must hold the numbers ${HISTORY_KEYS.join(', ')}`,
)

const resultSchema = z.object({
  controller: controllerSchema,
  figures: statedFigures,
  worstCase: statedFigures,
  feasible: z.boolean(),
  cost: anyNumber,
  evaluations: count,
  generations: count,
  seconds: z.number().min(0),
  stopReason: z.string().regex(/^[\w-]{1,40}$/, 'must be one word'),
  engine: z.string().max(100).optional(),
})

const storedDesign = z.unknown().transform(
  checked((input) => {
    const design = parseDesign(input)
    const { ranges, optimizer } = design
    if (ranges && optimizer.seed !== undefined && optimizer.budget !== undefined) return design as TunableDesign
    throw InputError.at('', 'must give its ranges, seed and budget')
  }),
)

/** Stored in UTC, so that times sort as text. */
const creationTime = z.iso
  .datetime({ offset: true, error: 'must be a time with its zone, such as 2026-01-31T12:00:00Z or 2026-01-31T13:00:00+01:00' })
  .transform((time) => new Date(time).toISOString())
  .refine((time) => /^\d{4}-/.test(time), 'must lie in the years 0 to 9999')

const entrySchema = knownKeys({
  id: z.string().regex(/^[a-z][a-z\d]{9}$/, 'must be ten lower-case letters and digits'),
  name: z.string().min(1, 'must not be empty').max(MAX_NAME_LENGTH),
  notes: z.string().max(MAX_NOTES_LENGTH),
  starred: z.boolean(),
  createdAt: creationTime,
  status: z.enum(SESSION_STATUSES),
  seed: count,
  appVersion: z.string().max(100),
  design: storedDesign,
  result: resultSchema.optional(),
  history: z.array(z.unknown()).max(MAX_HISTORY_ROWS).pipe(z.array(historyRow)),
  error: z.string().max(MAX_NOTES_LENGTH).optional(),
}).superRefine(({ status, result, seed, design }, context) => {
  const needsResult = status === 'done' || status === 'stopped' || status === 'manual'
  if (needsResult !== (result !== undefined))
    context.addIssue({
      code: 'custom',
      path: ['result'],
      message: `${needsResult ? 'is required' : 'cannot exist'} when ${status}`,
    })
  if (seed !== design.optimizer.seed) context.addIssue({ code: 'custom', path: ['seed'], message: "is not the design's seed" })
})

/** A session as a file states it: valid in form, but with figures that nobody has checked. */
export type SessionEntry = z.infer<typeof entrySchema>

/** Collects sessions into a file, one on each line. It throws as soon as the file would be too large to read back. */
export class SessionFileWriter {
  private readonly lines: string[] = []
  private size = 100

  add(sessions: readonly Session[]): void {
    for (const line of sessions.map(encode)) {
      this.size += new TextEncoder().encode(line).length + 2
      if (this.size > MAX_SESSION_FILE_BYTES) {
        const limit = `a session file holds at most ${MAX_SESSION_FILE_BYTES / 1e6} MB, which is ${this.lines.length} of these sessions`
        throw InputError.at('', `${limit}; save fewer to each`)
      }
      this.lines.push(line)
    }
  }

  bytes(): Uint8Array {
    return new TextEncoder().encode(`{"format":"${FORMAT}","version":${VERSION},"sessions":[\n${this.lines.join(',\n')}\n]}\n`)
  }
}

/** Checks the whole file, and throws an `InputError` at the first faulty session. */
export function readSessionFile(bytes: Uint8Array): SessionEntry[] {
  checkFileSize(bytes.length, MAX_SESSION_FILE_BYTES)
  const { envelope: file, items } = outlineOf(bytes) ?? {}
  if (!isRecord(file) || file.format !== FORMAT) {
    const hint = isRecord(file) && 'plant' in file ? '; it looks like a design file' : ''
    throw InputError.at('', `this is not a Gainsmith session file${hint}`)
  }
  if (typeof file.version === 'number' && file.version > VERSION)
    throw InputError.at('', `a newer version of Gainsmith wrote this file (format ${file.version}); update to open it`)
  checkShape({ ...file, sessions: null }, '')
  const envelope = knownKeys({ format: z.string(), version: z.literal(VERSION), sessions: z.array(z.unknown()) })
  const { sessions } = parseInput(envelope, file)
  return Array.from(items ?? sessions, (entry, i) => parseEntry(revived(entry, i), i))
}

/** Far more than any record of a session has. Naming the nearest known key for each of a flood would take seconds. */
const MAX_KEYS = 1000
const MAX_DEPTH = 50

function checkShape(value: unknown, path: string, depth = 0): void {
  if (typeof value !== 'object' || value === null) return
  if (depth > MAX_DEPTH) throw InputError.at(path, 'is nested too deeply')
  const items: unknown[] = Object.values(value)
  if (!Array.isArray(value) && items.length > MAX_KEYS) throw InputError.at(path, `has a record of over ${MAX_KEYS} keys`)
  for (const item of items) checkShape(item, path, depth + 1)
}

function revived(entry: unknown, index: number): unknown {
  checkShape(entry, `sessions.${index}`)
  return decode(JSON.stringify(entry))
}

export function parseEntry(entry: unknown, index: number): SessionEntry {
  try {
    return parseInput(entrySchema, isRecord(entry) ? { ...entry, design: withPlantAsJudged(entry.design, entry.result) } : entry)
  } catch (error) {
    // The schema's library overflows the stack on a hundred thousand faults.
    if (error instanceof RangeError) throw InputError.at(`sessions.${index}`, 'has too many faults to list')
    if (!(error instanceof InputError)) throw error
    const issues = error.issues.slice(0, 5)
    throw new InputError(issues.map(({ path, message }) => ({ path: `sessions.${index}${path && `.${path}`}`, message })))
  }
}

function agree(stated: unknown, computed: number, tolerance = AGREEMENT): boolean {
  if (typeof stated !== 'number') return false
  if (!Number.isFinite(stated) || !Number.isFinite(computed)) return Object.is(stated, computed)
  return Math.abs(stated - computed) <= tolerance * Math.abs(computed) + Number.EPSILON
}

/** A figure that the file lacks is one that its version did not know. */
function figuresAgree(stated: Record<string, unknown>, computed: Figures): boolean {
  return stated.stable === computed.stable && FIGURE_KEYS.every((key) => !(key in stated) || agree(stated[key], computed[key]))
}

/** Figures, verdict and notices are computed afresh from the design and the controller; none is taken from the file. */
export function sessionOfEntry({ result: stated, ...entry }: SessionEntry): { session: Session; corrected: boolean } {
  const status = entry.status === 'running' ? 'interrupted' : entry.status
  if (!stated) return { session: { ...entry, status }, corrected: false }
  const { controller, evaluations, generations, seconds, engine } = stated
  const assessment = assess(entry.design, controller)
  const cost = new DesignCost(entry.design).of(controller)
  const reached = entry.history.at(-1)?.bestSoFar
  const history = reached === undefined || agree(reached, cost, HISTORY_AGREEMENT) ? entry.history : []
  const corrected =
    history !== entry.history ||
    stated.feasible !== assessment.feasible ||
    !figuresAgree(stated.figures, assessment.figures) ||
    !figuresAgree(stated.worstCase, assessment.worstCase)
  const stopReason = stated.stopReason as TuneResult['stopReason']
  return {
    session: {
      ...entry,
      history,
      result: { ...assessment, cost, evaluations, generations, seconds, stopReason, ...(engine !== undefined && { engine }) },
    },
    corrected,
  }
}
