import { ExpressionFault } from '../../numeric/formula/tokens'

export const DISCRETE = 'the plant must be in continuous time, with the variable s'

/** Square brackets with nothing but numbers in them. */
export const NUMBER_LIST = /\[[-−–+\d.,;eE\s]*\]/g

const DISCRETE_CAPTION = /^[ \t]*(Discrete-time|Sampl\w+ time|dt = (True|0*[1-9]|0\.0*[1-9]))/m

/** What other programs write around a formula, and what is left of each. */
const REWRITES: [RegExp, string][] = [
  // A console's prompts, imports, comments and continued lines.
  [/^[ \t]*(>>>?|(In|Out) ?\[\d+\]:?=?)/gm, ''],
  [/^[ \t]*(import |from \S+ import |syms |pkg load |using |clear\b|clc\b|[%#]).*/gm, ''],
  [/[%#](?<=[;)\]][ \t]*.|=.*[ \t].)[ %#]*\p{L}.*/gu, ''],
  [/\.\.\.[ \t]*\r?\n/g, ''],
  // The captions of MATLAB, Octave and python-control.
  [/^[ \t]*(Continuous-time|Static gain|Model Properties|Name:|From input|<TransferFunction>|(In|Out)puts \(1\)).*/gm, ''],
  [/^[ \t]*(Transfer function( '.*|:)|Zero\/pole\/gain:|y1:)/gm, ''],
  // Mathematica.
  [/(\d+\.?\d*)`[\d.]*/g, '$1'],
  [/(\d+\.?\d*)\*\^(?=-?\d)(-?\d+)/g, '$1e$2'],
  [/\\\[ExponentialE\]|ⅇ/g, 'e'],
  [/\\\[Pi\]/g, 'π'],
  // LaTeX.
  [/\\(begin|end|label)\{[\w*:-]*\}|\\\\|^\s*\\[[(]|\\[\])]\s*$/g, ''],
  [/^(\s*)\$\$?([^$]*)\$\$?(?=\s*$)/g, '$1 $2 '],
  [/\\(left|right|[bB]igg?[lr]?|displaystyle|q?quad)(?![a-z])|\\[,;:! ]|&(?=\s*=)/g, ''],
  [/\\(?:mathrm|text|textrm|operatorname|mathit)\{ ?(e|s|exp) ?\}/g, '$1'],
  [/\\(cdot|times)/g, '*'],
  [/\\(exp|sqrt|pi|[{}])/g, '$1'],
  [/(\d+)\{,\}(\d+)/g, '$1.$2'],
]

/** The formula alone, with spaces in place of the rest, so that a fault is still found at its place in the text. */
export function withoutNotation(text: string): string {
  const discrete = DISCRETE_CAPTION.exec(text)
  if (discrete) throw new ExpressionFault(DISCRETE, discrete.index, discrete.index + discrete[0].length)
  return REWRITES.reduce(
    (result, [pattern, left]) =>
      result.replace(pattern, (written: string, ...groups: unknown[]) =>
        left.replace(/\$(\d)/g, (_, n: string) => String(groups[Number(n) - 1])).padStart(written.length),
      ),
    text,
  )
}

/** The text with each list of numbers in round brackets, where `[1 -2]` is a difference and `[10,1]` a decimal. */
export function withListsAsArithmetic(text: string): string {
  return text.replace(NUMBER_LIST, (list) => `(${list.slice(1, -1)})`)
}
