import { deploymentOf, inputUnitOf, type Design } from '../design/design'
import { signalsOf } from '../design/signals'
import { formatShort } from '../format'
import type { Deployment } from '../targets/deployment'
import { settingUnit } from '../targets/describe'
import type { Settings } from '../targets/target'
import type { ExportSubject } from './export-input'

/** A design's target, with the numbers that are typed into it. */
export interface Typed {
  deployment: Deployment
  settings: Settings
}

export function typedOf({ design, controller }: Pick<ExportSubject, 'design' | 'controller'>): Typed | undefined {
  const deployment = deploymentOf(design)
  return deployment && { deployment, settings: deployment.settingsOf(controller) }
}

/** The units of the numbers that the target reads and writes; empty where they have no name. */
export function targetUnits(design: Design, { target, wiring }: Deployment): { output: string; measurement: string } {
  return {
    output: target.output.unit || (wiring.outputScale === 1 ? inputUnitOf(design) : ''),
    measurement: wiring.measurementScale === 1 ? signalsOf(design).outputUnit : '',
  }
}

export function unitOfSetting(design: Design, deployment: Deployment, key: string): string {
  const { output, measurement } = targetUnits(design, deployment)
  const spec = deployment.target.settings[key]
  return spec.unitWith?.(deployment.spec.settings ?? {}) ?? settingUnit(spec, output, measurement)
}

/** The scaling on which the gains depend, a sentence for each signal that has one. */
export function scalingSentences(design: Design, { wiring: { measurementScale, outputScale } }: Deployment): string[] {
  const per = (scale: number, unit: string, signal: string): string =>
    `${formatShort(scale, 15)} per ${unit || 'unit'} of the plant's ${signal}${scale < 0 ? ', so it is inverted' : ''}.`
  return [
    ...(measurementScale === 1
      ? []
      : [`The controller's measurement is ${per(measurementScale, signalsOf(design).outputUnit, 'output')}`]),
    ...(outputScale === 1 ? [] : [`The controller's output is ${per(outputScale, inputUnitOf(design), 'input')}`]),
  ]
}
