import { Check, X } from 'lucide-react'
import type { ReactElement } from 'react'

export function PassMark({ passed }: { passed: boolean }): ReactElement {
  const Icon = passed ? Check : X
  return (
    <span className={`mark tone-${passed ? 'pass' : 'fail'}`}>
      <Icon size={12} strokeWidth={3} aria-hidden />
      {passed ? 'pass' : 'fail'}
    </span>
  )
}
