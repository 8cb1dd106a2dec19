import type { Deployment } from '../targets/deployment'
import type { Sampling } from '../targets/laws/generic'
import type { TargetSpec } from '../targets/target-spec'

type OutputLimits = Pick<TargetSpec, 'outputMin' | 'outputMax'>

export function isOwnCode({ target }: Deployment): boolean {
  return target.name === 'generic'
}

/** The target under which a continuous design is tuned for our own C code. */
export function ownCodeTarget({ sampleTime, method }: Sampling, { outputMin, outputMax }: OutputLimits = {}): TargetSpec {
  return {
    name: 'generic',
    sampleTime,
    ...(outputMin !== undefined && { outputMin }),
    ...(outputMax !== undefined && { outputMax }),
    settings: { method },
  }
}
