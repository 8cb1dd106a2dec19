import { TriangleAlert } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Level } from '../../shared/design/verdict'
import { LEVEL_WORDS } from '../../shared/sessions/query'
import { PassMark } from '../controls/PassMark'

export function LevelMark({ level }: { level: Level }): ReactElement {
  if (level === 'pass' || level === 'fail') return <PassMark passed={level === 'pass'} />
  if (level === 'unchecked') return <span className="hint">{LEVEL_WORDS[level]}</span>
  return (
    <span className="mark tone-warn" title="It meets every limit, but leaves a doubt">
      <TriangleAlert size={12} strokeWidth={3} aria-hidden />
      {LEVEL_WORDS[level]}
    </span>
  )
}
