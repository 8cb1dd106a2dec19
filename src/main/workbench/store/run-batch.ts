import { decode, encode } from '../../../shared/codec'
import type { RunRecord } from '../../../shared/study/study'

/** Runs as the database holds them. The thread that made them writes the text, since text is cheap to hand on. */
export interface RunBatch {
  indices: number[]
  /** One line for each. */
  records: string
}

export function packRuns(runs: readonly RunRecord[]): RunBatch {
  // Only `value` can be infinite, and plain JSON is faster than `encode`.
  const lines = runs.map((run) => (Number.isFinite(run.value) ? JSON.stringify(run) : encode(run)))
  return { indices: runs.map(({ index }) => index), records: lines.join('\n') }
}

export function unpackRuns({ records }: Pick<RunBatch, 'records'>): RunRecord[] {
  return records === '' ? [] : records.split('\n').map((line) => decode(line) as RunRecord)
}
