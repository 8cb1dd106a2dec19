import { CircleCheck, CircleX, Info, TriangleAlert, type LucideIcon } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'

export type Tone = 'pass' | 'fail' | 'warn' | 'info'

const ICONS: Record<Tone, LucideIcon> = { pass: CircleCheck, fail: CircleX, warn: TriangleAlert, info: Info }

export function Callout({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  const Icon = ICONS[tone]
  return (
    <div className={`callout tone-${tone}`}>
      <Icon size={15} aria-hidden />
      {children}
    </div>
  )
}
