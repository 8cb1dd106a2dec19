import { useLayoutEffect, useRef, type ReactElement } from 'react'
import { firstDraw } from '../shell/first-draw'
import { hookForModule } from '../shell/loaded-module'

const useTypesetter = hookForModule(firstDraw.then(() => import('./typeset')))

export function Tex({ children }: { children: string }): ReactElement {
  const element = useRef<HTMLSpanElement>(null)
  const typeset = useTypesetter()?.typeset
  useLayoutEffect(() => {
    if (element.current) typeset?.(children, element.current)
  }, [children, typeset])
  return <span ref={element} />
}
