import { analyse } from 'chardet'
import { decodeText } from '../../text-file'
import { refusal } from '../options'
import { COLOUR_CODE } from './delimited'

export const SAVE_AS = 'save the log as CSV or xlsx'

const NON_LATIN = ['windows-1251', 'windows-1253', 'KOI8-R', 'Shift_JIS', 'GB18030', 'Big5', 'EUC-KR', 'EUC-JP']

const TELLTALES = /[°℃]|время|时间|時間|時刻|시간/i
const NONSENSE = /[\ufffd\u2500-\u25ff\ue000-\uf8ff]/

export function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte)
}

/** The text of a log, in whichever encoding it was saved. */
export function decodeLog(bytes: Uint8Array): string {
  if (startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0]))
    throw refusal(`this is an .xls workbook or one with a password, which cannot be read; ${SAVE_AS}, with no password`)
  // A logger that loses power leaves its file padded with zeros; DOS ends one with Ctrl-Z.
  const text = decodeText(bytes)
  let end = text.length
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\u001a')) end--
  const start = text.slice(0, Math.min(end, 4096)).replace(COLOUR_CODE, '')
  const controls = start.replace(/[\P{Cc}\t\n\r\f\u0080-\u009f]/gu, '').length
  if (controls > start.length / 100 || start.startsWith('%PDF'))
    throw refusal(`this is not a text file or a workbook; ${SAVE_AS}`)
  // One character a byte: the text was not Unicode, and may not be Western either.
  const codePage = text.length === bytes.length ? nonLatinCodePage(bytes) : undefined
  return codePage ? new TextDecoder(codePage).decode(bytes.subarray(0, end)) : text.slice(0, end)
}

/** Digits say nothing of the code page, so only the words are judged, and only if they are mostly not ASCII. */
function nonLatinCodePage(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 4096)
  const isHigh = (i: number): boolean => start[i] >= 0x80
  if (!start.some((_, i) => isHigh(i) && isHigh(i + 1) && isHigh(i + 2))) return undefined
  const words = start.map((byte) => (byte < 0x40 ? 0x20 : byte)).filter((byte, i, all) => byte > 0x20 || all[i - 1] > 0x20)
  // The detector distrusts a short text.
  const repeated = Uint8Array.from({ length: 8 * words.length }, (_, i) => words[i % words.length])
  const likely = analyse(repeated).flatMap(({ name }) => NON_LATIN.filter((known) => known === name))
  const sense = (name: string): number => {
    const text = new TextDecoder(name).decode(start, { stream: true })
    return Number(TELLTALES.test(text)) - 2 * Number(NONSENSE.test(text))
  }
  return [...likely, ...NON_LATIN].toSorted((a, b) => sense(b) - sense(a))[0]
}
