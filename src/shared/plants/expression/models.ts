import { MAX_PLANT_ORDER } from '../../control/plant'
import { InputError } from '../../input-error'
import type { Complex } from '../../numeric/complex'
import { faultAt, type Span } from '../../numeric/formula/tokens'
import { transferFunctionOf, type MatrixSpec } from '../state-space'
import { expand, trimmed, type Factor } from './factors'
import { fraction, isNumber, product, quotient, type Fraction } from './fraction'
import { DISCRETE } from './notation'

export type Value = Fraction | Complex | string | Value[]

export interface Argument extends Span {
  name?: string
  value: Value
}

interface ModelFunction {
  /** The names of its arguments in python-control. */
  takes: string[]
  build(...given: Argument[]): Value
}

const DELAY_OPTION = /^(input|output|io)delay$/i
const LABEL_OPTION = /^((input|output|state)?(name|unit)|inputs|outputs|states|notes|display_?format)$/i

const TF: ModelFunction = { takes: ['num', 'den'], build: (num, den) => fraction(1, [polynomial(num)], [polynomial(den, true)]) }
const ZPK: ModelFunction = {
  takes: ['zeros', 'poles', 'gain'],
  build: (zeros, poles, gain) => fraction(single(gain), factorsOf(zeros), factorsOf(poles)),
}
const SS: ModelFunction = { takes: ['A', 'B', 'C', 'D'], build: stateSpace }
const CONVOLVE: ModelFunction = { takes: ['a', 'b'], build: (a, b) => listOf(expand([coefficients(a), coefficients(b)])) }
const ARRAY: ModelFunction = { takes: ['object'], build: ({ value }) => value }

const FUNCTIONS = new Map<string, ModelFunction>(
  Object.entries({
    tf: TF,
    TransferFunction: TF,
    lti: TF,
    zpk: ZPK,
    ZerosPolesGain: ZPK,
    ss: SS,
    StateSpace: SS,
    conv: CONVOLVE,
    convolve: CONVOLVE,
    polymul: CONVOLVE,
    array: ARRAY,
    asarray: ARRAY,
    matrix: ARRAY,
    poly: { takes: ['roots'], build: (roots) => listOf(expand(factorsOf(roots))) },
    TransferFunctionModel: { takes: ['model', 'variable'], build: transferFunctionModel },
    StateSpaceModel: {
      takes: ['matrices'],
      build: (all) => stateSpace(...[all.value].flat().map((value) => ({ ...all, value }))),
    },
  } satisfies Record<string, ModelFunction>),
)

/** `ct.tf` and `np.exp` without their modules. */
export function bareName(name: string): string {
  return name.replace(/^((np|numpy|math|ct|ctl|ctrl|co|cnt|control|matlab|scipy|signal|sig|sp|sympy)\.)+/, '')
}

export function isModelFunction(name: string): boolean {
  return FUNCTIONS.has(bareName(name))
}

export function isFraction(value: Value): value is Fraction {
  return typeof value === 'object' && 'gain' in value
}

/** A call of MATLAB, python-control, SciPy or Mathematica. */
export function callModel(name: string, given: Argument[], call: Span): Value {
  const known = FUNCTIONS.get(bareName(name))
  if (!known) throw new Error(`${name} is not a model's function`)
  const { takes } = known
  const named = withPairsNamed(given)
  const unnamed = named.filter((argument) => argument.name === undefined)
  if (unnamed.length === 1 && (known === TF || known === ZPK || known === SS)) {
    // tf('s') is the variable, and tf(G) is G.
    const [{ value }] = unnamed
    if (value === 'z' || value === 'q') throw faultAt(call, DISCRETE)
    const model = value === 's' ? fraction(1, [[1, 0]]) : value
    if (isFraction(model) && !named.some((argument) => takes.includes(argument.name ?? '')))
      return named.filter((argument) => argument.name !== undefined).reduce(withOption, model)
  }
  const wanted = takes.flatMap((key, i) => unnamed[i] ?? named.find((argument) => argument.name === key) ?? [])
  if (wanted.length < takes.length) throw faultAt(call, `${bareName(name)} takes ${takes.join(', ')}`)
  const built = known.build(...wanted)
  const options = named.filter((argument) => !wanted.includes(argument))
  if (isFraction(built)) return options.reduce(withOption, built)
  if (options.length > 0) throw faultAt(options[0], `${bareName(name)} takes only ${takes.join(', ')}`)
  return built
}

/** MATLAB's `'InputDelay', 3` is `InputDelay=3`. */
function withPairsNamed(given: Argument[]): Argument[] {
  const named: Argument[] = []
  for (let i = 0; i < given.length; i++) {
    const { name, value, start } = given[i]
    const isKey = i > 0 && name === undefined && typeof value === 'string' && i + 1 < given.length
    named.push(isKey ? { ...given[++i], name: value, start } : given[i])
  }
  return named
}

/** An argument beyond those that make the model; the first without a name is the sample time. */
export function withOption(model: Fraction, option: Argument): Fraction {
  const { name = 'Ts', value } = option
  if (LABEL_OPTION.test(name) || (/^variable$/i.test(name) && (value === 's' || value === 'p'))) return model
  if (/^timeunit$/i.test(name)) {
    if (value === 'seconds') return model
    throw faultAt(option, 'time must be in seconds; convert the model first, as chgTimeUnit does')
  }
  if (/^(Ts|dt|SamplingPeriod)$/i.test(name)) {
    if (isFraction(value) && value.gain === 0) return model
    throw faultAt(option, `this is a sample time, and ${DISCRETE}. A dead time is 'InputDelay', 3`)
  }
  if (!DELAY_OPTION.test(name))
    throw faultAt(option, `the option ${JSON.stringify(name.slice(0, 20))} is not known; a dead time is 'InputDelay'`)
  if (single(option) < 0) throw faultAt(option, 'a dead time must not be negative')
  return product(model, fraction(1, [], [], single(option)))
}

function leavesOf(value: Value): Exclude<Value, Value[]>[] {
  return Array.isArray(value) ? value.flatMap(leavesOf) : [value]
}

function realOf(value: Value, at: Span): number {
  if (!isFraction(value) || !isNumber(value)) throw faultAt(at, 'this must hold real numbers only')
  return value.gain
}

function single(argument: Argument): number {
  const leaves = leavesOf(argument.value)
  if (leaves.length !== 1) throw faultAt(argument, 'this must be one number')
  return realOf(leaves[0], argument)
}

function listOf(numbers: number[]): Value[] {
  return numbers.map((number) => fraction(number))
}

/** One row or one column, in however many brackets. */
function vectorOf({ value, start, end }: Argument): Exclude<Value, Value[]>[] {
  let items = [value]
  while (items.length === 1 && Array.isArray(items[0])) items = items[0]
  if (items.some((item) => leavesOf(item).length !== 1))
    throw faultAt({ start, end }, 'this must be one list: a plant has one input and one output')
  if (items.length > 2 * MAX_PLANT_ORDER) throw faultAt({ start, end }, `the order may be at most ${MAX_PLANT_ORDER}`)
  return items.flatMap(leavesOf)
}

function coefficients(argument: Argument): number[] {
  const list = vectorOf(argument).map((item) => realOf(item, argument))
  if (list.length === 0) throw faultAt(argument, 'this list is empty')
  return list
}

export function polynomial(argument: Argument, divides = false): Factor {
  const factor = trimmed(coefficients(argument))
  if (divides && factor.length === 0) throw faultAt(argument, 'this divides by zero')
  return factor
}

/** A real root gives a factor of first order, and a complex pair one of second. */
function factorsOf(argument: Argument): Factor[] {
  const roots = vectorOf(argument).map((item) =>
    typeof item === 'object' && 're' in item ? item : { re: realOf(item, argument), im: 0 },
  )
  const lower = roots.filter(({ im }) => im < 0)
  const unpaired = (): Error => faultAt(argument, 'each complex root needs its conjugate')
  const factors = roots.flatMap(({ re, im }) => {
    if (im <= 0) return im === 0 ? [[1, 0 - re]] : []
    const mate = lower.findIndex((other) => Math.hypot(other.re - re, other.im + im) <= 1e-9 * Math.hypot(re, im))
    if (mate < 0) throw unpaired()
    lower.splice(mate, 1)
    return [[1, 0 - 2 * re, re * re + im * im]]
  })
  if (lower.length > 0) throw unpaired()
  return factors
}

function stateSpace(...given: Argument[]): Fraction {
  if (given.length < 3 || given.length > 4)
    throw faultAt(given[0] ?? { start: 0, end: 1 }, 'a state-space model takes A, B, C and D')
  const [A, B, C, D] = given.map((argument): MatrixSpec => {
    const row = (value: Value): number[] => [value].flat().map((item) => realOf(item, argument))
    const { value } = argument
    return Array.isArray(value) && value.every((item) => Array.isArray(item)) ? value.map(row) : row(value)
  })
  try {
    const { num, den } = transferFunctionOf({ A, B, C, D })
    return fraction(1, [num], [den])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw faultAt(given['ABCD'.indexOf(error.issues[0].path)] ?? given[0], error.message)
  }
}

/** `{{formula}}`, or `{{{numerator}}, denominator}`. */
function transferFunctionModel(model: Argument): Fraction {
  const { value } = model
  const [first, second, ...others] = leavesOf(value)
  const [above] = Array.isArray(value) && value.length === 2 ? value : []
  const isRatio = above !== undefined && (!Array.isArray(above) || Array.isArray(above[0]))
  if (
    first === undefined ||
    !isFraction(first) ||
    others.length > 0 ||
    (second !== undefined && !(isRatio && isFraction(second)))
  )
    throw faultAt(model, 'this must be one transfer function: a plant has one input and one output')
  if (second === undefined || !isFraction(second)) return first
  if (second.gain === 0) throw faultAt(model, 'this divides by zero')
  return quotient(first, second)
}
