import { decode, encode } from '../../../shared/codec'
import type { RunRecord } from '../../../shared/study/study'

/** Runs as the database holds them. The thread that made them writes the text, since text is cheap to hand on. */
export interface RunBatch {
  /** The index of the first. */
  position: number
  count: number
  /** One line for each. */
  records: string
}

/** Turns each run into text at once, which is less for the garbage collector to move than its objects. */
export class RunPacker {
  private position = 0
  private readonly lines: string[] = []

  /** Returns how many it holds. */
  add(run: RunRecord): number {
    if (this.lines.length === 0) this.position = run.index
    return this.lines.push(encode(run))
  }

  take(): RunBatch | undefined {
    const lines = this.lines.splice(0)
    return lines.length === 0 ? undefined : { position: this.position, count: lines.length, records: lines.join('\n') }
  }
}

export function unpackRuns({ records }: Pick<RunBatch, 'records'>): RunRecord[] {
  return decode(`[${records.replaceAll('\n', ',')}]`) as RunRecord[]
}
