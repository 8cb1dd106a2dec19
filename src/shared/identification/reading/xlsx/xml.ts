import { Parser } from 'saxen'
import { refusal } from '../../options'
import { SAVE_AS } from '../decode'

export type Attributes = Record<string, string | undefined>

interface Visitor {
  open?(tag: string, attributes: () => Attributes): void
  text?(text: string): void
  close?(tag: string): void
}

export function walk(xml: string | undefined, visitor: Visitor): void {
  if (!xml) return
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1)
  const parser = new Parser()
  parser.on('openTag', (tag, attributes, decode) =>
    visitor.open?.(local(tag), () => {
      const read = attributes()
      for (const key of ['name', 'formatCode', 'Target']) if (read[key]) read[key] = decode(read[key])
      return read
    }),
  )
  parser.on('text', (text, decode) => visitor.text?.(decode(text)))
  parser.on('cdata', (text) => visitor.text?.(text))
  parser.on('closeTag', (tag) => visitor.close?.(local(tag)))
  parser.on('error', () => {
    throw refusal(`the workbook is damaged; ${SAVE_AS} again`)
  })
  parser.parse(xml)
}

export function elements(xml: string | undefined, name: string): Attributes[] {
  const found: Attributes[] = []
  walk(xml, {
    open(tag, attributes) {
      if (tag === name) found.push(attributes())
    },
  })
  return found
}

/** Calls `take` with the text of each `container`: that of its values and runs, without phonetic guides. */
export function textCollector(container: string, take: (text: string) => void): Required<Visitor> {
  let text = ''
  let inText = false
  let inGuide = false
  return {
    open(tag) {
      if (tag === container) text = ''
      if (tag === 'rPh') inGuide = true
      inText = (tag === 't' || tag === 'v') && !inGuide
    },
    text(piece) {
      if (inText) text += piece
    },
    close(tag) {
      inText = false
      if (tag === 'rPh') inGuide = false
      if (tag === container) take(unescaped(text).trim())
    },
  }
}

/** A workbook writes a character that XML cannot hold, such as a carriage return, as _x000D_. */
function unescaped(text: string): string {
  return text.includes('_x')
    ? text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    : text
}
