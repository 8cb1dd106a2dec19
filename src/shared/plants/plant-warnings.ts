import { formatShort } from '../format'
import { NUMBER_LIST } from './expression/notation'
import { faultOfExpression, presetOf, resolvePlant, type PlantSpec } from './plant-spec'

/** 2e⁻³ˢ, copied from a page that has superscripts to a place that has none. */
const FLATTENED_DELAY = /(\d*\.?\d+\.?)[eE][-−–](\d+) ?\*? ?s(?![\p{L}\d]|\s*(\^|\*\*|[²³]))/gu
const MOST_WARNINGS = 3

/** What a valid plant's text may have meant other than it says. */
export function plantWarnings(spec: PlantSpec): string[] {
  if (typeof spec !== 'string' || presetOf(spec)) return []
  return [...flattenedDelays(spec), ...commasInBrackets(spec)].slice(0, MOST_WARNINGS)
}

function flattenedDelays(text: string): string[] {
  return [...text.matchAll(FLATTENED_DELAY)].slice(0, 20).flatMap(({ 0: written, 1: gain, 2: delay, index }) => {
    const meant = `${gain} exp(-${Number(delay)}s)`
    const other = text.slice(0, index) + meant + text.slice(index + written.length)
    if (faultOfExpression(other) || !(resolvePlant(other).delay > 0)) return []
    const number = formatShort(Number(`${gain}e-${delay}`))
    return `${written} is read as ${number} s, a zero at s = 0. If it is a dead time that lost its superscript, write ${meant}.`
  })
}

function commasInBrackets(text: string): string[] {
  if (/\p{L}{2}[([]\s*\[/u.test(text) || text.includes('=')) return []
  return [...text.matchAll(NUMBER_LIST)].flatMap(([written]) => {
    const [, whole, fraction] = /^\[(\d+),(\d+)\]$/.exec(written) ?? []
    const asNumber = whole === undefined ? text : text.replace(written, `(${whole}.${fraction})`)
    const isNumber =
      asNumber !== text &&
      !faultOfExpression(asNumber) &&
      JSON.stringify(resolvePlant(asNumber)) === JSON.stringify(resolvePlant(text))
    return isNumber
      ? `${written} is read as the number ${whole}.${fraction}. For two coefficients, write [${whole} ${fraction}].`
      : []
  })
}
