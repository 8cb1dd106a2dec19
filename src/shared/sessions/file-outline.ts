import { InputError } from '../input-error'
import { decodeText, readJsonFile } from '../text-file'

/** More than any session has, and little enough that parsing and checking it takes a fraction of a second. */
const PIECE = { tokens: 400_000, bytes: 8_000_000 }
/** No session is shorter, so nothing after such an item is ever read. */
const SHORTEST_ITEM = 50

const [NEWLINE, SPACE, QUOTE, BACKSLASH, SLASH, STAR, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_RECORD, CLOSE_RECORD] =
  new TextEncoder().encode('\n "\\/*,:[]{}')

export interface Outline {
  /** The file's value, perhaps with its list emptied. */
  envelope: unknown
  /** That list's items, if so. Each is parsed only when it is reached. */
  items?: Iterable<unknown>
}

type Span = [start: number, end: number]

/**
 * Reads JSON that is mostly one list within a record. A large file is cut into the list's items by a quick scan, so that
 * refusing it never costs more than parsing one item. Yields undefined for a large file of any other shape.
 */
export function outlineOf(file: Uint8Array): Outline | undefined {
  const isUtf16 = file[0] >= 0xfe || file[0] === 0 || file[1] === 0
  const bytes = isUtf16 ? new TextEncoder().encode(decodeText(file)) : file
  const { tokens, outerTokens, list, items, unfinished } = scan(bytes)
  if (tokens <= PIECE.tokens && bytes.length <= PIECE.bytes) return { envelope: readJsonFile(bytes) }
  if (!list || outerTokens > PIECE.tokens || list[0] > PIECE.bytes) return undefined
  if (unfinished !== undefined) {
    const where = `the entry that begins at line ${lineAt(bytes, unfinished)}`
    throw InputError.at('', `not a whole session file: ${where} is cut short, unclosed or far too long`)
  }
  if (bytes.length - list[1] > PIECE.bytes) return undefined
  const outside = new Uint8Array(bytes.length - (list[1] - list[0]))
  outside.set(bytes.subarray(0, list[0]))
  outside.set(bytes.subarray(list[1]), list[0])
  return { envelope: readJsonFile(outside), items: parsed(bytes, items) }
}

function* parsed(bytes: Uint8Array, items: Span[]): Generator {
  for (const [start, end] of items) {
    try {
      yield readJsonFile(bytes.subarray(start, end))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      throw InputError.at(
        '',
        `in the entry that begins at line ${lineAt(bytes, start)}, and counting from there: ${error.message}`,
      )
    }
  }
}

function lineAt(bytes: Uint8Array, offset: number): number {
  let line = 1
  for (let i = 0; i < offset; i++) if (bytes[i] === NEWLINE) line++
  return line
}

interface Scan {
  tokens: number
  outerTokens: number
  /** What lies between the brackets of the first list at the second level. */
  list?: Span
  items: Span[]
  /** The start of an item that is too long, or never ends. */
  unfinished?: number
}

function scan(bytes: Uint8Array): Scan {
  const items: Span[] = []
  let list: Span | undefined
  let [tokens, outerTokens, itemTokens, depth, itemStart] = [0, 0, 0, 0, -1]
  let [inList, collects] = [false, true]
  for (let i = 0; i < bytes.length && Math.max(outerTokens, itemTokens) <= PIECE.tokens; i++) {
    const byte = bytes[i]
    if (byte <= SPACE) continue
    tokens++
    if (inList) itemTokens++
    else outerTokens++
    if (byte === SLASH && (bytes[i + 1] === SLASH || bytes[i + 1] === STAR)) {
      i = endOfComment(bytes, i)
    } else if (list && inList && depth === 2 && (byte === COMMA || byte === CLOSE_LIST)) {
      if (itemStart >= 0 && i - itemStart > PIECE.bytes) break
      const start = itemStart < 0 ? i : itemStart
      if (collects && (start < i || byte === COMMA)) items.push([start, i])
      collects &&= i - start >= SHORTEST_ITEM
      itemStart = -1
      itemTokens = 0
      list[1] = i
      inList = byte === COMMA
      if (!inList) depth--
    } else {
      if (inList && itemStart < 0) itemStart = i
      if (byte === OPEN_LIST || byte === OPEN_RECORD) depth++
      else if (byte === CLOSE_LIST || byte === CLOSE_RECORD) depth--
      else if (byte === QUOTE) i = endOfString(bytes, i)
      else if (byte !== COMMA && byte !== COLON) i = endOfWord(bytes, i)
      if (byte === OPEN_LIST && depth === 2 && !list) {
        list = [i + 1, i + 1]
        inList = true
      }
    }
  }
  return { tokens, outerTokens, list, items, unfinished: inList ? Math.max(itemStart, list?.[1] ?? 0) : undefined }
}

function endOfString(bytes: Uint8Array, start: number): number {
  let i = start + 1
  while (i < bytes.length && bytes[i] !== QUOTE && bytes[i] !== NEWLINE) i += bytes[i] === BACKSLASH ? 2 : 1
  return i
}

function endOfComment(bytes: Uint8Array, start: number): number {
  let i = start + 2
  if (bytes[start + 1] === SLASH) while (i < bytes.length && bytes[i] !== NEWLINE) i++
  else for (i++; i < bytes.length && !(bytes[i] === SLASH && bytes[i - 1] === STAR);) i++
  return i
}

const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w.+-]/.test(String.fromCharCode(byte))))
/** Longer than any number. A parser may take a longer word for many tokens. */
const LONGEST_WORD = 25

function endOfWord(bytes: Uint8Array, start: number): number {
  let i = start
  while (i + 1 < bytes.length && i - start < LONGEST_WORD && IN_WORD[bytes[i + 1]] === 1) i++
  return i
}
