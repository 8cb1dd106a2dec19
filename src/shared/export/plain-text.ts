import { APP_VERSION } from '../version'
import type { ExportInput } from './export-input'

const WIDTH = 110

/** A user's text as lines, without the characters that steer a terminal, a compiler or the direction of writing. */
export function plainLines(text: string): string[] {
  return text
    .toWellFormed()
    .split(/\r\n|[\n\v\f\r\u0085\u2028\u2029]/)
    .map((line) => line.replace(/[\p{Cc}\p{Bidi_Control}\uFEFF\uFFFE\uFFFF]/gu, ' '))
}

/** Breaks at spaces where it can; some compilers limit the length of a line. */
function wrapped(line: string): string[] {
  return line.match(new RegExp(`.{1,${WIDTH}}(?: |$)|.{${WIDTH}}`, 'gu')) ?? ['']
}

/** The comment at the top of a file. The user's text stands behind a bar, so that no line of it reads as a directive. */
export function heading({ name, notes = '', warnings }: ExportInput, purpose: string): string[] {
  const quoted = (text: string): string[] =>
    plainLines(text)
      .flatMap(wrapped)
      .map((line) => `| ${line}`)
  return [
    purpose,
    `Exported by Gainsmith ${APP_VERSION}.`,
    '',
    ...quoted(name),
    ...(notes.trim() === '' ? [] : ['|', ...quoted(notes)]),
    ...(warnings.length > 0 ? [''] : []),
    ...warnings.flatMap((warning) => wrapped(`WARNING: ${warning}`)),
  ]
}

export function commented(marker: string, lines: string[]): string {
  return lines.map((line) => `${marker} ${line}`.trimEnd()).join('\n')
}
