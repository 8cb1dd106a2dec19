import 'katex/dist/katex.min.css'
import katex from 'katex'

export function typeset(tex: string, element: HTMLElement): void {
  katex.render(tex, element, { throwOnError: false })
}
