import type { Controller } from '../../../shared/control/pid'
import { assess } from '../../../shared/design/assess'
import { DesignCost } from '../../../shared/design/cost'
import type { Design } from '../../../shared/design/design'
import { tunableDesign, type TunableDesign } from '../../../shared/design/tunable'
import { InputError } from '../../../shared/input-error'
import { completeOptimizerSpec } from '../../../shared/optimizers/spec'
import type { Session } from '../../../shared/sessions/session'
import { APP_VERSION } from '../../../shared/version'
import { newId } from '../store/ids'

export function newSession(design: TunableDesign): Session {
  return {
    id: newId(),
    name: design.name?.trim() || 'Untitled design',
    notes: '',
    starred: false,
    createdAt: new Date().toISOString(),
    status: 'running',
    seed: design.optimizer.seed,
    appVersion: APP_VERSION,
    design,
    history: [],
  }
}

export function manualSession(given: Design, controller: Controller): Session {
  const design = writtenOut(given)
  const cost = new DesignCost(design).of(controller)
  return {
    ...newSession(design),
    status: 'manual',
    result: { ...assess(design, controller), cost, evaluations: 0, generations: 0, seconds: 0, stopReason: 'finished' },
  }
}

/** A controller set by hand may be saved even if its design has nothing to tune. */
function writtenOut(design: Design): TunableDesign {
  try {
    return tunableDesign(design)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...design, ranges: design.ranges ?? {}, optimizer: completeOptimizerSpec(design.optimizer, 1) }
  }
}
