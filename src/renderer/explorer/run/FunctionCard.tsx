import type { ReactElement } from 'react'
import { findFunction } from '../../../shared/functions/catalogue'
import { parseExpression } from '../../../shared/functions/expression/parse'
import { expressionTex } from '../../../shared/functions/expression/tex'
import type { FunctionSpec } from '../../../shared/functions/spec'
import { Tex } from '../../controls/Tex'

/** Typesetting a longer one would hold up every keystroke. */
const LONGEST_TYPESET = 500

function describe({ name, expression, maximise, shift, rotate }: FunctionSpec): { formula?: string; lines: string[] } {
  const definition = findFunction(name)
  if (definition) {
    const { formula, minima, tests } = definition
    return { formula, lines: [`Minima${shift || rotate ? ', before the shift or rotation' : ''}: ${minima}`, `Tests: ${tests}`] }
  }
  if (expression === undefined)
    return {
      lines: [
        'The cost that tuning minimises, over the tuned parameters. Its value is the objective, at its worst case, of a design that the cost accepts; times are in seconds.',
      ],
    }
  return {
    formula: expression.length <= LONGEST_TYPESET ? expressionTex(parseExpression(expression).tree) : undefined,
    lines: [
      `Your own function, to be ${maximise ? 'maximised' : 'minimised'}. Where it has no finite value, a point ranks last.`,
    ],
  }
}

export function FunctionCard({ spec, label }: { spec: FunctionSpec; label: string }): ReactElement {
  const { formula, lines } = describe(spec)
  return (
    <section className="card function-card" aria-label="The function">
      <div>
        <h2 className="heading">{label}</h2>
        {lines.map((line) => (
          <p key={line} className="hint">
            {line}
          </p>
        ))}
      </div>
      {formula && (
        <div className="function-formula" role="group" aria-label="Formula" tabIndex={0}>
          <Tex>{String.raw`\displaystyle ${formula}`}</Tex>
        </div>
      )}
    </section>
  )
}
