import { formatShort } from '../format'
import type { Factor } from './expression/factors'
import { fraction, type Fraction } from './expression/fraction'
import { parseStoredExpression } from './expression/parser'
import { presetOf, resolvePlant, type PlantSpec } from './plant-spec'

interface Notation {
  number(value: number): string
  power(base: string, exponent: number): string
}

const TEX: Notation = {
  number: (value) => formatShort(value, 5).replace(/e(.*)/, '{\\times}10^{$1}\\,'),
  power: (base, exponent) => (exponent === 1 ? base : `${base}^{${exponent}}`),
}

const PLAIN: Notation = {
  number: (value) => String(Number(value.toPrecision(15))),
  power: (base, exponent) => (exponent === 1 ? base : `${base}^${exponent}`),
}

function polynomial(coefficients: Factor, notation: Notation): string {
  const terms = coefficients.map((coefficient, i) => {
    const power = coefficients.length - 1 - i
    const size = Math.abs(coefficient) === 1 && power > 0 ? '' : notation.number(Math.abs(coefficient))
    return coefficient === 0 ? '' : `${coefficient < 0 ? '-' : '+'}${size}${power > 0 ? notation.power('s', power) : ''}`
  })
  return terms.join('').replace(/^\+/, '')
}

/** `alone` tells that nothing else stands on this side of the bar, so one factor needs no brackets. */
function productTex(factors: Factor[], alone: boolean): string {
  const texts = factors.map((factor) => polynomial(factor, TEX))
  if (alone && texts.length === 1) return texts[0]
  const distinct = [...new Set(texts)].toSorted((a, b) => Number(b === 's') - Number(a === 's'))
  return distinct
    .map((text) => TEX.power(text === 's' ? text : `(${text})`, texts.filter((other) => other === text).length))
    .join('')
}

export function fractionOf(spec: PlantSpec): Fraction {
  if (typeof spec === 'string' && !presetOf(spec)) return parseStoredExpression(spec)
  const { num, den, delay } = resolvePlant(spec)
  return fraction(1, [num], [den], delay)
}

/** One fraction, as the plant was understood. An expression keeps its factors. */
export function plantTex(spec: PlantSpec): string {
  const { gain, num, den, delay } = fractionOf(spec)
  const size = Math.abs(gain) === 1 ? '' : TEX.number(Math.abs(gain))
  const deadTime = delay > 0 ? `e^{${polynomial([-delay, 0], TEX)}}` : ''
  const above =
    [size, productTex(num, size === '' && deadTime === '' && (den.length > 0 || gain > 0)), deadTime]
      .filter(Boolean)
      .join('\\,') || '1'
  return `${gain < 0 ? '-' : ''}${den.length > 0 ? `\\dfrac{${above}}{${productTex(den, true)}}` : above}`
}

/** An expression that reads back as this plant, to 15 digits. */
export function plantExpression(spec: PlantSpec): string {
  if (typeof spec === 'string' && !presetOf(spec)) return spec
  const { num, den, delay } = resolvePlant(spec)
  const side = (coefficients: Factor): string =>
    coefficients.length > 1 ? `(${polynomial(coefficients, PLAIN)})` : polynomial(coefficients, PLAIN)
  return `${side(num)}${delay > 0 ? ` exp(${polynomial([-delay, 0], PLAIN)})` : ''}/${side(den)}`
}
