import type { ExportInput } from '../export-input'
import { commented, heading } from '../plain-text'
import { continuousInputs } from '../scripts/inputs'
import { CONTINUOUS_MATLAB } from '../scripts/matlab-continuous'
import { inOwnWorkspace } from '../scripts/matlab-parts'
import { sampledMatlab } from '../scripts/matlab-sampled'
import { MATLAB } from '../scripts/notation'
import { sampledParts } from '../scripts/sampled-parts'
import { typedOf } from '../typed-settings'

const RESULTS = ['figures', 't', 'y', 'u']

export function write(input: ExportInput): string {
  const typed = typedOf(input)
  const parts = typed && sampledParts(input, typed, MATLAB)
  const head = heading(input, 'Rebuilds a PID loop and prints its figures, in MATLAB or Octave. It needs no toolbox.')
  const body = parts
    ? inOwnWorkspace(parts.inputs, sampledMatlab(parts), RESULTS)
    : inOwnWorkspace(continuousInputs(input, MATLAB), CONTINUOUS_MATLAB, [...RESULTS, 'P', 'C', 'Cr'])
  return `${commented('%', head)}\n\n${body}`
}
