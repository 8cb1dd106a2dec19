import type { TunableDesign } from '../../../shared/design/tunable'
import { costMemoryFor, type TuneOutcome, type TuneProgress } from '../../../shared/design/tune'
import type { Pool } from './pool'

/** Until then the engine compiles on the second core, and a scout that must compile too makes the tuning slower. */
const SCOUT_AFTER_MS = 1500
/** The time after which a scout's share of the machine is judged. */
const TRIAL_MS = 400
/** With cheaper evaluations than this, the search itself takes much of the time, and a scout would never catch up. */
const LEAST_MS_PER_EVALUATION = 0.04
/** The least share of a core that each thread must get. On a busy machine a scout only takes time from the tuning. */
const FAIR_SHARE = 0.75

export interface TuningOptions {
  signal: AbortSignal
  /** Whether this is the only job, so that a core is free. */
  isAlone(): boolean
  onProgress(progress: TuneProgress): void
}

interface Moment {
  wall: number
  cpu: number
}

/** In milliseconds; `cpu` is that of all the threads of this process. */
function moment(): Moment {
  const { user, system } = process.cpuUsage()
  return { wall: performance.now(), cpu: (user + system) / 1000 }
}

function coresUsed(from: Moment, to: Moment): number {
  return (to.cpu - from.cpu) / (to.wall - from.wall)
}

/** A long tuning gets a scout on a second thread, for as long as nothing else wants the core. */
export async function runTuning(pool: Pool, design: TunableDesign, options: TuningOptions): Promise<TuneOutcome> {
  const input = { ...design, costs: costMemoryFor(design) }
  const recall = new AbortController()
  let began: Moment | undefined
  let scouted: Moment | undefined
  const onProgress = (progress: TuneProgress): void => {
    options.onProgress(progress)
    const now = moment()
    began ??= now
    if (scouted) {
      const isStarved = now.wall - scouted.wall >= TRIAL_MS && coresUsed(scouted, now) < 2 * FAIR_SHARE
      if (isStarved || !options.isAlone()) recall.abort()
      return
    }
    const isLong =
      now.wall - began.wall >= Math.max(SCOUT_AFTER_MS, LEAST_MS_PER_EVALUATION * (progress.rows.at(-1)?.evaluations ?? 0))
    if (isLong && pool.cores > 1 && options.isAlone() && coresUsed(began, now) >= FAIR_SHARE) {
      scouted = now
      // The tuning does not depend on it, and reports any fault of the design itself.
      pool.run('scout', input, { signal: recall.signal }).catch(() => {})
    }
  }
  try {
    return await pool.run('tune', input, { signal: options.signal, onProgress })
  } finally {
    recall.abort()
  }
}
