/** Lets a fixed number of pieces of work run at once; the rest wait their turn, in order. */
export class Slots {
  private readonly waiting = new Set<() => void>()
  private free: number

  constructor(readonly count: number) {
    this.free = count
  }

  /** Yields undefined, without calling `work`, if `signal` aborts before its turn. */
  async use<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result | undefined> {
    if (!(await this.take(signal))) return undefined
    try {
      return await work()
    } finally {
      const [next] = this.waiting
      if (next) next()
      else this.free++
    }
  }

  private take(signal: AbortSignal): boolean | Promise<boolean> {
    if (signal.aborted) return false
    if (this.free > 0) {
      this.free--
      return true
    }
    return new Promise((resolve) => {
      const leave = (served: boolean): void => {
        this.waiting.delete(serve)
        signal.removeEventListener('abort', giveUp)
        resolve(served)
      }
      const serve = (): void => leave(true)
      const giveUp = (): void => leave(false)
      this.waiting.add(serve)
      signal.addEventListener('abort', giveUp)
    })
  }
}
