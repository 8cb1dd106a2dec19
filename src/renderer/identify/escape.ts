import type { KeyboardEvent } from 'react'

/** For a dialog's `onKeyDown`: Escape in an enlarged chart closes that alone. */
export function closerOnEscape(close: () => void): (event: KeyboardEvent) => void {
  return ({ key, target, currentTarget }) => {
    if (key === 'Escape' && target instanceof Node && currentTarget.contains(target)) close()
  }
}
