import { PARAMETERS, type Controller } from '../control/pid'
import { DesignCost } from '../design/cost'
import type { Design } from '../design/design'
import { SearchSpace } from '../design/search-space'
import { searchedKeys } from '../design/searched-keys'
import { preliminaryControllers, tunableDesign } from '../design/tunable'
import { formatShort } from '../format'
import { cecNumberOf, findFunction } from './catalogue'
import { CEC_ORIGIN_LABELS, generatedCecData, originOfFiles, type CecOrigin } from './cec2015/data'
import { cecFunction, type CecData } from './cec2015/evaluate'
import type { Surface } from './definition'
import { compileExpression } from './expression/compile'
import { parseExpression } from './expression/parse'
import { placeSurface, type PlacedSurface } from './placement'
import type { Scale } from './scale'
import { expressionBounds, variationOf, type FunctionSpec } from './spec'

/** All that it takes to build a function, as plain data. */
export interface FunctionSource {
  spec: FunctionSpec
  /** From the user's folder. Without it, a CEC2015 instance is generated. */
  cec?: CecData
}

/** What results need to know of their function. It is stored with them. */
export interface FunctionInfo extends Scale {
  name: string
  dimension: number
  label: string
  cecOrigin?: CecOrigin
  noise: number
  moving: boolean
}

/** `cost` is free of noise, and is minimised even where the value is maximised. */
export interface TestFunction extends PlacedSurface {
  info: FunctionInfo
  lower: number[]
  upper: number[]
  axisNames: string[]
  isDesign?: boolean
  /** For a design: its preliminary solutions, and the controller that a point stands for. */
  preliminary?: number[][]
  controllerAt?(x: ArrayLike<number>): Controller
}

export function buildFunction(source: FunctionSource): TestFunction {
  const { spec } = source
  if (spec.design) return designFunction(spec, spec.design)
  const variation = variationOf(spec)
  const surface = surfaceOf(source)
  const cecOrigin = cecOriginOf(source)
  return {
    ...placeSurface(surface, variation),
    lower: surface.lower,
    upper: surface.upper,
    axisNames: surface.lower.map((_, i) => `x${i + 1}`),
    info: {
      name: spec.name,
      dimension: spec.dimension,
      label: functionLabel(spec, cecOrigin),
      sense: spec.maximise ? 'maximise' : 'minimise',
      optimum: surface.minima.at(0)?.value ?? spec.optimum,
      cecOrigin,
      noise: variation.noise,
      moving: variation.motion !== 'none',
    },
  }
}

function cecOriginOf({ spec, cec }: FunctionSource): CecOrigin | undefined {
  const k = cecNumberOf(spec.name)
  if (k === undefined) return undefined
  return cec ? originOfFiles(k, spec.dimension, cec) : 'generated'
}

function surfaceOf({ spec, cec }: FunctionSource): Surface {
  const { dimension } = spec
  const definition = findFunction(spec.name)
  if (!definition) {
    const value = compileExpression(parseExpression(spec.expression ?? '').tree)
    return { ...expressionBounds(spec), cost: spec.maximise ? (x) => -value(x) : value, minima: [] }
  }
  const { shape, bounds } = definition
  const [lower, upper] = bounds.map((end) => Array.from({ length: dimension }, () => end))
  if (!('cec' in shape)) return { lower, upper, cost: shape.cost, minima: shape.minima(dimension) }
  const data = cec ?? generatedCecData(shape.cec, dimension, variationOf(spec).instance)
  return { lower, upper, ...cecFunction(shape.cec, dimension, data) }
}

function designFunction(spec: FunctionSpec, design: Design): TestFunction {
  const tunable = tunableDesign(design)
  const { ranges } = tunable
  const space = new SearchSpace(tunable)
  const cost = new DesignCost(design, design.target ? 'search' : 'report')
  const { name, dimension, optimum } = spec
  return {
    lower: space.lower,
    upper: space.upper,
    isDesign: true,
    axisNames: searchedKeys(ranges).map((key) => (PARAMETERS[key].scale === 'log' ? `log₁₀ ${key}` : key)),
    cost: (x) => cost.of(space.candidateAt(x)),
    minimaAt: () => [],
    preliminary: preliminaryControllers(design).map((start) => space.pointOf(start)),
    controllerAt: (x) => space.controllerAt(x),
    info: { name, dimension, label: functionLabel(spec), sense: 'design', optimum, noise: 0, moving: false },
  }
}

export function functionLabel(spec: FunctionSpec, cecOrigin?: CecOrigin): string {
  const { expression, design, maximise, dimension, shift, rotate, motion, noise, instance } = spec
  const text = (design ? design.name?.trim() || 'Untitled design' : (expression ?? spec.name)).replace(/\s+/g, ' ')
  const remarks = [
    maximise && 'maximised',
    shift && 'shifted',
    rotate && 'rotated',
    motion && (motion === 'none' ? findFunction(spec.name)?.motion && 'standing still' : motion),
    noise !== undefined && `noise ${formatShort(noise)}`,
    instance !== undefined && `seed ${instance}`,
    cecOrigin && CEC_ORIGIN_LABELS[cecOrigin],
  ]
  return [`${text.length > 40 ? `${text.slice(0, 39)}…` : text} ${dimension}-D`, ...remarks.filter(Boolean)].join(', ')
}
