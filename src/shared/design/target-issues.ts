import { isNotchKey, PARAMETER_KEYS, PARAMETERS, type Controller, type ParameterKey } from '../control/pid'
import { formatShort } from '../format'
import type { Issue } from '../input-error'
import type { Ranges } from '../plants/presets'
import type { Deployment } from '../targets/deployment'

/** The parts of a design that must suit its target. */
interface Given {
  controller?: Partial<Controller>
  ranges?: Ranges
}

export function targetIssues(deployment: Deployment, given: Given): Issue[] {
  return [...operatingPointIssues(deployment), ...presentIssues(deployment, given), ...parameterIssues(deployment, given)]
}

function operatingPointIssues({ wiring: { restOutput, low, high } }: Deployment): Issue[] {
  if (restOutput >= low && restOutput <= high) return []
  const limits = `the output limits, ${formatShort(low)} to ${formatShort(high)}`
  const message = `${limits}, exclude the operating point: operatingPoint.input needs an output of ${formatShort(restOutput)}`
  return [{ path: restOutput < low ? 'target.outputMin' : 'target.outputMax', message }]
}

function presentIssues(deployment: Deployment, { controller }: Given): Issue[] {
  const { present } = deployment
  if (!present) return []
  if (controller?.K !== undefined)
    return [{ path: 'controller.K', message: 'target.settings has gains too; give the present gains in one place' }]
  if (deployment.rejection(deployment.settingsOf(present))) return []
  const { K, Ti = 1, Td = 0, N = 1 } = present
  const message = K === 0 ? 'the gains must not all be 0' : Ti < 0 || Td < 0 ? 'the gains must all have the same sign' : undefined
  if (Ti === 0 || N === 0)
    return [{ path: `target.settings.${Ti === 0 ? 'Ti' : 'N'}`, message: 'must be above 0, or be left out' }]
  return message ? [{ path: 'target.settings', message }] : []
}

function parameterIssues(deployment: Deployment, { controller = {}, ranges = {} }: Given): Issue[] {
  const { target } = deployment
  const own: Partial<Controller> = { Tf: 0, ...deployment.equivalent({ K: 1, Ti: 1, Td: 1 }), N: undefined }
  return PARAMETER_KEYS.flatMap((key): Issue[] => {
    const stated = [
      { path: `controller.${key}`, values: controller[key] === undefined ? [] : [controller[key]] },
      { path: `ranges.${key}`, values: ranges[key] ?? [] },
    ].filter(({ values }) => values.length > 0)
    if (!target.parameters.includes(key))
      return stated
        .filter(({ values }) => values.some((value) => value !== own[key]))
        .map(({ path }) => ({ path, message: lacking(deployment, key) }))
    const spec = Object.values(target.settings).find(({ parameter }) => parameter === key)
    const { min = -Infinity, max = Infinity } = PARAMETERS[key].scale === 'linear' ? (spec ?? {}) : {}
    return stated
      .filter(({ values }) => values.some((value) => value < min || value > max))
      .map(({ path }) => ({ path, message: `${target.title} takes ${key} from ${min} to ${max}` }))
  })
}

function lacking({ target }: Deployment, key: ParameterKey): string {
  const name = isNotchKey(key) ? 'notch' : key
  const [option] = Object.keys((key === 'b' ? target.withoutSetpointGain : key === 'c' ? target.withoutKick : undefined) ?? {})
  return `${target.title} has no ${name}, only ${target.parameters.join(', ')}${option ? `; its setting ${option} comes nearest` : ''}`
}
