import 'katex/dist/katex.min.css'
import katex from 'katex'
import { useLayoutEffect, useRef, type ReactElement } from 'react'

export function Tex({ children }: { children: string }): ReactElement {
  const element = useRef<HTMLSpanElement>(null)
  useLayoutEffect(() => {
    if (element.current) katex.render(children, element.current, { throwOnError: false })
  }, [children])
  return <span ref={element} />
}
