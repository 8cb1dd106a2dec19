import { literal } from '../plain-text'

/**
 * The laws are written once, in a small part of Python: assignments, `a if condition else b` as a whole right side,
 * if/elif/else blocks indented by two spaces, and comments on lines of their own. `own.NAME` is one of the target's settings.
 */
export interface Dialect {
  comment: string
  /** Ends a statement. */
  end: string
  number(value: number): string
  list(items: string[]): string
  /** Makes `own` ready to take the settings. */
  newRecord: string
  /** Lines of the notation, as statements `depth` levels in. */
  statements(source: string, depth: number): string
  /** A formula of the notation that holds for each entry of an array. */
  formula(source: string): string
}

function linesOf(source: string): { level: number; text: string }[] {
  return source
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => ({ level: line.search(/\S/) / 2, text: line.trim() }))
}

export const PYTHON: Dialect = {
  comment: '#',
  end: '',
  number: (value) => (Number.isFinite(value) ? literal(value) : value > 0 ? 'np.inf' : '-np.inf'),
  list: (items) => `np.array([${items.join(', ')}])`,
  newRecord: 'SimpleNamespace()',
  statements: (source, depth) =>
    linesOf(source)
      .map(({ level, text }) => '    '.repeat(depth + level) + text)
      .join('\n'),
  formula: (source) => source,
}

const MATLAB_WORDS: Record<string, string> = { and: '&&', or: '||', '!=': '~=', '**': '^' }

function matlabStatement(text: string): string {
  if (text.startsWith('#')) return `%${text.slice(1)}`
  const code = text.replace(/\b(?:and|or)\b|!=|\*\*/g, (word) => MATLAB_WORDS[word])
  if (code.endsWith(':')) return code.slice(0, -1).replace(/^elif/, 'elseif')
  const [, name, first, condition, second] = /^(\w+) = (.+) if (.+) else (.+)$/.exec(code) ?? []
  return name ? `if ${condition}, ${name} = ${first}; else, ${name} = ${second}; end` : `${code};`
}

export const MATLAB: Dialect = {
  comment: '%',
  end: ';',
  number: (value) => String(value).replace('Infinity', 'Inf'),
  list: (items) => `[${items.join(', ')}]`,
  newRecord: 'struct()',
  statements(source, depth) {
    const lines = linesOf(source)
    return lines
      .flatMap(({ level, text }, i) => {
        const next = lines.at(i + 1)
        const staysOpen = (next?.level ?? 0) + (next && /^(elif|else)\b/.test(next.text) ? 1 : 0)
        const ends = Array.from({ length: Math.max(0, level - staysOpen) }, (_, j) => `${'  '.repeat(depth + level - 1 - j)}end`)
        return ['  '.repeat(depth + level) + matlabStatement(text), ...ends]
      })
      .join('\n')
  },
  formula: (source) => source.replace(/\*\*|[*/]/g, (operator) => `.${MATLAB_WORDS[operator] ?? operator}`),
}
