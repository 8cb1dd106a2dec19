import { createScanner, parse, printParseErrorCode, type ParseError } from 'jsonc-parser'
import { InputError, messageOf } from './input-error'

/** Reads UTF-8 or UTF-16, with or without a byte-order mark; what is neither is taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const unicode = decodeUnicode(bytes)
  if (unicode !== undefined) return unicode
  // One stray byte must not garble all the other accents.
  const lenient = new TextDecoder('utf-8').decode(bytes)
  return hasUtf8(lenient.slice(0, 100_000), 2) ? lenient : new TextDecoder('windows-1252').decode(bytes)
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0))
    return new TextDecoder('utf-16le').decode(bytes)
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0))
    return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return undefined
  }
}

/** Whether it has more than `ratio` whole characters beyond ASCII for each broken one. */
function hasUtf8(lenient: string, ratio: number): boolean {
  return (lenient.match(/[\u00a0-\ufffc]/g)?.length ?? 0) > ratio * (lenient.match(/\ufffd/g)?.length ?? 0)
}

/** Unlike `decodeText`, this refuses bytes that would garble a name unnoticed. */
export function readJsonFile(bytes: Uint8Array): unknown {
  return parseJson(decodeUnicode(bytes) ?? decodeWestern(bytes))
}

/** Letters and signs that Western text seldom has, or not in such a place: they are those of another code page. */
const NOT_WESTERN = /[\u0080-\u009fÿþ¤¦¨¬¯¸]|[\u0080-\uffff]{4}|[À-ÿ]{3}|(?<=\p{L})[£¥±³¹¼½¾¿](?=\p{Ll})/u

function decodeWestern(bytes: Uint8Array): string {
  const text = new TextDecoder('windows-1252').decode(bytes)
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
  const foreign = text.search(NOT_WESTERN)
  if (hasUtf8(lenient, 0)) {
    const { line } = placeOf(lenient, lenient.indexOf('\ufffd'))
    throw InputError.at(
      '',
      `line ${line} has a byte that is not UTF-8, from some code page; retype the text there and save the file as UTF-8`,
    )
  }
  if (foreign < 0) return text
  throw InputError.at('', `line ${placeOf(text, foreign).line} has text in an unknown code page; save the file as UTF-8`)
}

/** JSON, with comments and trailing commas allowed. A fault is reported with its line and column. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return parseEdited(text)
  }
}

function parseEdited(text: string): unknown {
  const strict = withoutExtras(text)
  try {
    return JSON.parse(strict)
  } catch (error) {
    throw InputError.at(
      '',
      strict.trim() === '' ? 'the file is empty' : `not valid JSON: ${locateFault(text) ?? messageOf(error)}`,
    )
  }
}

/** Only cuts: the values are still built by `JSON.parse`, to which a key such as `__proto__` is a key like any other. */
function withoutExtras(text: string): string {
  const scanner = createScanner(text, false)
  const kept: string[] = []
  let from = 0
  let comma: number | undefined
  let previous = ''
  const cuts: [start: number, end: number][] = []
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()]
    const first = text[start]
    if (first === '/' && end - start > 1 && !scanner.getTokenError()) cuts.push([start, end])
    else if (first > ' ') {
      if (comma !== undefined && (first === '}' || first === ']')) cuts.push([comma, comma + 1])
      comma = first === ',' && !'[{,'.includes(previous) ? start : undefined
      previous = first
    }
  }
  for (const [start, end] of cuts.sort(([a], [b]) => a - b)) {
    kept.push(text.slice(from, start))
    from = end
  }
  return [...kept, text.slice(from)].join(' ')
}

function placeOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  return { line: lines.length, column: lines[lines.length - 1].length + 1 }
}

function locateFault(text: string): string | undefined {
  const faults: ParseError[] = []
  try {
    parse(text, faults, { allowTrailingComma: true })
  } catch {
    return 'it is nested too deeply'
  }
  if (faults.length === 0) return undefined
  const { error, offset } = faults[0]
  const { line, column } = placeOf(text, offset)
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  const found =
    offset < text.length ? `near ${JSON.stringify(text.slice(offset, offset + 20).split(/[\r\n]/)[0])}` : 'where the file ends'
  return `${cause} at line ${line}, column ${column}, ${found}`
}
