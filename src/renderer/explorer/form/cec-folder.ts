import { create } from 'zustand'
import type { CecOrigin } from '../../../shared/functions/cec2015/data'
import { InputError, messageOf } from '../../../shared/input-error'
import { call } from '../../host/client'

const STORAGE_KEY = 'gainsmith.cecData'
const TYPING_PAUSE_MS = 250

/** With a path, and neither an origin nor an error, the check is under way. */
export const useCecFolder = create<{ path: string; origin?: CecOrigin; error?: string }>(() => ({ path: '' }))

export const cecFolder = (): string | undefined => useCecFolder.getState().path.trim() || undefined

let timer: ReturnType<typeof setTimeout> | undefined

export function setCecFolder(path: string): void {
  useCecFolder.setState({ path, origin: undefined, error: undefined })
  clearTimeout(timer)
  timer = setTimeout(() => void check(path), TYPING_PAUSE_MS)
}

async function check(path: string): Promise<void> {
  try {
    localStorage.setItem(STORAGE_KEY, path)
  } catch {
    // Without storage, the folder still holds until the window closes.
  }
  if (path.trim() === '') return
  const outcome = await call('explorer.checkCecData', { cecData: path }).then(
    (origin) => ({ origin }),
    (error: unknown) => ({ error: error instanceof InputError ? error.issues[0].message : messageOf(error) }),
  )
  if (useCecFolder.getState().path === path) useCecFolder.setState(outcome)
}

try {
  setCecFolder(localStorage.getItem(STORAGE_KEY) ?? '')
} catch {
  // Storage may be switched off.
}
