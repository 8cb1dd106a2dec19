import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser'
import { InputError, messageOf } from './input-error'

/** Reads UTF-8 or UTF-16, with or without a byte-order mark; what is neither is taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0))
    return new TextDecoder('utf-16le').decode(bytes)
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0))
    return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    // One stray byte must not garble all the other accents.
    const lenient = new TextDecoder('utf-8').decode(bytes)
    const sample = lenient.slice(0, 100_000)
    const broken = sample.match(/\ufffd/g)?.length ?? 0
    const whole = sample.match(/[\u00a0-\ufffc]/g)?.length ?? 0
    return whole > 2 * broken ? lenient : new TextDecoder('windows-1252').decode(bytes)
  }
}

/** Unlike `decodeText`, this refuses a code page that is not Western, whose names would be garbled unnoticed. */
export function readJsonFile(bytes: Uint8Array): unknown {
  const text = decodeText(bytes)
  const isSingleByte = text.length === bytes.length
  const garbled = isSingleByte ? text.search(/[\u0080-\uffff]{4}/) : -1
  if (garbled < 0) return parseJson(text)
  const line = text.slice(0, garbled).split(/\r\n?|\n/).length
  throw InputError.at('', `line ${line} has text in an unknown code page; save the file as UTF-8`)
}

/** Strict JSON. A fault is reported with its line and column, which `JSON.parse` does not always give. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw InputError.at('', text.trim() === '' ? 'the file is empty' : `not valid JSON: ${locateFault(text) ?? messageOf(error)}`)
  }
}

function locateFault(text: string): string | undefined {
  const faults: ParseError[] = []
  try {
    parse(text, faults, { disallowComments: true })
  } catch {
    return 'it is nested too deeply'
  }
  if (faults.length === 0) return undefined
  const { error, offset } = faults[0]
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  const found =
    offset < text.length ? `near ${JSON.stringify(text.slice(offset, offset + 20).split(/[\r\n]/)[0])}` : 'where the file ends'
  return `${cause} at line ${lines.length}, column ${lines[lines.length - 1].length + 1}, ${found}`
}
