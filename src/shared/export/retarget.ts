import { baselineOf, deploymentOf, parseDesign, type Design } from '../design/design'
import { formatShort } from '../format'
import { InputError, type Issue } from '../input-error'
import type { Deployment } from '../targets/deployment'
import type { Settings } from '../targets/target'
import { isLimitSetting, type TargetSpec } from '../targets/target-spec'
import type { ExportSettings, ExportSubject } from './export-input'
import { isOwnCode } from './own-code'

const TARGET_KEYS = ['sampleTime', 'method', 'outputMin', 'outputMax'] as const
type TargetKey = (typeof TARGET_KEYS)[number]

/** An export setting that is not what the design was tuned for. */
export interface Departure {
  key: TargetKey
  /** What the design has, in words. */
  tuned: string
}

export function departuresOf(deployment: Deployment, typed: Settings, settings: ExportSettings): Departure[] {
  const { spec, target } = deployment
  if (settings.method !== undefined && !isOwnCode(deployment))
    throw InputError.at('method', `does not apply: this design was tuned for ${target.title}, which has a law of its own`)
  const limit = (side: string, value?: number): string =>
    value === undefined
      ? `no ${side} output limit`
      : `${side === 'upper' ? 'an' : 'a'} ${side} output limit of ${formatShort(value, 15)}`
  const tuned: Record<TargetKey, [value: unknown, words: string]> = {
    sampleTime: [spec.sampleTime, `a sample time of ${formatShort(spec.sampleTime, 15)} s`],
    method: [typed.method, `the method ${typed.method}`],
    outputMin: [spec.outputMin, limit('lower', spec.outputMin)],
    outputMax: [spec.outputMax, limit('upper', spec.outputMax)],
  }
  return TARGET_KEYS.filter((key) => settings[key] !== undefined && settings[key] !== tuned[key][0]).map((key) => ({
    key,
    tuned: tuned[key][1],
  }))
}

export function contradiction({ key, tuned }: Departure): Issue {
  const place = key === 'method' ? 'target.settings.method' : `target.${key}`
  return {
    path: key,
    message: `contradicts the design, which was tuned with ${tuned}. Leave it out, or change ${place} and tune again`,
  }
}

/** The design with these numbers typed into its target, as its present gains. */
export function withTyped({ controller: _controller, ...design }: Design, spec: TargetSpec, typed: Settings): Design {
  return { ...design, target: { ...spec, settings: typed } }
}

/** The same numbers typed into the same controller, which runs as `settings` say. */
export function retargeted(subject: ExportSubject, settings: ExportSettings): ExportSubject {
  const deployment = deploymentOf(subject.design)!
  const { spec, target } = deployment
  const { sampleTime = spec.sampleTime, outputMin = spec.outputMin, outputMax = spec.outputMax, method } = settings
  const own = Object.entries(deployment.settingsOf(subject.controller)).filter(([key]) => !isLimitSetting(target.settings[key]))
  const typed = { ...Object.fromEntries(own), ...(method && { method }) }
  try {
    const design = parseDesign(withTyped(subject.design, { ...spec, sampleTime, outputMin, outputMax }, typed))
    return { ...subject, design, controller: baselineOf(design)! }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.issues.map(({ path, message }) => ({ path: path.replace(/^target\./, ''), message })))
  }
}
