type Lane = 'prompt' | 'bulk'

/** Prompt work beyond the cores shares them, so that a few endless runs do not hold up the next. */
const PROMPT_BEYOND_CORES = 4

/**
 * Decides when each piece of work gets a thread. What the user is waiting for starts at once. Bulk work (sweeps and
 * studies) takes turns on the cores that this leaves, and always on at least one.
 */
export class Scheduler {
  private readonly active: Record<Lane, number> = { prompt: 0, bulk: 0 }
  private readonly waiting: Record<Lane, Set<() => void>> = { prompt: new Set(), bulk: new Set() }

  constructor(readonly cores: number) {}

  /** Enough for a full house in both lanes, and for one more that was stopped while it waited. */
  get threads(): number {
    return 2 * this.cores + PROMPT_BEYOND_CORES + 1
  }

  /** If `signal` aborts while it waits, `work` runs all the same, and should end at once. */
  async promptly<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    if (!(await this.turn('prompt', signal))) this.active.prompt++
    return this.holding('prompt', work)
  }

  /** Yields undefined, without calling `work`, if `signal` aborts before its turn. */
  async inTurn<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result | undefined> {
    return (await this.turn('bulk', signal)) ? this.holding('bulk', work) : undefined
  }

  private async holding<Result>(lane: Lane, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work()
    } finally {
      this.active[lane]--
      this.admit()
    }
  }

  private admit(): void {
    for (const lane of ['prompt', 'bulk'] as const) {
      const room = lane === 'prompt' ? this.cores + PROMPT_BEYOND_CORES : Math.max(1, this.cores - this.active.prompt)
      for (const serve of this.waiting[lane]) if (this.active[lane] < room) serve()
    }
  }

  private async turn(lane: Lane, signal: AbortSignal | undefined): Promise<boolean> {
    if (signal?.aborted) return false
    return new Promise((resolve) => {
      const leave = (served: boolean): void => {
        this.waiting[lane].delete(serve)
        signal?.removeEventListener('abort', giveUp)
        if (served) this.active[lane]++
        resolve(served)
      }
      const serve = (): void => leave(true)
      const giveUp = (): void => leave(false)
      this.waiting[lane].add(serve)
      signal?.addEventListener('abort', giveUp)
      this.admit()
    })
  }
}
