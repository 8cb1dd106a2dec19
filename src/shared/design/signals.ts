import { formatShort } from '../format'
import { roundToDigits } from '../numeric/rounding'
import { ORIGIN, type OperatingPoint, type Units } from '../plants/operating-point'
import { presetOf } from '../plants/plant-spec'
import { deploymentOf, inputUnitOf, type Design } from './design'

export interface Level {
  /** Absolute, in the unit of the plant's input. */
  value: number
  label: string
}

/** What a chart needs to show a design's signals as they would be measured: absolute, and in the plant's units. */
export interface Signals {
  outputUnit: string
  inputUnit: string
  timeUnit: Units['time']
  rest: OperatingPoint
  setpoint: number
  /** Half the settling band, as a share of the change of the output. */
  band: number
  /** The target's output limits. */
  actuator: Level[]
  /** The limit on u_max, which counts from the operating point. */
  peakLimit: number | undefined
  /** The load step that is drawn. */
  loadSize: number
}

/** The load that is drawn, as a share of the input's range where that is known. */
const LOAD_SHARE = 0.1

export function signalsOf(design: Design): Signals {
  const deployment = deploymentOf(design)
  const { low = -Infinity, high = Infinity, outputScale = 1 } = deployment?.wiring ?? {}
  const actuator = [low, high].filter(Number.isFinite).map((own) => ({
    value: own / outputScale,
    label:
      outputScale === 1
        ? 'output limit'
        : `output limit (${[formatShort(own), deployment?.target.output.unit].join(' ').trimEnd()} in the controller)`,
  }))
  const [from, to] = actuator.length === 2 ? actuator.map(({ value }) => value) : (design.evidence?.inputRange ?? [0, 0])
  const rest = design.operatingPoint ?? ORIGIN
  return {
    outputUnit: design.units?.output ?? presetOf(design.plant)?.outputUnit ?? '',
    inputUnit: inputUnitOf(design) || (outputScale === 1 ? (deployment?.target.output.unit ?? '') : ''),
    timeUnit: design.units?.time,
    rest,
    setpoint: rest.output + design.stepSize,
    band: design.band,
    actuator,
    peakLimit: design.constraints.uMax,
    loadSize: roundToDigits(LOAD_SHARE * Math.abs(to - from), 1) || 1,
  }
}
