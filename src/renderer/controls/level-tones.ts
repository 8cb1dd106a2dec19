import type { Level } from '../../shared/design/verdict'
import type { Tone } from './Callout'

export const LEVEL_TONES: Record<Level, Tone> = { pass: 'pass', doubt: 'warn', fail: 'fail', unchecked: 'info' }
