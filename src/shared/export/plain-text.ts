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

export function oneLine(text: string): string {
  return plainLines(text).join(' ')
}

/** Plain lines, broken at spaces where they can be; some compilers limit the length of a line. */
export function wrapped(text: string): string[] {
  return plainLines(text).flatMap((line) => line.match(new RegExp(`.{1,${WIDTH}}(?: |$)|.{${WIDTH}}`, 'gu')) ?? [''])
}

/** The user's text stands behind a bar, so that no line of it reads as a directive. */
export function quoted(text: string): string[] {
  return wrapped(text).map((line) => `| ${line}`)
}

/** A warning may hold the user's units, so each of its lines begins with words of ours. */
export function warningLines(warnings: string[]): string[] {
  return warnings.flatMap((warning) =>
    wrapped(oneLine(warning)).map((line, i) => `${i === 0 ? 'WARNING:' : '       |'} ${line}`.trimEnd()),
  )
}

/** The comment at the top of a file. */
export function heading({ name, notes = '', warnings }: ExportInput, purpose: string): string[] {
  return [
    purpose,
    `Exported by Gainsmith ${APP_VERSION}.`,
    '',
    ...quoted(name),
    ...(notes.trim() === '' ? [] : ['|', ...quoted(notes)]),
    ...(warnings.length > 0 ? [''] : []),
    ...warningLines(warnings),
  ]
}

export function commented(marker: string, lines: string[]): string {
  return lines.map((line) => `${marker} ${oneLine(line)}`.trimEnd()).join('\n')
}

/** A number in source code. Always with a point or an exponent: a large whole number would not fit an integer type. */
export function literal(value: number): string {
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`
}
