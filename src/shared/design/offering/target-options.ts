import type { Deployment } from '../../targets/deployment'
import type { Settings } from '../../targets/target'
import { deploymentOf, type Design } from '../design'

/** The options that an engineer would not leave at the target's default. `sign` is that of the gains in its own numbers. */
const SOUND_OPTIONS: Record<string, (deployment: Deployment, sign: number) => Settings> = {
  wpilib: ({ wiring: { low, high } }) => ({
    minimumIntegral: low > -Infinity ? low : null,
    maximumIntegral: high < Infinity ? high : null,
  }),
  'ros2-control': ({ wiring: { low, high } }, sign): Settings => {
    if (low === -Infinity && high === Infinity) return {}
    // Stopping the integral goes by the output's sign; tracking would unwind it at each kick of the derivative.
    return { antiwindup_strategy: low < 0 && high > 0 && sign > 0 ? 'conditional_integration' : 'back_calculation' }
  },
  esphome: ({ wiring: { low, high }, spec: { settings = {} } }): Settings =>
    'min_integral' in settings || 'max_integral' in settings ? {} : { min_integral: low, max_integral: high },
  simulink: () => ({ FilterMethod: 'Backward Euler' }),
  'simple-pid': ({ wiring: { sampleTime } }): Settings => (sampleTime < 0.011 ? { sample_time: null } : {}),
}

/** With those of `options` that the design leaves unset and that differ from the target's default. */
export function withOptions(design: Design, options: Partial<Settings> = {}): Design {
  const deployment = deploymentOf(design)
  if (!deployment) return design
  const { spec, target } = deployment
  const added = Object.entries(options).flatMap(([key, value]) =>
    value === undefined || spec.settings?.[key] !== undefined || value === target.settings[key].default ? [] : [[key, value]],
  )
  if (added.length === 0) return design
  return { ...design, target: { ...spec, settings: { ...spec.settings, ...(Object.fromEntries(added) as Settings) } } }
}

/** `plantSign` is the sign that K needs. */
export function withSoundOptions(design: Design, plantSign: number): Design {
  const deployment = deploymentOf(design)
  if (!deployment) return design
  const { target, wiring } = deployment
  const sign = plantSign * wiring.outputScale * wiring.measurementScale
  return withOptions(design, { ...SOUND_OPTIONS[target.name]?.(deployment, sign), ...target.withoutKick })
}

/** The options that `after` has and `before` lacks. */
export function addedOptions(before: Design, after: Design): string[] {
  return Object.entries(after.target?.settings ?? {})
    .filter(([key]) => before.target?.settings?.[key] === undefined)
    .map(([key, value]) => `${key} = ${value ?? 'none'}`)
}
