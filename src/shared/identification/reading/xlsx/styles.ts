import { walk } from './xml'

export type Style = 'date' | 'percent' | undefined

/** How each cell style shows a number. A conditional format has number formats too, whose ids mean nothing outside it. */
export function readStyles(xml: string | undefined): Style[] {
  const codes = new Map<number, string | undefined>()
  const ids: number[] = []
  let list = ''
  walk(xml, {
    open(tag, attributes) {
      if (tag === 'numFmts' || tag === 'cellXfs') list = tag
      else if (tag === 'xf' && list === 'cellXfs') ids.push(Number(attributes().numFmtId))
      else if (tag === 'numFmt' && list === 'numFmts') codes.set(Number(attributes().numFmtId), attributes().formatCode)
    },
    close(tag) {
      if (tag === list) list = ''
    },
  })
  return ids.map((id) => styleOf(id, codes.get(id)))
}

function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent'
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)
      ? 'date'
      : undefined
  }
  const symbols = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, '')
  if (symbols.includes('%')) return 'percent'
  return /[ymdhs]/i.test(symbols) ? 'date' : undefined
}
