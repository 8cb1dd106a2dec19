import { decode, encode } from '../../../shared/codec'
import type { Design } from '../../../shared/design/design'
import type { FunctionSpec } from '../../../shared/functions/spec'
import { definedEntries, numberText, ON, type FormReader, type FormValues } from '../../controls/form-values'

import { readNumbers } from './lists'

const flag = (on: boolean | undefined): string => (on ? ON : '')

export function writeFunction(spec: FunctionSpec): FormValues {
  return {
    name: spec.name,
    dimension: String(spec.dimension),
    shift: flag(spec.shift),
    rotate: flag(spec.rotate),
    motion: spec.motion,
    noise: numberText(spec.noise),
    instance: numberText(spec.instance),
    expression: spec.expression ?? 'x1^2 + x2^2 + 25*(sin(x1)^2 + sin(x2)^2)',
    lower: spec.lower?.join('; '),
    upper: spec.upper?.join('; '),
    maximise: flag(spec.maximise),
    [spec.design ? 'designOptimum' : 'optimum']: numberText(spec.optimum),
    // A saved study keeps its own design; without one, the form stands for the design on show.
    design: spec.design && encode(spec.design),
  }
}

/** `at` is the prefix of this function's fields, and of its paths in the spec. */
export function readFunction(reader: FormReader, at: string, designOnShow: Design | undefined): unknown {
  const text = (field: string): string => reader.text(`${at}.${field}`)
  const number = (field: string, path = field): number | undefined => reader.optionalNumber(`${at}.${field}`, `${at}.${path}`)
  const on = (field: string): true | undefined => reader.isOn(`${at}.${field}`) || undefined
  const name = text('name')
  if (name === 'design') {
    const design = text('design') ? decode(text('design')) : designOnShow
    if (!design) reader.refuse(`${at}.design`, 'the design on show has a field that needs correcting')
    return definedEntries([
      ['name', name],
      ['design', design],
      ['optimum', number('designOptimum', 'optimum')],
    ])
  }
  const own: [string, unknown][] = [
    ['expression', text('expression')],
    ['lower', readNumbers(reader, `${at}.lower`)],
    ['upper', readNumbers(reader, `${at}.upper`)],
    ['maximise', on('maximise')],
  ]
  return definedEntries<unknown>([
    ['name', name],
    ['dimension', number('dimension')],
    ['shift', on('shift')],
    ['rotate', on('rotate')],
    ['motion', text('motion') || undefined],
    ['noise', number('noise')],
    ['instance', number('instance')],
    ...(name === 'expression' ? [...own, ['optimum', number('optimum')] as const] : []),
  ])
}
