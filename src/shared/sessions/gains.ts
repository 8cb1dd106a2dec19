import { PARAMETER_KEYS, PARAMETERS, type Controller } from '../control/pid'
import { deploymentOf, type Design } from '../design/design'
import type { Judgement } from '../design/judgement'
import { formatShort } from '../format'
import { UNFILTERED, type Deployment } from '../targets/deployment'
import { tunedSettings } from '../targets/describe'
import type { Settings, SettingValue } from '../targets/target'

/** One of the numbers that tuning decides, under the name by which it is typed. */
export interface Gain {
  key: string
  help: string
  value: SettingValue
  /** Empty for a unit that depends on the plant. */
  unit: string
}

type Judged = Pick<Judgement, 'controller' | 'settings'>

/** The standard form with the target's real setpoint weights and derivative filter. N is infinite if it has no filter. */
export function nearestContinuous(deployment: Deployment, settings: Settings): Controller {
  const controller = deployment.equivalent(deployment.controllerOf(settings))
  return (controller.N ?? 0) >= UNFILTERED ? { ...controller, N: Infinity } : controller
}

/** The target's own numbers, or else the standard form's. */
export function gainsOf(design: Pick<Design, 'target' | 'operatingPoint'>, { controller, settings }: Judged): Gain[] {
  const deployment = deploymentOf(design)
  if (!deployment)
    return PARAMETER_KEYS.flatMap((key) => {
      const value = controller[key]
      return value === undefined ? [] : [{ key, help: PARAMETERS[key].label, value, unit: PARAMETERS[key].unit }]
    })
  return tunedSettings(deployment, settings ?? deployment.settingsOf(controller)).map(({ key, value, spec }) => ({
    key,
    help: spec.help,
    value,
    unit: spec.unitWith?.(deployment.spec.settings ?? {}) ?? (spec.role === 'gain' ? '' : (spec.unit ?? '')),
  }))
}

/** A rounded value is marked, lest it be typed into a controller as the one that the figures belong to. */
export function gainText({ value, unit }: Pick<Gain, 'value' | 'unit'>): string {
  if (typeof value !== 'number') return String(value)
  if (!Number.isFinite(value)) return formatShort(value)
  const text = formatShort(value, 6)
  return `${Number(text) === Number(value.toPrecision(14)) ? '' : '≈ '}${text} ${unit}`.trimEnd()
}

/** Such as "K 1.2, Ti 0.1 s". */
export function gainsText(design: Design, judged: Judged): string {
  return gainsOf(design, judged)
    .map((gain) => `${gain.key} ${gainText(gain)}`)
    .join(', ')
}
