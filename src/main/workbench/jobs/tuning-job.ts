import type { TunableDesign } from '../../../shared/design/tunable'
import { costMemoryFor, type TuneOutcome, type TuneProgress } from '../../../shared/design/tune'
import type { Pool } from './pool'

/** A tuning that ends sooner would be over before a second thread had compiled its code. */
const SCOUT_AFTER_MS = 200
/** With cheaper evaluations than this, the search itself takes much of the time, and a scout would never catch up. */
const LEAST_MS_PER_EVALUATION = 0.04

export interface TuningOptions {
  signal: AbortSignal
  /** Whether this is the only job, so that a core is free. */
  isAlone(): boolean
  onProgress(progress: TuneProgress): void
}

/** A long tuning gets a scout on a second thread, for as long as nothing else wants the core. */
export async function runTuning(pool: Pool, design: TunableDesign, options: TuningOptions): Promise<TuneOutcome> {
  const input = { ...design, costs: costMemoryFor(design) }
  const recall = new AbortController()
  let began: number | undefined
  let isScouted = false
  const onProgress = (progress: TuneProgress): void => {
    options.onProgress(progress)
    const elapsed = performance.now() - (began ??= performance.now())
    const isWorthIt = elapsed >= Math.max(SCOUT_AFTER_MS, LEAST_MS_PER_EVALUATION * (progress.rows.at(-1)?.evaluations ?? 0))
    if (isScouted) {
      if (!options.isAlone()) recall.abort()
    } else if (isWorthIt && pool.cores > 1 && options.isAlone()) {
      isScouted = true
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
