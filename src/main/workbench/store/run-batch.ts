import { decode, encode } from '../../../shared/codec'
import type { RunRecord } from '../../../shared/study/study'

/** Runs as the database holds them. The thread that made them writes the text, and it is handed on without a copy. */
export interface RunBatch {
  /** The index of the first. */
  position: number
  count: number
  /** UTF-8 in shared memory, one line for each. */
  records: Uint8Array
}

/** Little enough that unpacking it never holds up the main thread, however long the traces are. */
const BATCH_BYTES = 100_000
const LINE_FEED = 10

/** Turns each run into bytes at once, which the garbage collector need not move. */
export class RunPacker {
  private position = 0
  private count = 0
  private length = 0
  private bytes = Buffer.allocUnsafe(2 * BATCH_BYTES)

  get isFull(): boolean {
    return this.length >= BATCH_BYTES
  }

  add(run: RunRecord): void {
    if (this.count++ === 0) this.position = run.index
    const line = encode(run)
    // A character of a string takes three bytes at most.
    const most = this.length + 3 * line.length + 1
    if (most > this.bytes.length) this.bytes = Buffer.concat([this.bytes], most)
    this.length += this.bytes.write(line, this.length)
    this.bytes[this.length++] = LINE_FEED
  }

  take(): RunBatch | undefined {
    const { position, count } = this
    if (count === 0) return undefined
    const records = new Uint8Array(new SharedArrayBuffer(this.length - 1))
    this.bytes.copy(records)
    this.count = this.length = 0
    return { position, count, records }
  }
}

export function unpackRuns({ records }: Pick<RunBatch, 'records'>): RunRecord[] {
  return records.length === 0 ? [] : (new TextDecoder().decode(records).split('\n').map(decode) as RunRecord[])
}
