import { useLayoutEffect, useRef, type ReactElement } from 'react'
import { create } from 'zustand'
import { firstDraw } from '../shell/first-draw'

const useTypesetter = create<Partial<typeof import('./typeset')>>(() => ({}))
void firstDraw.then(async () => useTypesetter.setState({ typeset: (await import('./typeset')).typeset }))

export function Tex({ children }: { children: string }): ReactElement {
  const element = useRef<HTMLSpanElement>(null)
  const typeset = useTypesetter((state) => state.typeset)
  useLayoutEffect(() => {
    if (element.current) typeset?.(children, element.current)
  }, [children, typeset])
  return <span ref={element} />
}
