import type { ExportInput } from '../export-input'
import { commented, heading } from '../plain-text'
import { continuousInputs } from '../scripts/inputs'
import { PYTHON } from '../scripts/notation'
import { CONTINUOUS_PYTHON } from '../scripts/python-continuous'
import { sampledPython } from '../scripts/python-sampled'
import { sampledParts } from '../scripts/sampled-parts'
import { typedOf } from '../typed-settings'

export function write(input: ExportInput): string {
  const typed = typedOf(input)
  const parts = typed && sampledParts(input, typed, PYTHON)
  return [
    commented('#', heading(input, 'Rebuilds a PID loop and prints its figures. It needs NumPy and SciPy.')),
    'import sys',
    ...(parts ? ['from types import SimpleNamespace'] : []),
    '',
    'import numpy as np',
    'from scipy import linalg',
    '',
    ...(parts ? [parts.inputs, sampledPython(parts)] : [continuousInputs(input, PYTHON), '', CONTINUOUS_PYTHON]),
  ].join('\n')
}
