import { isUnit, tidyName } from '../header'
import { readStamp } from '../stamps'

export interface LabelledValue {
  label: string
  /** The heading under which it stands in its line, as in `extruder: temp=25`. */
  section: string
  value: string
  unit?: string
}

/** What stands between two values. */
interface Gap {
  /** Of the value before it. */
  unit?: string
  label: string
  section?: string
  /** It holds numbers that have no label. */
  hasBareNumbers: boolean
}

/** The label of a stamp that starts a line, and of a bare number that does. */
export const LINE_STAMP = 'Stamp'
const LINE_NUMBER = ''

const MAX_LINE_LENGTH = 4000
const MAX_CACHED_GAPS = 1000
const CLOCK = String.raw`(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T ])?\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:Z|[-+]\d\d:?\d\d| [AP]M)?`
const NUMBER = String.raw`[-+−]?(?:\d{1,30}(?:[.,]\d{1,30}){0,4}|\.\d{1,30})(?:e[-+]?\d+)?`
/** A printer writes the target after a slash. */
const VALUE = new RegExp(
  String.raw`[:=]\s{0,20}"?(${CLOCK}|${NUMBER}|(?:-?nan|-?inf|ovf|null|true|false|on|off)\b)(?: ?/ ?(${NUMBER}))?`,
  'gi',
)
const LEAD = new RegExp(
  String.raw`^\[? *(?:(${CLOCK})|(Stats )?(\d{1,20}(?:\.\d{1,20})?)(?=[\s\],;:]))\]?:?\s*(?:->|[-,;>|])?\s*`,
  'i',
)
/** What a printer and its host put before a report. */
const CHATTER = /^(?:Recv: *|<<< *)?(?:ok +)?/

/** Reads lines such as `time:0,pwm:20`, `T = 25.1 C  PWM = 20`, `{"t": 0, "u": 20}` and `T:25 /200 @:127`. */
export class LabelledLineReader {
  // The same few gaps recur in every line.
  private readonly gaps = new Map<string, Gap>()

  /** Nothing unless every number in the line, but for one at its start, has a label. */
  read(line: string): LabelledValue[] | undefined {
    if (line.length > MAX_LINE_LENGTH) return undefined
    const trimmed = line.trim()
    const lead = LEAD.exec(trimmed)
    const text = trimmed.slice(lead?.[0].length).replace(CHATTER, '')
    const values: LabelledValue[] = []
    let last: LabelledValue | undefined
    let [end, section] = [0, '']
    VALUE.lastIndex = 0
    for (let match = VALUE.exec(text); match; match = VALUE.exec(text)) {
      const gap = this.gap(text.slice(end, match.index), last !== undefined)
      if (gap.hasBareNumbers || !/^[\p{L}_@]/u.test(gap.label)) return undefined
      if (last) last.unit = gap.unit
      section = gap.section ?? section
      values.push((last = { label: gap.label, section, value: match[1] }))
      if (match[2]) values.push({ label: `${gap.label} target`, section, value: match[2] })
      end = VALUE.lastIndex
    }
    const rest = this.gap(`${text.slice(end)},`, true)
    if (!last || rest.hasBareNumbers) return undefined
    last.unit = rest.unit
    if (!lead || (lead[1] && !readStamp(lead[1]))) return values
    const label = lead[1] ? LINE_STAMP : lead[2] ? 'Time (s)' : LINE_NUMBER
    return [{ label, section: '', value: lead[1] ?? lead[3] }, ...values]
  }

  private gap(text: string, followsValue: boolean): Gap {
    const key = followsValue ? text : `,${text}`
    const gap = this.gaps.get(key) ?? readGap(key)
    if (this.gaps.size < MAX_CACHED_GAPS) this.gaps.set(key, gap)
    return gap
  }
}

function readGap(text: string): Gap {
  const parts = text.replace(/["'{}>]/g, '').split(/[,;|\t]/)
  const first = /^ ?(\S+)(\s+\S)?/.exec(parts[0])
  const hasUnit = first !== null && (parts.length > 1 || first[2] !== undefined) && isUnit(first[1])
  const own = (parts.findLast((part) => part.trim() !== '') ?? '').slice(hasUnit && parts.length === 1 ? first[0].length - 1 : 0)
  // Before the label there may be a value in words, `mode:AUTO temp`, or a section, `extruder: temp`.
  const [, before, after] = /^(?:(.*)[:=])?(.*)$/s.exec(own.trim()) ?? []
  const words = after.trim().split(/\s+/)
  const isSection = before !== undefined && words.length === 1
  const label = (before === undefined || isSection ? words : words.slice(1)).join(' ').replace(/^\[\w+\] /, '')
  return {
    unit: hasUnit ? tidyName(first[1]) : undefined,
    label: tidyName(label),
    section: isSection ? tidyName(before) : undefined,
    hasBareNumbers: /(^|[\s,;|])[-+]?(\d\d|\d[.,;|\t]|\d$(?<=[,;|\t]\d))/.test(text),
  }
}
