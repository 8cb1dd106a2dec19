import { encode } from '../codec'
import type { TunableDesign } from '../design/tunable'
import { InputError } from '../input-error'
import type { Session } from './session'

/** The stored design has its seed and every setting written out, so it takes the same path again. */
export function designToRepeat({ status, design, name }: Session): TunableDesign {
  if (status === 'manual') throw InputError.at('', 'this controller was set by hand, so there is no run to repeat')
  return { ...design, name }
}

/** `same` is undefined if either run was cut short, so that their results need not agree. */
export function checkRepeat(original: Session, repeat: Session): { same?: boolean; message: string } {
  if (repeat.status !== 'done') return { message: 'The repeat was stopped before its end.' }
  if (original.status !== 'done') return { message: `The original was ${original.status}; the repeat ran to its end.` }
  if ([original, repeat].some(({ result }) => result?.stopReason === 'time'))
    return { message: 'A time limit ended the search, so the two runs need not agree.' }
  const outcomeOf = ({ result }: Session): string => encode([result?.controller, result?.evaluations])
  if (outcomeOf(original) === outcomeOf(repeat)) return { same: true, message: 'The repeat gave the same result.' }
  return { same: false, message: ['The repeat gave a different result.', ...causesOf(original, repeat)].join(' ') }
}

function causesOf(original: Session, repeat: Session): string[] {
  const version =
    original.appVersion === repeat.appVersion
      ? []
      : [`The original was made by version ${original.appVersion}, whose search may differ.`]
  return [...version, engineChange(original.result?.engine, repeat.result?.engine) ?? []].flat()
}

/** Says so if a repeat was not done by the original's engine. */
export function engineChange(original: string | undefined, repeat: string | undefined): string | undefined {
  if (original === repeat) return undefined
  const engines =
    original === undefined
      ? `The repeat ran on ${repeat}, and the original's JavaScript engine was not recorded`
      : `The original ran on the JavaScript engine ${original}, and the repeat on ${repeat}`
  return `${engines}. Engines round exp and log differently, which can lead a search elsewhere.`
}
