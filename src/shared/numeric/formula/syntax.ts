import type { Operator, Span } from './tokens'

/** A formula as it was written, before any name in it has a meaning. */
export type Syntax = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'name' | 'text'; text: string }
    | { kind: 'group'; operand: Syntax }
    | { kind: 'signed'; isNegative: boolean; operand: Syntax }
    | { kind: 'power'; base: Syntax; exponent: Syntax }
    /** Factors side by side. */
    | { kind: 'run'; factors: Syntax[] }
    /** Flat, so that a long sum does not make the tree deep. */
    | { kind: 'sum' | 'product'; first: Syntax; rest: Link[] }
    | { kind: 'list'; rows: Syntax[][] }
    | { kind: 'call'; name: string; brackets: Span; operands: Syntax[] }
    /** An operand of a call, given as `name=value`. */
    | { kind: 'keyword'; name: string; operand: Syntax }
  )

/** An operand with the operator before it; the span covers both. */
export interface Link extends Span {
  operator: Operator
  operand: Syntax
}

export type SyntaxOf<Kind extends Syntax['kind']> = Syntax & { kind: Kind }
