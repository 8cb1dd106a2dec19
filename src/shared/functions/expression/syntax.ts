import type { Operator } from '../../numeric/formula/tokens'

export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'constant'; name: 'pi' | 'e' | 'D' | 'i' }
  /** Counted from 1; without an index it is `xi`, inside a sum or a product. */
  | { kind: 'variable'; index?: number }
  | { kind: 'group' | 'negate'; operand: Expression }
  | { kind: 'sum' | 'prod'; operand: Expression }
  | { kind: 'power'; base: Expression; exponent: Expression }
  /** Flat, so that a long sum does not make the tree deep. */
  | { kind: 'chain'; first: Expression; rest: { operator: Operator; operand: Expression }[] }
  | { kind: 'call'; name: string; operands: Expression[] }

const { abs, sqrt, cbrt, exp, log, log10, log2, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, floor, ceil, sign } = Math

export const UNARY_FUNCTIONS: ReadonlyMap<string, (a: number) => number> = new Map(
  Object.entries({
    abs,
    sqrt,
    cbrt,
    exp,
    log,
    ln: log,
    log10,
    log2,
    floor,
    ceil,
    sign,
    sin,
    cos,
    tan,
    asin,
    acos,
    atan,
    sinh,
    cosh,
    tanh,
    round: (a: number) => sign(a) * Math.round(abs(a)),
  }),
)

export const BINARY_FUNCTIONS: ReadonlyMap<string, (a: number, b: number) => number> = new Map(
  Object.entries({
    min: Math.min,
    max: Math.max,
    hypot: Math.hypot,
    pow: Math.pow,
    atan2: Math.atan2,
    mod: (a: number, b: number) => a - b * floor(a / b),
  }),
)

/** These take any further operands too, one at a time. */
export const FOLDING_FUNCTIONS: readonly string[] = ['min', 'max', 'hypot']
